package io.spillover.study.table;

import static java.util.Objects.requireNonNull;

import io.spillover.study.Frequency;
import io.spillover.study.Ids;
import io.spillover.study.PeriodRange;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the stored tables without loading one: which exist, which units they name, and
 * each series' watermark. Series that the study lacks are ignored.
 */
public final class TableCatalog {
  /** The watermark of a series that has none yet. */
  public static final long NO_WATERMARK = Long.MIN_VALUE;

  private final Study study;
  private final Map<String, NavigableSet<Integer>> periods = new HashMap<>();
  private final Map<String, Long> watermarks = new HashMap<>();
  private final Map<String, Integer> tablesNaming = new HashMap<>();
  private @Nullable UnitSet named;
  private int firstPublishable = -PeriodRange.FOREVER;

  public TableCatalog(Study study) {
    this.study = study;
    study.series().keySet().forEach(name -> periods.put(name, new TreeSet<>()));
    if (study.units() instanceof Units.Listed listed) {
      named = new UnitSet(listed.ids());
    }
  }

  public Study study() {
    return study;
  }

  /**
   * Notes that a table was replaced; null stands for no table.
   *
   * @return whether that changed which units exist in every period
   */
  public boolean replace(Series series, int period, @Nullable Table before, @Nullable Table after) {
    boolean unitsChanged = false;
    if (after == null) {
      periods(series).remove(period);
    } else {
      periods(series).add(period);
      for (String unit : after.rows().units()) {
        unitsChanged |= tablesNaming.merge(unit, 1, Integer::sum) == 1;
      }
    }
    if (before != null) {
      for (String unit : before.rows().units()) {
        unitsChanged |=
            tablesNaming.computeIfPresent(unit, (same, count) -> count == 1 ? null : count - 1)
                == null;
      }
    }
    if (unitsChanged && study.units() instanceof Units.Named) {
      named = null;
      return true;
    }
    return false;
  }

  public void advance(Series series, long watermark) {
    watermarks.merge(series.name(), watermark, Math::max);
    firstRetained(study, series, watermark).ifPresent(this::publishFrom);
  }

  /**
   * The first period that {@code retention} leaves, given one series' watermark. A coarser series
   * has a say only if all dated ones are coarser, since its watermark runs ahead of the study's
   * periods.
   */
  public static OptionalInt firstRetained(Study study, Series series, long watermark) {
    Integer retention = study.retention();
    if (retention == null
        || watermark == NO_WATERMARK
        || watermark == Long.MAX_VALUE
        || study.series().values().stream()
            .anyMatch(
                other -> other.dated() && other.frequency().compareTo(series.frequency()) < 0)) {
      return OptionalInt.empty();
    }
    return OptionalInt.of(study.frequency().periodOf(watermark - 1) - retention + 1);
  }

  /** Rules out results for earlier periods; says whether that is news. */
  public boolean publishFrom(int period) {
    boolean later = period > firstPublishable;
    firstPublishable = Math.max(firstPublishable, period);
    return later;
  }

  public long watermark(Series series) {
    return watermarks.getOrDefault(series.name(), NO_WATERMARK);
  }

  /** Whether the watermark has passed the end of one of the series' periods, and the grace. */
  public boolean isFinal(Series series, int period) {
    return watermark(series) >= finalAt(series, period);
  }

  /** The watermark at which one of a series' periods turns final; the largest long is complete. */
  public long finalAt(Series series, int period) {
    return period == Table.EVERY_PERIOD || series.frequency() == Frequency.ALL
        ? Long.MAX_VALUE
        : series.frequency().end(period) + study.grace().toMillis();
  }

  public boolean has(Series series, int period) {
    return periods(series).contains(period);
  }

  /** The periods that have dated records. */
  public NavigableSet<Integer> datedPeriods(Series series) {
    return periods(series).tailSet(Table.EVERY_PERIOD, false);
  }

  /** From the series' first to its last period with dated records. */
  public PeriodRange recorded(Series series) {
    NavigableSet<Integer> dated = datedPeriods(series);
    return dated.isEmpty() ? PeriodRange.EMPTY : new PeriodRange(dated.first(), dated.last());
  }

  /** The study's periods for which results are published. */
  public PeriodRange published() {
    if (study.frequency() == Frequency.ALL) {
      return PeriodRange.of(0);
    }
    PeriodRange recorded = PeriodRange.EMPTY;
    for (Series series : study.series().values()) {
      recorded = recorded.hull(series.frequency().served(study.frequency(), recorded(series)));
    }
    Integer from = study.from();
    Integer to = study.to();
    if (recorded.isEmpty() && (from == null || to == null)) {
      return PeriodRange.EMPTY;
    }
    return new PeriodRange(
        Math.max(firstPublishable, from == null ? recorded.first() : from),
        to == null ? recorded.last() : to);
  }

  /** Every unit that a current record names. */
  public Set<String> namedUnits() {
    return Collections.unmodifiableSet(tablesNaming.keySet());
  }

  /** The units of every period, or null if a series says which exist. */
  public @Nullable UnitSet fixedUnits() {
    if (named == null && study.units() instanceof Units.Named) {
      named = new UnitSet(tablesNaming.keySet().stream().sorted(Ids.ORDER).toList());
    }
    return named;
  }

  private NavigableSet<Integer> periods(Series series) {
    return requireNonNull(periods.get(series.name()));
  }
}
