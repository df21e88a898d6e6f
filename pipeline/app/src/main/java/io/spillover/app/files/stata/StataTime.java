package io.spillover.app.files.stata;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a number with a display format such as %td counts, from the start of 1960. */
enum StataTime {
  MILLISECOND,
  MILLISECOND_WITH_LEAP_SECONDS,
  DAY,
  WEEK,
  MONTH,
  QUARTER,
  HALF_YEAR,
  /** The days of a calendar that is in another file. */
  BUSINESS_DAY;

  /** %d is the older spelling of %td. A %ty is the year itself, so it needs no conversion. */
  private static final Pattern FORMAT = Pattern.compile("%-?(?:t([cCdwmqhb])|d)");

  private static final LocalDate ORIGIN = LocalDate.of(1960, 1, 1);
  private static final long ORIGIN_MILLIS = Duration.ofDays(ORIGIN.toEpochDay()).toMillis();

  /** The starts of the months that followed a leap second, in milliseconds from 1970. */
  private static final List<Long> LEAPS =
      Stream.of(
              197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107,
              198207, 198307, 198507, 198801, 199001, 199101, 199207, 199307, 199407, 199601,
              199707, 199901, 200601, 200901, 201207, 201507, 201701)
          .map(month -> LocalDate.of(month / 100, month % 100, 1))
          .map(day -> Duration.ofDays(day.toEpochDay()).toMillis())
          .toList();

  static @Nullable StataTime of(String displayFormat) {
    Matcher format = FORMAT.matcher(displayFormat);
    if (!format.lookingAt()) {
      return null;
    }
    return format.group(1) == null ? DAY : values()["cCdwmqhb".indexOf(format.group(1))];
  }

  /**
   * As a cell. A week or a half-year is its first day. What is no date is given in words, since its
   * number could pass for a year.
   */
  String text(double number) {
    long count = (long) Math.floor(number);
    try {
      return switch (this) {
        case MILLISECOND -> Instant.ofEpochMilli(Math.addExact(ORIGIN_MILLIS, count)).toString();
        case MILLISECOND_WITH_LEAP_SECONDS ->
            Instant.ofEpochMilli(withoutLeaps(Math.addExact(ORIGIN_MILLIS, count))).toString();
        case DAY -> ORIGIN.plusDays(count).toString();
        case WEEK ->
            ORIGIN
                .plusYears(Math.floorDiv(count, 52))
                .plusWeeks(Math.floorMod(count, 52))
                .toString();
        case MONTH -> YearMonth.from(ORIGIN).plusMonths(count).toString();
        case QUARTER ->
            ORIGIN.plusYears(Math.floorDiv(count, 4)).getYear()
                + "-Q"
                + (Math.floorMod(count, 4) + 1);
        case HALF_YEAR -> ORIGIN.plusMonths(Math.multiplyExact(6, count)).toString();
        case BUSINESS_DAY -> "business day " + count;
      };
    } catch (DateTimeException | ArithmeticException e) {
      return "Stata time " + number;
    }
  }

  /** A leap second itself becomes the second before it. */
  private static long withoutLeaps(long millis) {
    long time = millis;
    for (long leap : LEAPS) {
      time -= time >= leap ? 1000 : 0;
    }
    return time;
  }
}
