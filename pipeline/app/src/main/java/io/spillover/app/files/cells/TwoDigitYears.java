package io.spillover.app.files.cells;

import io.spillover.study.series.FileFormat.DateOrder;
import java.time.DateTimeException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes out the year of a date such as 14-Jan-23, so that {@link DateParser} can read it. */
final class TwoDigitYears {
  private static final String CLOCK = "(?:(?:T|,? +)\\d\\d?:.*)?";
  private static final String YEAR = "(?<year>\\d\\d)";
  private static final String MONTH = "[a-z]{3,9}";
  private static final String WEEKDAY = "(?:[a-z]{3,9},? +)?";
  private static final String DAY = "\\d\\d?(?:st|nd|rd|th)?";

  private static final List<Pattern> YEAR_LAST =
      List.of(
          DateParser.form("\\d\\d?([-/.]) ?\\d\\d?\\1 ?" + YEAR + CLOCK),
          DateParser.form(WEEKDAY + DAY + "[-/. ]*" + MONTH + "[-/., ]*" + YEAR + CLOCK),
          DateParser.form(WEEKDAY + MONTH + "[-/. ]+" + DAY + "[-/, ]+" + YEAR + CLOCK),
          DateParser.form("(?:" + MONTH + "|q[1-4])[-/ ]" + YEAR),
          DateParser.form(YEAR));
  private static final List<Pattern> YEAR_FIRST =
      List.of(
          DateParser.form(YEAR + "([-/.])(?:\\d\\d?|" + MONTH + ")\\2\\d\\d?" + CLOCK),
          DateParser.form(YEAR + "\\d{4}" + CLOCK),
          DateParser.form(YEAR + "(?:[- ]?q[1-4]|m\\d\\d?)?"));

  /** ISO's order is as usual as the other with hyphens, so 23-01-14 may be in 2023 or in 2014. */
  private static final Pattern EITHER_END = DateParser.form("\\d\\d-\\d\\d-\\d\\d" + CLOCK);

  private TwoDigitYears() {}

  static boolean isIn(String text, @Nullable DateOrder order) {
    return match(text, order) != null;
  }

  /** The one year with these last digits among the 100 from {@code century}. */
  static int year(int lastDigits, int century) {
    return century + Math.floorMod(lastDigits - century, 100);
  }

  /**
   * The text with four digits for its year; as it is, if it has no two-digit year.
   *
   * @param order as the study gives it
   * @throws DateTimeException if the year could be at either end
   */
  static String expand(String text, int century, @Nullable DateOrder order) {
    Matcher parts = match(text, order);
    if (parts == null) {
      return text;
    }
    if (order == null && EITHER_END.matcher(text).matches()) {
      throw new DateTimeException(
          "could have the year first or last; add 'dates: year-first', 'dates: day-first' or"
              + " 'dates: month-first'");
    }
    return text.substring(0, parts.start("year"))
        + year(Integer.parseInt(parts.group("year")), century)
        + text.substring(parts.end("year"));
  }

  private static @Nullable Matcher match(String text, @Nullable DateOrder order) {
    return DateParser.match(order == DateOrder.YEAR_FIRST ? YEAR_FIRST : YEAR_LAST, text);
  }
}
