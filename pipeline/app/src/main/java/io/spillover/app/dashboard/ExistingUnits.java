package io.spillover.app.dashboard;

import io.spillover.streams.Topic;
import io.spillover.study.Frequency;
import io.spillover.study.result.ResultKind;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Says for which units a cell without a record stands for 0, from the study and what is published.
 */
final class ExistingUnits {
  private ExistingUnits() {}

  /** Those that existed in a period of a series, and none in a gap; null stands for every unit. */
  static @Nullable Set<String> in(Study study, ResultStore results, Series series, String period) {
    OptionalInt dated =
        series.frequency() == Frequency.ALL
            ? OptionalInt.empty()
            : series.frequency().parse(period);
    if (dated.isPresent() && series.isGap(dated.getAsInt())) {
      return Set.of();
    }
    if (study.units() instanceof Units.Members members) {
      return members(results, study.series(members.series()), series.frequency(), dated);
    }
    return study.units() instanceof Units.Listed listed ? new LinkedHashSet<>(listed.ids()) : null;
  }

  /** As the pipeline resolves them: the period's table or a carried one, over any undated one. */
  private static Set<String> members(
      ResultStore results, Series members, Frequency of, OptionalInt period) {
    Map<String, Double> cells =
        PublishedValues.cells(results, ResultKind.TABLES, members.name(), Frequency.ALL.label(0));
    if (period.isPresent() && members.frequency() != Frequency.ALL) {
      Frequency frequency = members.frequency();
      int last = frequency.serving(of, period.getAsInt());
      results.revisions(new ResultStore.Name(Topic.of(ResultKind.TABLES), members.name())).stream()
          .flatMapToInt(published -> frequency.parse(published.period()).stream())
          .filter(own -> own <= last && last - own <= members.carry())
          .max()
          .ifPresent(
              own ->
                  cells.putAll(
                      PublishedValues.cells(
                          results, ResultKind.TABLES, members.name(), frequency.label(own))));
    }
    cells.values().removeIf(value -> value == 0 || value.isNaN());
    return new TreeSet<>(cells.keySet());
  }
}
