package io.spillover.app.files.series;

import io.spillover.app.files.cells.DateParser;
import io.spillover.app.files.cells.ParsedTime;
import io.spillover.study.series.FileFormat;
import java.time.DateTimeException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the name of a wide file's column as a period. */
public final class PeriodHeader {
  /** DataBank's {@code 2019 [YR2019]}, also as R names it: {@code X2019..YR2019.}. */
  private static final Pattern CODE = Pattern.compile("(?i)( ?\\[YR\\w+]|\\.\\.YR\\w+\\.)$");

  /** What publishers and programs put before a name that would start with a digit. */
  private static final Pattern PREFIX = Pattern.compile("(?i)^(YR|YEAR|[XYF])?[_ ]?(?=\\d{4})");

  private static final Pattern DOTTED_MONTH = Pattern.compile("(?i)(\\d{4})\\.(Q\\d|M\\d\\d?)");

  private PeriodHeader() {}

  /** The period that a header names in any unambiguous form of a time; null if it names none. */
  public static @Nullable ParsedTime parse(String header) {
    String text = bare(header);
    try {
      return DateParser.orders(text).size() > 1
          ? null
          : DateParser.parse(
              text,
              DateParser.orders(text).stream().findAny().orElse(FileFormat.DateOrder.DAY_FIRST));
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** A header without what surrounds the time in it. */
  static String bare(String header) {
    String text = PREFIX.matcher(CODE.matcher(header).replaceFirst("")).replaceFirst("");
    Matcher dotted = DOTTED_MONTH.matcher(text);
    return dotted.matches() ? dotted.group(1) + dotted.group(2) : text;
  }
}
