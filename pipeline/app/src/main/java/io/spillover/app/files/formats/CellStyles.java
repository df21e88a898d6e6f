package io.spillover.app.files.formats;

import io.spillover.app.files.cells.Numbers;
import io.spillover.study.series.FileFormat;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamReader;

/** A workbook's number formats, which alone tell a date, or a code such as 004, from a number. */
final class CellStyles {
  private static final String DATE = "date";

  /** The ids of the built-in formats that show a date; those from 27 on are East Asian. */
  private static final Pattern BUILT_IN_DATES = Pattern.compile("1[4-7]|22|2[7-9]|3[0146]|5[0-8]");

  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|[\\\\_*].");

  private final Map<String, String> codes = new HashMap<>();

  /** For each style: {@link #DATE}, the zeros to which it pads, or nothing. */
  private final List<String> styles = new ArrayList<>();

  private boolean inCellStyles;

  // Day 60 is a 29 February 1900 that never was, so this origin holds from March 1900.
  private LocalDate origin = LocalDate.of(1899, 12, 30);

  void countFrom1904() {
    origin = LocalDate.of(1904, 1, 1);
  }

  /** Takes an element of the styles part. */
  void read(String element, XMLStreamReader xml) {
    String id = Workbook.attribute(xml, "numFmtId");
    if (element.equals("numFmt")) {
      codes.putIfAbsent(id, Workbook.attribute(xml, "formatCode"));
    } else if (element.endsWith("Xfs")) {
      inCellStyles = element.equals("cellXfs");
    } else if (element.equals("xf") && inCellStyles) {
      String code = LITERALS.matcher(codes.getOrDefault(id, "")).replaceAll("");
      boolean date =
          codes.containsKey(id)
              ? code.matches("(?is).*(d|y|mmm).*")
              : BUILT_IN_DATES.matcher(id).matches();
      styles.add(date ? DATE : code.matches("00+") ? code : "");
    }
  }

  /** A number in a cell of this style, as text that reads back as what the sheet means. */
  String text(double number, int style, FileFormat format) {
    String shown = style < styles.size() ? styles.get(style) : "";
    if (shown.equals(DATE)) {
      boolean beforeLeapDay = origin.getYear() < 1900 && number >= 1 && number < 60;
      long millis =
          Math.round((beforeLeapDay ? number + 1 : number) * Duration.ofDays(1).toMillis());
      LocalDateTime time = origin.atStartOfDay().plus(Duration.ofMillis(millis));
      return (time.toLocalTime().equals(LocalTime.MIDNIGHT) ? time.toLocalDate() : time).toString();
    }
    String text = Numbers.text(number, format);
    return text.length() < shown.length() && number >= 0 && number == Math.rint(number)
        ? shown.substring(text.length()) + text
        : text;
  }
}
