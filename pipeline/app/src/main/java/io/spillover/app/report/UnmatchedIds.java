package io.spillover.app.report;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.app.console.TextTable;
import io.spillover.app.files.series.UnmatchedUnits;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Lists the unit ids that match nothing, each with those that it may be meant for. */
final class UnmatchedIds {
  private static final int SHOWN = 200;

  private UnmatchedIds() {}

  static void print(BatchTables tables, Terminal terminal) {
    Stream.concat(tables.unrecoded().stream(), outsideTheStudy(tables).stream())
        .filter(unmatched -> !unmatched.ids().isEmpty())
        .forEach(unmatched -> terminal.print("\n" + describe(unmatched)));
  }

  /** Without {@code units}, the series that names the most ids stands for them. */
  private static List<UnmatchedUnits> outsideTheStudy(BatchTables tables) {
    Study study = tables.resolver().catalog().study();
    if (study.units() instanceof Units.Listed listed) {
      return against(tables, Set.copyOf(listed.ids()), "'units'");
    }
    Series reference =
        study.units() instanceof Units.Members members
            ? study.series(members.series())
            : Collections.max(
                study.series().values(),
                Comparator.comparingInt(series -> tables.ids(series).size()));
    return tables.ids(reference).isEmpty()
        ? List.of()
        : against(tables, tables.ids(reference), "series '" + reference.name() + "'");
  }

  private static List<UnmatchedUnits> against(BatchTables tables, Set<String> known, String among) {
    return tables.resolver().catalog().study().series().values().stream()
        .map(
            series -> {
              Set<String> own = tables.ids(series);
              return new UnmatchedUnits(
                  series.name(),
                  among,
                  own.stream().filter(id -> !known.contains(id)).sorted(Ids.ORDER).toList(),
                  known);
            })
        .toList();
  }

  private static String describe(UnmatchedUnits unmatched) {
    TextTable table = new TextTable("ll").row("id", "likely");
    unmatched.ids().stream()
        .limit(SHOWN)
        .forEach(id -> table.row(id, String.join(" or ", Ids.likely(id, unmatched.candidates()))));
    int more = unmatched.ids().size() - SHOWN;
    return "Series '%s' has %s with no match in %s:\n%s%s"
        .formatted(
            unmatched.series(),
            Words.count(unmatched.ids().size(), "id"),
            unmatched.among(),
            table.render(),
            more > 0 ? "\nand " + more + " more" : "");
  }
}
