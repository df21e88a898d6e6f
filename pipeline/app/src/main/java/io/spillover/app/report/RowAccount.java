package io.spillover.app.report;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.TextTable;
import io.spillover.app.files.series.RowCounts;
import io.spillover.study.series.Series;
import io.spillover.study.table.UnusedRecords;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Says what became of every row of each series' files. */
public final class RowAccount {
  private RowAccount() {}

  /** A table with a line for each series that has files; empty if none has. */
  public static String of(BatchTables tables) {
    TextTable table =
        new TextTable("lrrrrrr")
            .row("series", "rows", "used", "filtered", "replaced", "outside the units", "rejected");
    List<Series> read =
        tables.resolver().catalog().study().series().values().stream()
            .filter(series -> !tables.counts(series).equals(RowCounts.NONE))
            .toList();
    for (Series series : read) {
      RowCounts counts = tables.counts(series);
      UnusedRecords unused = UnusedRecords.of(tables.resolver(), series);
      table.row(
          Stream.concat(
                  Stream.of(series.name()),
                  LongStream.of(
                          counts.read() + counts.added(),
                          counts.current() - unused.outsideUnits() - unused.inGaps(),
                          counts.filtered() + unused.inGaps(),
                          counts.replaced(),
                          counts.unmatched() + counts.unplaced() + unused.outsideUnits(),
                          counts.rejected())
                      .mapToObj(count -> String.format(Locale.ROOT, "%,d", count)))
              .toArray(String[]::new));
    }
    return read.isEmpty() ? "" : table.render() + "\n";
  }
}
