package io.spillover.study.warning;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.study.Cell;
import io.spillover.study.Frequency;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.CellState;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutlyingDatesTest {
  /** Beside one record in each month of 2014 to 2016. */
  @ParameterizedTest
  @CsvSource({
    "'', 1026-01, 1",
    "'', 1026-01 1026-05, 2",
    "'', 1026-01 1026-03 1026-05 1026-07 1026-09, 3",
    "'', 1026-01 2021-04, 2",
    "'', 2017-12, 1",
    "retention: 12, 2017-12, 1",
    "retention: 3, 2017-08, 1",
    "from: 2014-01, 1026-01, 0",
    "'', 2012-06, 0",
    "'', 2017-04, 0",
    "retention: 12, 1026-01, 0"
  })
  void shouldWarnOfMistypedYearsAndOfNoOrdinaryGap(String key, String others, int warnings) {
    Study study =
        StudyReader.read(
            new StringReader(
                "study: s\nperiod: month\nunits: [A]\n"
                    + key
                    + "\nseries: {y: {shape: unit, kind: sum, time: t}}"),
            Path.of("s.yaml"));
    TableCatalog catalog = new TableCatalog(study);
    CellState state = new CellState();
    state.count(new CellEntry(0, new Cell("A", ""), 0, "", 1), 1);
    Table.Builder table = new Table.Builder();
    table.add(new Cell("A", ""), state);
    int first = Frequency.MONTH.parse("2014-01").orElseThrow();
    IntStream.concat(
            IntStream.range(first, first + 36),
            Stream.of(others.split(" ", -1))
                .mapToInt(label -> Frequency.MONTH.parse(label).orElseThrow()))
        .forEach(period -> catalog.replace(study.series("y"), period, null, table.build()));

    assertThat(
            OutlyingDates.warning(catalog, study.series("y")).stream()
                .flatMap(warning -> Stream.of(warning.message().split("(?<=\\.) ", -1))))
        .hasSize(warnings)
        .allMatch(warning -> Stream.of(others.split(" ", -1)).anyMatch(warning::contains));
  }
}
