package io.spillover.study.table;

import io.spillover.study.Frequency;
import io.spillover.study.series.Series;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the table that stands for a series in a period, and keeps recent ones within a budget of
 * heap. For one thread; the tables that it hands out may go to any.
 */
public final class TableResolver {
  /** Where the tables of records are kept. */
  public interface Loader {
    /** A table that the catalog lists. */
    Table load(Series series, int period);
  }

  /** {@code folded} marks a level's state as of a period, not that period's own records. */
  private record Key(String series, int period, boolean folded) {}

  private static final Table NO_CELLS = new Table.Builder().build();

  private final TableCatalog catalog;
  private final Loader loader;
  private final long budget;
  private final Map<Key, Table> cache = new LinkedHashMap<>(16, 0.75f, true);
  private final Set<Key> read = new HashSet<>();
  private long held;

  public TableResolver(TableCatalog catalog, Loader loader, long budgetBytes) {
    this.catalog = catalog;
    this.loader = loader;
    this.budget = budgetBytes;
  }

  public TableCatalog catalog() {
    return catalog;
  }

  /**
   * The first of: the period's own cells, a carried table, and no cells where that means zeros;
   * each over any records that hold in every period. Null if there is none.
   */
  public @Nullable Table resolve(Series series, int period) {
    if (series.isGap(period)) {
      return NO_CELLS;
    }
    Table dated = recorded(series, period);
    Integer earlier = catalog.datedPeriods(series).lower(period);
    if (dated == null && earlier != null && period - earlier <= series.carry()) {
      dated = recorded(series, earlier);
    }
    Table undated = own(series, Table.EVERY_PERIOD);
    if (undated != null) {
      return dated == null
          ? undated
          : dated.over(undated, (base, own) -> series.kind() == Series.Kind.SUM ? base + own : own);
    }
    // In a cross-section, a file that is complete and has no rows says that all is zero.
    boolean begun = earlier != null || series.frequency() == Frequency.ALL;
    if (dated == null
        && series.absentIsZero()
        && begun
        && series.frequency().start(period) < catalog.watermark(series)) {
      return NO_CELLS;
    }
    return dated;
  }

  /** The cells that hold a record or a level, or null if none does. In a gap they are missing. */
  public @Nullable Table recorded(Series series, int period) {
    Table table =
        series.kind() == Series.Kind.LEVEL && period != Table.EVERY_PERIOD
            ? level(series, period)
            : own(series, period);
    return table != null && series.isGap(period) ? table.map(value -> Double.NaN) : table;
  }

  /** The cells that hold one of the period's own records, or null if none does. */
  public @Nullable Table own(Series series, int period) {
    if (!catalog.has(series, period)) {
      return null;
    }
    Key key = new Key(series.name(), period, false);
    read.add(key);
    Table table = cache.get(key);
    return table != null ? table : addToCache(key, readable(series, loader.load(series, period)));
  }

  /** To be called when a stored table has changed. */
  public void evict(Series series, int period) {
    evict(
        key ->
            key.series().equals(series.name())
                && (key.folded() ? key.period() >= period : key.period() == period));
  }

  /**
   * Drops the tables not read since the last call. Levels stay, since they are costly to accumulate
   * again.
   */
  public void evictUnread() {
    evict(key -> !key.folded() && !read.contains(key));
    read.clear();
  }

  private void evict(Predicate<Key> stale) {
    cache
        .entrySet()
        .removeIf(
            entry -> {
              boolean gone = stale.test(entry.getKey());
              held -= gone ? entry.getValue().bytes() : 0;
              return gone;
            });
  }

  /** A sum of missing records alone is like an absent cell; one that overflows is missing. */
  private static Table readable(Series series, Table stored) {
    if (series.kind() != Series.Kind.SUM) {
      return stored;
    }
    return stored.map(
        sum ->
            Double.isNaN(sum) ? series.absentValue() : Double.isInfinite(sum) ? Double.NaN : sum);
  }

  /** Accumulates a level forward from the latest state that is cached. */
  private @Nullable Table level(Series series, int period) {
    Deque<Integer> unfolded = new ArrayDeque<>();
    Table state = null;
    for (int changed : catalog.datedPeriods(series).headSet(period, true).descendingSet()) {
      state = cache.get(new Key(series.name(), changed, true));
      if (state != null) {
        break;
      }
      unfolded.push(changed);
    }
    for (int changed : unfolded) {
      Table own = loader.load(series, changed);
      state =
          addToCache(
              new Key(series.name(), changed, true),
              state == null ? own : own.over(state, (before, now) -> now));
    }
    return state;
  }

  private Table addToCache(Key key, Table table) {
    Iterator<Table> oldest = cache.values().iterator();
    while (held + table.bytes() > budget && oldest.hasNext()) {
      held -= oldest.next().bytes();
      oldest.remove();
    }
    cache.put(key, table);
    held += table.bytes();
    return table;
  }
}
