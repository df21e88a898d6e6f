package io.spillover.app.files.cells;

import io.spillover.study.Frequency;
import io.spillover.study.series.FileFormat.NumericDates;
import java.time.Duration;
import java.time.LocalDate;

/** Times that are written as a count of days, of seconds, or of their parts. */
public final class NumericTimes {
  private static final long DAY = Duration.ofDays(1).toMillis();

  // Day 60 is a 29 February 1900 that never was, so this origin holds from March 1900.
  private static final long SERIAL_ORIGIN = LocalDate.of(1899, 12, 30).toEpochDay();
  private static final long ORIGIN_1904 = LocalDate.of(1904, 1, 1).toEpochDay();

  private NumericTimes() {}

  /** Milliseconds from 1970. A fraction of a day is the time of day, in UTC. */
  public static long millis(double count, NumericDates unit) {
    return switch (unit) {
      case SERIAL -> days(SERIAL_ORIGIN, count >= 1 && count < 60 ? count + 1 : count);
      case SERIAL_1904 -> days(ORIGIN_1904, count);
      case EPOCH_DAYS -> days(0, count);
      case EPOCH_SECONDS -> Math.round(count * 1000);
      case EPOCH_MILLIS -> Math.round(count);
      case EPOCH_MICROS -> (long) Math.floor(count / 1000);
    };
  }

  /** Whether a count is a time that its writer can have meant. A spreadsheet has no day 0. */
  static boolean isTime(double count, NumericDates unit) {
    long millis = millis(count, unit);
    boolean days = unit == NumericDates.SERIAL || unit == NumericDates.SERIAL_1904;
    return !(days && count < 1) && millis >= Frequency.EARLIEST && millis <= Frequency.LATEST;
  }

  private static long days(long origin, double count) {
    return Math.round(origin * (double) DAY + Math.rint(count * DAY));
  }
}
