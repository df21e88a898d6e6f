package io.spillover.app.files.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.study.Frequency;
import io.spillover.study.series.FileFormat;
import java.text.NumberFormat;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Numbers and dates as the JDK's own formatters write them. */
class CellsTest {
  @ParameterizedTest
  @CsvSource({"en-US, POINT", "de-DE, COMMA", "fr-FR, COMMA", "de-CH, POINT", "sv-SE, COMMA"})
  void shouldReadBackAColumnInAnyLocaleWithoutBeingToldWhich(String locale, FileFormat.Decimal mark)
      throws AmbiguousCellException {
    Random random = new Random(1);
    NumberFormat format = NumberFormat.getInstance(Locale.forLanguageTag(locale));
    double[] numbers =
        DoubleStream.generate(
                () ->
                    Math.round(random.nextGaussian() * Math.pow(10, random.nextInt(10)))
                        / Math.pow(10, random.nextInt(4)))
            .limit(500)
            .toArray();
    List<String> cells = DoubleStream.of(numbers).mapToObj(format::format).toList();
    NumberColumn column =
        new NumberColumn(null, Dialect.SEMICOLONS, Scan.of(cells), Scan.of(cells));
    for (int i = 0; i < numbers.length; i++) {
      assertThat(column.read(cells.get(i))).as(cells.get(i)).isEqualTo(numbers[i]);
      assertThat(Numbers.read(cells.get(i), mark)).isEqualTo(numbers[i]);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        "1,23,4",
        "12 34",
        "1.2.3",
        "1,234 567.8",
        "5%",
        "1d",
        "0x10",
        "e5",
        "(5)"
      })
  void shouldReadNoNumberIntoOtherText(String cell) {
    for (FileFormat.Decimal mark : FileFormat.Decimal.values()) {
      assertThat(Numbers.read(cell, mark)).as(mark.name()).isNaN();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "uuuu-MM-dd",
        "uuuu/M/d",
        "uuuuMMdd",
        "dd MMMM uuuu",
        "ddMMMuuuu",
        "d-MMM-uuuu",
        "EEEE, MMMM d, uuuu",
        "d.M.uuuu",
        "MM/dd/uuuu",
        "uuuu-MM-dd HH:mm:ss.SSS",
        "uuuu-MM-dd'T'HH:mm:ssXXX",
        "uuuu-MM-dd HH:mm Z",
        "M/d/uuuu h:mm:ss a"
      })
  void shouldReadBackAColumnOfDates(String pattern) throws AmbiguousCellException {
    Random random = new Random(2);
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    ZoneOffset offset = ZoneOffset.ofHours(pattern.matches(".*[XZ]") ? -5 : 0);
    List<Instant> times =
        random
            .longs(200, -80_000_000, 28_000_000)
            .mapToObj(minute -> Instant.ofEpochSecond(60 * minute))
            .map(time -> pattern.contains(":") ? time : time.truncatedTo(ChronoUnit.DAYS))
            .toList();
    List<String> cells = times.stream().map(time -> format.format(time.atOffset(offset))).toList();
    TimeReader column = new TimeReader(FileFormat.DETECTED, cell -> false, Scan.of(cells));
    for (int i = 0; i < cells.size(); i++) {
      assertThat(column.read(cells.get(i)))
          .as(cells.get(i))
          .isEqualTo(new ParsedTime(times.get(i).toEpochMilli(), Frequency.DAY));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2021-02-29",
        "31 April 2020",
        "2020-13",
        "13/13/2020",
        "2020-01-01 24:30",
        "1 Foo 2020",
        "43837"
      })
  void shouldReadNoDateIntoOtherText(String cell) {
    assertThatThrownBy(
            () -> new TimeReader(FileFormat.DETECTED, text -> false, visitor -> {}).read(cell))
        .isInstanceOf(DateTimeException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "202607, MONTH",
    "2026M07, MONTH",
    "Jul 2026, MONTH",
    "7/2026, MONTH",
    "2026q3, QUARTER",
    "Q3 2026, QUARTER"
  })
  void shouldReadPeriods(String cell, Frequency precision) {
    assertThat(DateParser.parse(cell, FileFormat.DateOrder.DAY_FIRST))
        .isEqualTo(ParsedTime.of(LocalDate.of(2026, 7, 1), precision));
  }
}
