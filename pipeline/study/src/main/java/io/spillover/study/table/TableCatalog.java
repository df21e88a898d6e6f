package io.spillover.study.table;

import static java.util.Objects.requireNonNull;

import io.spillover.study.Frequency;
import io.spillover.study.Ids;
import io.spillover.study.PeriodRange;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the stored tables without loading one: which exist, which units they name, and
 * each series' watermark. Series that the study lacks are ignored.
 */
public final class TableCatalog {
  /** The watermark of a series that has none yet. */
  public static final long NO_WATERMARK = Long.MIN_VALUE;

  private final Study study;
  private final List<Series> finest;

  /** By series and period. */
  private final Map<String, NavigableMap<Integer, Long>> recordCounts = new HashMap<>();

  private final Map<String, Long> declared = new HashMap<>();
  private final Map<String, Long> eventTimes = new HashMap<>();
  private final Map<String, Integer> tablesNaming = new HashMap<>();
  private @Nullable UnitSet named;
  private int firstPublishable = -PeriodRange.FOREVER;

  public TableCatalog(Study study) {
    this.study = study;
    study.series().keySet().forEach(name -> recordCounts.put(name, new TreeMap<>()));
    Collection<Series> all = study.series().values();
    finest =
        all.stream()
            .filter(
                series ->
                    all.stream()
                        .noneMatch(
                            other ->
                                other.dated()
                                    && other.frequency().compareTo(series.frequency()) < 0))
            .toList();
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
      recordCounts(series)
          .put(period, IntStream.range(0, after.values().length).mapToLong(after::records).sum());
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

  /** Takes a watermark that a producer or the clock has declared. It never goes back. */
  public void advance(Series series, long watermark) {
    declared.merge(series.name(), watermark, Math::max);
  }

  /** Takes the latest time that a record of the series has had. */
  public void advanceEventTime(Series series, long time) {
    eventTimes.merge(series.name(), time, Math::max);
  }

  /** Rules out results for earlier periods, whose data have been deleted. */
  public void publishFrom(int period) {
    firstPublishable = Math.max(firstPublishable, period);
  }

  /** The first period that can have results, if {@link #publishFrom} and not retention sets it. */
  public OptionalInt curtailedAt() {
    return firstPublishable > firstRetained()
        ? OptionalInt.of(firstPublishable)
        : OptionalInt.empty();
  }

  /**
   * The later of the declared watermark and the event time. The event time counts only up to the
   * end of the last period that has a current record, so a mistyped date is undone with its record.
   */
  public long watermark(Series series) {
    PeriodRange recorded = recorded(series);
    long eventTime =
        recorded.isEmpty()
            ? NO_WATERMARK
            : Math.min(
                eventTimes.getOrDefault(series.name(), NO_WATERMARK),
                series.frequency().end(recorded.last()) - 1);
    return Math.max(eventTime, declared.getOrDefault(series.name(), NO_WATERMARK));
  }

  /**
   * The period from which {@code retention} counts back: the latest of the study's that a watermark
   * has entered, and no later than the last that has a record.
   */
  public OptionalInt present() {
    long watermark = NO_WATERMARK;
    PeriodRange recorded = PeriodRange.EMPTY;
    for (Series series : finestSeries()) {
      long own = watermark(series);
      watermark = own == Long.MAX_VALUE ? watermark : Math.max(watermark, own);
      recorded = recorded.hull(series.frequency().served(study.frequency(), recorded(series)));
    }
    return watermark == NO_WATERMARK || recorded.isEmpty()
        ? OptionalInt.empty()
        : OptionalInt.of(Math.min(study.frequency().periodOf(watermark - 1), recorded.last()));
  }

  /** Those that set the present. A coarser series' watermark runs ahead of the study's periods. */
  public List<Series> finestSeries() {
    return finest;
  }

  private int firstRetained() {
    Integer retention = study.retention();
    OptionalInt present = retention == null ? OptionalInt.empty() : present();
    return retention == null || present.isEmpty()
        ? -PeriodRange.FOREVER
        : present.getAsInt() - retention + 1;
  }

  /** How many current records a table holds. */
  public long records(Series series, int period) {
    return recordCounts(series).getOrDefault(period, 0L);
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
        Math.max(
            Math.max(firstPublishable, firstRetained()), from == null ? recorded.first() : from),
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
    return recordCounts(series).navigableKeySet();
  }

  private NavigableMap<Integer, Long> recordCounts(Series series) {
    return requireNonNull(recordCounts.get(series.name()));
  }
}
