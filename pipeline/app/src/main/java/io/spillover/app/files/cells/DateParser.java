package io.spillover.app.files.cells;

import io.spillover.study.Frequency;
import io.spillover.study.series.FileFormat.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one cell as a date, a timestamp or a period, in the ways that files write them. */
public final class DateParser {
  private static final int MAX_LENGTH = 100;
  private static final String CLOCK = "(?:(?:T|,? +)(?<clock>\\d\\d?:.*))?";
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?";
  private static final String ORDINAL = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";

  /** The day and the month in either order. */
  private static final Pattern NUMERIC =
      form("(?<a>\\d\\d?)(?<mark>[-/.]) ?(?<b>\\d\\d?)\\k<mark> ?(?<year>\\d{4})" + CLOCK);

  private static final List<Pattern> DAYS =
      List.of(
          form(
              "(?<year>\\d{4})(?<mark>[-/.])(?<month>\\d\\d?|[a-z]{3,9})\\k<mark>(?<day>\\d\\d?)"
                  + CLOCK),
          form("(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)" + CLOCK),
          form(WEEKDAY + ORDINAL + "[-/. ]*(?<month>[a-z]{3,9})[-/., ]*(?<year>\\d{4})" + CLOCK),
          form(
              WEEKDAY
                  + "(?<month>[a-z]{3,9})[-/. ]+"
                  + ORDINAL
                  + "[-/, ]+(?<year>\\d{4})"
                  + CLOCK));
  private static final List<Pattern> MONTHS =
      List.of(
          form("(?<year>\\d{4})(?<month>\\d\\d)"),
          form("(?<year>\\d{4})(?:[-/]|[- ]?m)(?<month>\\d\\d?)"),
          form("(?<month>[a-z]{3,9}|\\d\\d?)[-/, ]+(?<year>\\d{4})"));
  private static final List<Pattern> QUARTERS =
      List.of(
          form("(?<year>\\d{4})[- ]?q(?<quarter>[1-4])"),
          form("q(?<quarter>[1-4])[-/ ](?<year>\\d{4})"));

  /** As a decimal, or as the World Bank, the FAO and R label it. */
  private static final List<Pattern> YEARS =
      List.of(
          form("(\\d{4})[.,]0{1,2}"),
          form("(?:yr|year|y|x)[ _]?(\\d{4})"),
          form("(\\d{4}) ?\\[yr\\1]"));

  private static final Pattern TIME_OF_DAY =
      form(
          "(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{0,9}))?)? ?([ap]m)?"
              + " ?(?:utc|gmt)?(z|[+-]\\d\\d(?::?\\d\\d)?)?");

  private DateParser() {}

  /**
   * Reads a cell; {@code order} counts only for a date such as 03/04/2020.
   *
   * @throws DateTimeException if it is no time
   */
  public static ParsedTime parse(String text, DateOrder order) {
    for (Frequency form : EnumSet.range(Frequency.DAY, Frequency.YEAR)) {
      OptionalInt period =
          text.length() == form.example().length() ? form.parse(text) : OptionalInt.empty();
      if (period.isPresent()) {
        return new ParsedTime(form.start(period.getAsInt()), form);
      }
    }
    String plain = text.replace('\u00a0', ' ').replace('\u202f', ' ');
    Matcher parts = match(DAYS, plain);
    if (parts != null) {
      return day(parts, parts.group("month"), parts.group("day"));
    }
    parts = NUMERIC.matcher(plain);
    if (parts.matches()) {
      return switch (order) {
        case DAY_FIRST -> day(parts, parts.group("b"), parts.group("a"));
        case MONTH_FIRST -> day(parts, parts.group("a"), parts.group("b"));
        case YEAR_FIRST -> throw new DateTimeException(text);
      };
    }
    parts = match(MONTHS, plain);
    if (parts != null) {
      return ParsedTime.of(
          LocalDate.of(year(parts), month(parts.group("month")), 1), Frequency.MONTH);
    }
    parts = match(QUARTERS, plain);
    if (parts != null) {
      return ParsedTime.of(
          LocalDate.of(year(parts), 3 * Integer.parseInt(parts.group("quarter")) - 2, 1),
          Frequency.QUARTER);
    }
    parts = match(YEARS, plain);
    if (parts != null) {
      return parse(parts.group(1), order);
    }
    throw new DateTimeException(text);
  }

  /** The orders in which a date such as 03/04/2020 could be meant; none for any other text. */
  public static Set<DateOrder> orders(String text) {
    Set<DateOrder> orders = EnumSet.noneOf(DateOrder.class);
    // Such a date has its first mark within three characters, which spares most cells the pattern.
    if (text.length() < 8
        || (Character.isDigit(text.charAt(1)) && Character.isDigit(text.charAt(2)))) {
      return orders;
    }
    Matcher parts = NUMERIC.matcher(text.replace('\u00a0', ' ').replace('\u202f', ' '));
    if (parts.matches()) {
      int a = Integer.parseInt(parts.group("a"));
      int b = Integer.parseInt(parts.group("b"));
      if (a != b && b <= 12) {
        orders.add(DateOrder.DAY_FIRST);
      }
      if (a != b && a <= 12) {
        orders.add(DateOrder.MONTH_FIRST);
      }
    }
    return orders;
  }

  /** From its number, or its English name or the start of that. */
  static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    return Stream.of(java.time.Month.values())
        .filter(
            month -> text.length() >= 3 && month.name().startsWith(text.toUpperCase(Locale.ROOT)))
        .findFirst()
        .orElseThrow(() -> new DateTimeException(text))
        .getValue();
  }

  private static ParsedTime day(Matcher parts, String month, String day) {
    LocalDate date = LocalDate.of(year(parts), month(month), Integer.parseInt(day));
    if (parts.group("clock") == null) {
      return ParsedTime.of(date, Frequency.DAY);
    }
    Matcher clock = TIME_OF_DAY.matcher(parts.group("clock"));
    if (!clock.matches()) {
      throw new DateTimeException(parts.group());
    }
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(5) != null) {
      hour =
          ChronoField.HOUR_OF_AMPM.checkValidIntValue(hour == 12 ? 0 : hour)
              + (clock.group(5).equalsIgnoreCase("pm") ? 12 : 0);
    }
    LocalTime time =
        LocalTime.of(
            hour,
            Integer.parseInt(clock.group(2)),
            Integer.parseInt(Objects.toString(clock.group(3), "0")),
            Integer.parseInt((Objects.toString(clock.group(4), "") + "000000000").substring(0, 9)));
    ZoneOffset offset =
        ZoneOffset.of(Objects.toString(clock.group(6), "Z").toUpperCase(Locale.ROOT));
    return new ParsedTime(date.atTime(time).toInstant(offset).toEpochMilli(), Frequency.DAY);
  }

  private static int year(Matcher parts) {
    return Integer.parseInt(parts.group("year"));
  }

  static @Nullable Matcher match(List<Pattern> forms, String text) {
    if (text.length() > MAX_LENGTH) {
      return null;
    }
    for (Pattern form : forms) {
      Matcher parts = form.matcher(text);
      if (parts.matches()) {
        return parts;
      }
    }
    return null;
  }

  static Pattern form(String pattern) {
    return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE);
  }
}
