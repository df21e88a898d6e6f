package io.spillover.study;

import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.IsoFields;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A way of cutting time, in UTC, into consecutively numbered periods. Times are milliseconds from
 * 1970-01-01. The constants go from fine to coarse.
 */
public enum Frequency {
  DAY("1990-03-05"),
  WEEK("1990-W10"),
  MONTH("1990-03"),
  QUARTER("1990-Q1"),
  YEAR("1990"),
  /** A cross-section: the single period 0, written {@code all}. */
  ALL("all");

  private static final long DAY_MILLIS = 86_400_000;

  /** The range of times, chosen so that every label has a four-digit year and sorts as text. */
  public static final long EARLIEST = LocalDate.of(1001, 1, 1).toEpochDay() * DAY_MILLIS;

  public static final long LATEST = LocalDate.of(9998, 12, 31).toEpochDay() * DAY_MILLIS;

  /** 1970-01-01 was a Thursday, three days after the start of its ISO week. */
  private static final int DAYS_INTO_FIRST_WEEK = 3;

  private static final Pattern LABEL =
      Pattern.compile("(\\d{4})(?:-[WQ]?(\\d{1,2}))?(?:-(\\d\\d))?");

  private final String example;

  Frequency(String example) {
    this.example = example;
  }

  /** A label in this frequency's form. */
  public String example() {
    return example;
  }

  /** The period that holds a time; one outside the range of times counts as its nearest end. */
  public int periodOf(long time) {
    long day = Math.floorDiv(Math.max(EARLIEST, Math.min(LATEST, time)), DAY_MILLIS);
    return switch (this) {
      case DAY -> (int) day;
      case WEEK -> (int) Math.floorDiv(day + DAYS_INTO_FIRST_WEEK, 7);
      case MONTH, QUARTER, YEAR -> {
        LocalDate date = LocalDate.ofEpochDay(day);
        yield (date.getYear() * 12 + date.getMonthValue() - 1) / months();
      }
      case ALL -> 0;
    };
  }

  /** The period's first instant. */
  public long start(int period) {
    return this == ALL ? Long.MIN_VALUE : firstDay(period).toEpochDay() * DAY_MILLIS;
  }

  /** The first instant after the period. */
  public long end(int period) {
    return this == ALL ? Long.MAX_VALUE : start(period + 1);
  }

  public String label(int period) {
    if (this == ALL) {
      return example;
    }
    LocalDate day = firstDay(period);
    return switch (this) {
      case WEEK ->
          String.format(
              Locale.ROOT,
              "%04d-W%02d",
              day.get(IsoFields.WEEK_BASED_YEAR),
              day.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
      case MONTH -> YearMonth.from(day).toString();
      case QUARTER -> day.getYear() + "-Q" + day.get(IsoFields.QUARTER_OF_YEAR);
      case YEAR -> Integer.toString(day.getYear());
      default -> day.toString();
    };
  }

  /** The period that has exactly this label, if there is one. */
  public OptionalInt parse(String label) {
    Matcher parts = LABEL.matcher(label);
    if (!parts.matches() || this == ALL) {
      return label.equals("all") && this == ALL ? OptionalInt.of(0) : OptionalInt.empty();
    }
    int year = Integer.parseInt(parts.group(1));
    int within = parts.group(2) == null ? 0 : Integer.parseInt(parts.group(2)) - 1;
    int day = parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3)) - 1;
    int period =
        switch (this) {
          case DAY -> (int) LocalDate.of(year, 1, 1).plusMonths(within).toEpochDay() + day;
          // 4 January is always in week 1.
          case WEEK -> periodOf(LocalDate.of(year, 1, 4).toEpochDay() * DAY_MILLIS) + within;
          default -> year * 12 / months() + within;
        };
    return label(period).equals(label) ? OptionalInt.of(period) : OptionalInt.empty();
  }

  /**
   * The period of this frequency that serves one of a finer or equal frequency: that which holds
   * its middle, so a week goes with its Thursday.
   */
  public int serving(Frequency finer, int period) {
    return finer == this ? period : periodOf(finer.start(period) / 2 + finer.end(period) / 2);
  }

  /** The periods of a finer or equal frequency that the given ones serve. */
  public PeriodRange served(Frequency finer, PeriodRange periods) {
    if (finer == this || periods.isEmpty()) {
      return periods;
    }
    return new PeriodRange(
        periods.first() <= -PeriodRange.FOREVER
            ? -PeriodRange.FOREVER
            : firstServed(finer, periods.first()),
        periods.last() >= PeriodRange.FOREVER
            ? PeriodRange.FOREVER
            : firstServed(finer, periods.last() + 1) - 1);
  }

  private int firstServed(Frequency finer, int period) {
    int candidate = finer.periodOf(start(period));
    return serving(finer, candidate) < period ? candidate + 1 : candidate;
  }

  private LocalDate firstDay(int period) {
    return switch (this) {
      case DAY -> LocalDate.ofEpochDay(period);
      case WEEK -> LocalDate.ofEpochDay(7L * period - DAYS_INTO_FIRST_WEEK);
      default -> LocalDate.of(0, 1, 1).plusMonths((long) period * months());
    };
  }

  private int months() {
    return this == MONTH ? 1 : this == QUARTER ? 3 : 12;
  }
}
