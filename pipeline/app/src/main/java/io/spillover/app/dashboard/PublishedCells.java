package io.spillover.app.dashboard;

import io.spillover.app.copies.ResultStore;
import io.spillover.streams.Topic;
import io.spillover.study.Frequency;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads the published tables and lags of units, and says where a cell that they lack stands for 0.
 */
final class PublishedCells {
  private final Study study;
  private final OutputView view;
  private final @Nullable Set<String> listed;

  PublishedCells(Study study, OutputView view) {
    this.study = study;
    this.view = view;
    listed = study.units() instanceof Units.Listed units ? new LinkedHashSet<>(units.ids()) : null;
  }

  /** By unit, a result's cells if it is published; with {@code only}, at least that unit's. */
  Optional<Map<String, Double>> of(
      ResultKind kind, String name, String period, @Nullable String only) {
    return view.results()
        .excerpt(new ResultStore.Name(Topic.of(kind), name), period, null, only)
        .map(
            excerpt -> {
              Map<String, Double> cells = new HashMap<>();
              for (ResultTable.Part part : excerpt.table().parts()) {
                for (int row = 0; row < part.size(); row++) {
                  cells.put(part.keys().get(0).get(row), part.values().get(0)[row]);
                }
              }
              return cells;
            });
  }

  /** The units that existed in a period of a series, and none in a gap; null stands for all. */
  @Nullable Set<String> existing(Series series, String period) {
    OptionalInt dated =
        series.frequency() == Frequency.ALL
            ? OptionalInt.empty()
            : series.frequency().parse(period);
    if (dated.isPresent() && series.isGap(dated.getAsInt())) {
      return Set.of();
    }
    if (study.units() instanceof Units.Members members) {
      return members(study.series(members.series()), series.frequency(), dated);
    }
    return listed;
  }

  /** The value of a unit that a period's table lacks; NaN is missing. */
  ToDoubleFunction<String> absent(Series series, String period) {
    Set<String> existing = series.absentIsZero() ? existing(series, period) : Set.of();
    return unit -> (existing == null ? view.units() : existing).contains(unit) ? 0 : Double.NaN;
  }

  /**
   * Whether a period without a table is one without events, as the pipeline takes it to be. One
   * that lies outside the published ones may be beyond the study's range, and so does not count.
   */
  boolean isEventless(Series series, int period) {
    NavigableSet<String> published = dated(series);
    String label = series.frequency().label(period);
    return series.absentIsZero()
        && series.carry() == 0
        && published.lower(label) != null
        && published.higher(label) != null
        && series.frequency().start(period)
            < view.watermarks().getOrDefault(series.name(), Long.MIN_VALUE);
  }

  /** The periods in which a series has a table of its own. */
  NavigableSet<String> dated(Series series) {
    NavigableSet<String> periods =
        view.results().published(new ResultStore.Name(Topic.of(ResultKind.TABLES), series.name()));
    periods.remove(Frequency.ALL.label(0));
    return periods;
  }

  /** As the pipeline resolves them: the period's table or a carried one, over any undated one. */
  private Set<String> members(Series members, Frequency of, OptionalInt period) {
    Map<String, Double> cells =
        of(ResultKind.TABLES, members.name(), Frequency.ALL.label(0), null).orElseGet(HashMap::new);
    if (period.isPresent() && members.frequency() != Frequency.ALL) {
      Frequency frequency = members.frequency();
      int serving = frequency.serving(of, period.getAsInt());
      String latest = dated(members).floor(frequency.label(serving));
      if (latest != null
          && frequency.parse(latest).stream().anyMatch(own -> serving - own <= members.carry())) {
        of(ResultKind.TABLES, members.name(), latest, null).ifPresent(cells::putAll);
      }
    }
    cells.values().removeIf(value -> value == 0 || value.isNaN());
    return new TreeSet<>(cells.keySet());
  }
}
