package io.spillover.app.files.formats;

import io.spillover.app.files.cells.Numbers;
import io.spillover.app.files.cells.NumericTimes;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.FileFormat.NumericDates;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamReader;

/** A workbook's number formats, which alone tell a date, or a code such as 004, from a number. */
final class CellStyles {
  private static final String DATE = "date";

  /** Excel allows no longer number format. */
  private static final int MAX_CODE = 255;

  /** The ids of the built-in formats that show a date; those from 27 on are East Asian. */
  private static final Pattern BUILT_IN_DATES = Pattern.compile("1[4-7]|22|2[7-9]|3[0146]|5[0-8]");

  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|[\\\\_*].");

  private final Map<String, String> shownById = new HashMap<>();

  /** For each style: {@link #DATE}, the zeros to which it pads, or nothing. */
  private final List<String> styles = new ArrayList<>();

  private boolean inCellStyles;

  private NumericDates days = NumericDates.SERIAL;

  void countFrom1904() {
    days = NumericDates.SERIAL_1904;
  }

  /** Takes an element of the styles part. */
  void read(String element, XMLStreamReader xml) {
    String id = Workbook.attribute(xml, "numFmtId");
    if (element.equals("numFmt")) {
      shownById.computeIfAbsent(id, unused -> shownBy(Workbook.attribute(xml, "formatCode")));
    } else if (element.endsWith("Xfs")) {
      inCellStyles = element.equals("cellXfs");
    } else if (element.equals("xf") && inCellStyles) {
      styles.add(shownById.getOrDefault(id, BUILT_IN_DATES.matcher(id).matches() ? DATE : ""));
    }
  }

  private static String shownBy(String formatCode) {
    String code =
        LITERALS
            .matcher(formatCode.substring(0, Math.min(formatCode.length(), MAX_CODE)))
            .replaceAll("");
    return code.matches("(?is).*(d|y|mmm).*") ? DATE : code.matches("00+") ? code : "";
  }

  /** A number in a cell of this style, as text that reads back as what the sheet means. */
  String text(double number, int style, FileFormat format) {
    String shown = style < styles.size() ? styles.get(style) : "";
    if (shown.equals(DATE)) {
      LocalDateTime time =
          LocalDateTime.ofInstant(
              Instant.ofEpochMilli(NumericTimes.millis(number, days)), ZoneOffset.UTC);
      return (time.toLocalTime().equals(LocalTime.MIDNIGHT) ? time.toLocalDate() : time).toString();
    }
    String text = Numbers.text(number, format);
    return text.length() < shown.length() && number >= 0 && number == Math.rint(number)
        ? shown.substring(text.length()) + text
        : text;
  }
}
