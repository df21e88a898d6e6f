package io.spillover.app.files.cells;

import io.spillover.study.Frequency;
import java.time.Duration;
import java.time.LocalDate;

/**
 * A time, with the precision in which it was written.
 *
 * @param first milliseconds from 1970
 * @param precision the period that it names; a day for a timestamp
 */
public record ParsedTime(long first, Frequency precision) {
  static ParsedTime of(LocalDate day, Frequency precision) {
    return new ParsedTime(day.toEpochDay() * Duration.ofDays(1).toMillis(), precision);
  }

  /** The last millisecond of the period named. */
  public long last() {
    return first > Frequency.LATEST ? first : precision.end(precision.periodOf(first)) - 1;
  }
}
