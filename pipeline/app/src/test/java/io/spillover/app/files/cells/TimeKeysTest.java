package io.spillover.app.files.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.study.Frequency;
import io.spillover.study.reader.StudyReader;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Times that need {@code century} or {@code dates}, and labelled years. */
class TimeKeysTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "d-MMM-yy |",
        "ddMMMyy |",
        "MMM d, yy |",
        "EEE, d MMMM yy |",
        "dd/MM/yy |",
        "M/d/yy 0:00 |",
        "d.M.yy |",
        "dd-MM-yy | dates: day-first",
        "yy-MM-dd | dates: year-first",
        "yyMMdd | dates: year-first"
      })
  void shouldReadBackEveryYearOfTheCentury(String pattern, String keys)
      throws AmbiguousCellException {
    Random random = new Random(3);
    List<LocalDate> days =
        random.ints(500, 0, 36_525).mapToObj(LocalDate.of(1946, 1, 1)::plusDays).toList();
    List<String> cells =
        days.stream().map(DateTimeFormatter.ofPattern(pattern, Locale.US)::format).toList();
    TimeReader column = reader("century: 1946, " + (keys == null ? "" : keys), cells);
    for (int i = 0; i < cells.size(); i++) {
      assertThat(column.read(cells.get(i)))
          .as(cells.get(i))
          .isEqualTo(ParsedTime.of(days.get(i), Frequency.DAY));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "century: 1989 | 31-Dec-88 | 2088-12-31T00:00:00Z | DAY",
        "century: 1989 | Jan-89 | 1989-01-01T00:00:00Z | MONTH",
        "century: 1989 | 00 | 2000-01-01T00:00:00Z | YEAR",
        "century: 1989 | 5 March 1950 | 1950-03-05T00:00:00Z | DAY",
        "dates: serial | 44940 | 2023-01-14T00:00:00Z | DAY",
        "dates: serial | 44957,75 | 2023-01-31T18:00:00Z | DAY",
        "dates: serial | 1 | 1900-01-01T00:00:00Z | DAY",
        "dates: serial | 61 | 1900-03-01T00:00:00Z | DAY",
        "dates: serial | 1899-05-01 | 1899-05-01T00:00:00Z | DAY",
        "dates: serial-1904 | 43478 | 2023-01-14T00:00:00Z | DAY",
        "dates: epoch-seconds | 1673654400.5 | 2023-01-14T00:00:00.500Z | DAY",
        "dates: epoch-millis | -1000 | 1969-12-31T23:59:59Z | DAY",
        "dates: epoch-micros | 1673654399999999 | 2023-01-13T23:59:59.999Z | DAY",
        "dates: epoch-days | -1 | 1969-12-31T00:00:00Z | DAY",
        "'' | YR2019 | 2019-01-01T00:00:00Z | YEAR",
        "'' | 2019 [YR2019] | 2019-01-01T00:00:00Z | YEAR",
        "'' | Y2019 | 2019-01-01T00:00:00Z | YEAR"
      })
  void shouldReadATimeByTheKeys(String keys, String cell, Instant time, Frequency precision)
      throws AmbiguousCellException {
    assertThat(reader(keys, List.of(cell)).read(cell))
        .isEqualTo(new ParsedTime(time.toEpochMilli(), precision));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | 14-Jan-23 | century: 2000",
        "'' | 44940 | dates: serial",
        "'' | 1673654400000 | dates: epoch-millis",
        "'' | 2019 [YR2020] | is not a time",
        "century: 2000 | 23-01-14 | dates: year-first",
        "century: 2000 | 03/04/20 | dates: day-first",
        "dates: year-first | 03/04/2020 | year first",
        "dates: serial | 0 | out of range",
        "dates: serial | 20230114 | out of range"
      })
  void shouldNameTheKeyRatherThanGuess(String keys, String cell, String remedy) {
    assertThatThrownBy(() -> reader(keys, List.of(cell)).read(cell)).hasMessageContaining(remedy);
  }

  @Test
  void shouldTellMissingCodesFromShortYearsAndDayNumbers() throws AmbiguousCellException {
    TimeReader parts = reader("century: 1950", List.of());
    assertThat(parts.read(List.of("0", "3")))
        .isEqualTo(ParsedTime.of(LocalDate.of(2000, 3, 1), Frequency.MONTH));
    assertThat(parts.read(List.of("99", "3"))).isNull();
    assertThat(parts.read("99")).isNull();
    assertThat(reader("dates: serial", List.of()).read("99")).isNull();
  }

  private static TimeReader reader(String keys, List<String> cells) {
    String study = "{study: s, series: {x: {shape: unit, kind: sum, " + keys + "}}}";
    return new TimeReader(
        StudyReader.read(new StringReader(study), Path.of("study.yaml"))
            .series("x")
            .columns()
            .layout()
            .format(),
        "99"::equals,
        Scan.of(cells));
  }
}
