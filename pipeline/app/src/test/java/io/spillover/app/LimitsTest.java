package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.study.Cell;
import io.spillover.study.job.AuditJob;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.spec.Study;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.CellState;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  @TempDir private Path directory;

  @Test
  void shouldRefuseMorePeriodsThanAStudyCanHave() {
    Workspace work = new Workspace(directory).csv("x.csv", "unit,date A,2020-01-01 A,1020-01-01");
    String study =
        """
        study: s
        period: day
        series: {x: {shape: unit, kind: sum, file: x.csv, time: date}}
        """;
    assertThat(work.study(study).fit().err()).contains("x.csv:3", "before 1750");
    assertThat(work.study(study + "from: 1020-01-01").fit().err())
        .contains("study.yaml:4", "at most 110,000 periods");
    assertThat(
            work.study(study + "from: 1020-01-01\nto: 1020-01-02")
                .fitted()
                .lines("tables.csv", "x,"))
        .containsExactly("1020-01-01,A,,,1");
  }

  @Test
  void shouldFailWhatReadsATableOfTooManyUnitsAndNothingElse() {
    Study study =
        new Workspace(directory)
            .study(
                """
                study: s
                period: year
                from: 2000
                to: 2001
                units: [A, B]
                series: {x: {shape: unit, kind: sum}}
                models: {m: {estimator: ols, formula: x ~ 1}}\
                """)
            .study();
    Table.Builder huge = new Table.Builder();
    Table.Builder small = new Table.Builder();
    CellState one = new CellState();
    one.count(new CellEntry(0, new Cell("A", ""), 0, "", 1), 1);
    IntStream.rangeClosed(0, Table.MAX_UNITS)
        .forEach(unit -> huge.add(new Cell("u" + unit, ""), one));
    small.add(new Cell("A", ""), one);
    int first = study.from();
    Map<Integer, Table> tables =
        Map.of(first, Table.decode(huge.build().encode()), first + 1, small.build());
    TableCatalog catalog = new TableCatalog(study);
    tables.forEach((period, table) -> catalog.replace(study.series("x"), period, null, table));
    TableResolver resolver =
        new TableResolver(catalog, (series, period) -> tables.get(period), 1 << 20);
    for (Job job :
        Jobs.of(study).stream()
            .filter(job -> !job.kind().equals("undated") && !(job instanceof AuditJob))
            .toList()) {
      assertThat(job.run(job.gather(first, resolver)).failures())
          .singleElement()
          .asString()
          .contains("'x' has more than 1,000,000 units");
      assertThat(job.run(job.gather(first + 1, resolver)).failures()).isEmpty();
    }
  }
}
