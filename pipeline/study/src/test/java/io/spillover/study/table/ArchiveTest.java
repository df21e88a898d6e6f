package io.spillover.study.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.study.reader.StudyReader;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ArchiveTest {
  @Test
  void shouldKeepOnlyTheTablesThatAreStillRead() {
    Study study =
        StudyReader.read(
            new StringReader("study: s\nperiod: year\nseries: {x: {shape: unit, kind: sum}}"),
            Path.of("study.yaml"));
    Series series = study.series("x");
    Table table = new Table.Builder().build();
    TableCatalog catalog = new TableCatalog(study);
    List<Integer> loaded = new ArrayList<>();
    IntStream.of(1, 2).forEach(period -> catalog.replace(series, period, null, table));
    TableResolver resolver =
        new TableResolver(
            catalog,
            (unused, period) -> {
              loaded.add(period);
              return table;
            },
            1 << 20);
    for (int[] read : new int[][] {{1, 2}, {2}, {1, 2}}) {
      IntStream.of(read).forEach(period -> resolver.own(series, period));
      resolver.evictUnread();
    }
    assertThat(loaded).containsExactly(1, 2, 1);
  }
}
