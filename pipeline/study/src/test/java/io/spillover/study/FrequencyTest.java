package io.spillover.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.EnumSet;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrequencyTest {
  private static long millis(String instant) {
    return Instant.parse(instant).toEpochMilli();
  }

  @ParameterizedTest
  @CsvSource({
    "DAY, 1969-12-31T23:59:59.999Z, 1969-12-31",
    "WEEK, 1965-01-03T23:59:59Z, 1964-W53",
    "WEEK, 1965-01-04T00:00:00Z, 1965-W01",
    "WEEK, 2024-12-30T00:00:00Z, 2025-W01",
    "MONTH, 1900-02-28T12:00:00Z, 1900-02",
    "QUARTER, 1816-10-01T00:00:00Z, 1816-Q4",
    "YEAR, 1969-01-01T00:00:00Z, 1969",
    "ALL, 1969-01-01T00:00:00Z, all"
  })
  void shouldLabelThePeriodOfATime(Frequency frequency, String time, String label) {
    assertThat(frequency.label(frequency.periodOf(millis(time)))).isEqualTo(label);
  }

  @ParameterizedTest
  @CsvSource({
    "DAY, 1990-02-30",
    "DAY, 1990-02",
    "WEEK, 1965-W53",
    "WEEK, 1965-01",
    "MONTH, 1990-13",
    "MONTH, 1990-3",
    "MONTH, 1990-00",
    "QUARTER, 1990-Q5",
    "YEAR, 90",
    "YEAR, 1990-01",
    "YEAR, all"
  })
  void shouldRefuseALabelOfNoPeriod(Frequency frequency, String label) {
    assertThat(frequency.parse(label)).isEmpty();
  }

  @Test
  void shouldTileTimeWithLabelsThatSortAndReadBack() {
    Random random = new Random(1);
    for (Frequency frequency : EnumSet.range(Frequency.DAY, Frequency.YEAR)) {
      for (int trial = 0; trial < 2000; trial++) {
        long time = random.nextLong(Frequency.EARLIEST, Frequency.LATEST);
        int period = frequency.periodOf(time);
        assertThat(time).isBetween(frequency.start(period), frequency.end(period) - 1);
        assertThat(frequency.parse(frequency.label(period))).hasValue(period);
        assertThat(frequency.label(period)).isLessThan(frequency.label(period + 1));
      }
    }
  }

  @Test
  void shouldServeEachFinePeriodByExactlyOneCoarseOne() {
    for (Frequency coarse : EnumSet.range(Frequency.WEEK, Frequency.YEAR)) {
      for (Frequency fine : EnumSet.range(Frequency.DAY, coarse)) {
        int first = fine.periodOf(millis("1967-06-01T00:00:00Z"));
        for (int period = first; period < first + 1200; period++) {
          int serving = coarse.serving(fine, period);
          assertThat(coarse.served(fine, PeriodRange.of(serving)).contains(period)).isTrue();
          assertThat(coarse.served(fine, PeriodRange.of(serving - 1)).contains(period)).isFalse();
          assertThat(coarse.served(fine, PeriodRange.of(serving + 1)).contains(period)).isFalse();
        }
      }
    }
  }

  @Test
  void shouldServeAWeekByTheYearOfItsThursday() {
    assertThat(Frequency.YEAR.serving(Frequency.WEEK, Frequency.WEEK.parse("2025-W01").getAsInt()))
        .isEqualTo(2025);
    assertThat(Frequency.YEAR.serving(Frequency.WEEK, Frequency.WEEK.parse("1964-W53").getAsInt()))
        .isEqualTo(1964);
  }
}
