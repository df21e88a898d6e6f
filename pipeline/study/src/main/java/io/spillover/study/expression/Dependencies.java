package io.spillover.study.expression;

import io.spillover.study.series.Units;
import java.util.BitSet;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * What a computation for one period reads: for each series, and for the set of units, the set of
 * offsets, where offset k is k periods earlier. Immutable.
 */
public final class Dependencies {
  private static final int MAX_OFFSET = 50_000;

  /** Only the period's own set of units. */
  public static final Dependencies UNITS = new Dependencies(new TreeMap<>(), only(0));

  private final SortedMap<String, BitSet> series;
  private final BitSet unitSets;
  private final boolean allEarlier;

  private Dependencies(SortedMap<String, BitSet> series, BitSet unitSets) {
    this(series, unitSets, false);
  }

  private Dependencies(SortedMap<String, BitSet> series, BitSet unitSets, boolean allEarlier) {
    this.allEarlier = allEarlier;
    this.series = series;
    this.unitSets = unitSets;
  }

  /** The period's own table of a series. */
  public static Dependencies of(String series) {
    return new Dependencies(new TreeMap<>(Map.of(series, only(0))), only(0));
  }

  /** The names of the series read, sorted. */
  public Set<String> series() {
    return Collections.unmodifiableSet(series.keySet());
  }

  /** The offsets at which a series is read, ascending. */
  public IntStream offsets(String name) {
    return series.getOrDefault(name, new BitSet()).stream();
  }

  /** Also reads every earlier table of its series that exists, and waits for none of those. */
  public Dependencies andAllEarlier() {
    return new Dependencies(series, unitSets, true);
  }

  public boolean readsAllEarlier() {
    return allEarlier;
  }

  public Dependencies and(Dependencies other) {
    SortedMap<String, BitSet> both = new TreeMap<>(series);
    other.series.forEach((name, offsets) -> both.merge(name, offsets, Dependencies::union));
    return new Dependencies(both, union(unitSets, other.unitSets), allEarlier || other.allEarlier);
  }

  /** What is read to compute this for each period from {@code nearest} to {@code farthest} back. */
  public Dependencies past(int nearest, int farthest) {
    if (unitSets.length() + farthest > MAX_OFFSET) {
      throw new ExpressionError(
          "it looks back more than " + MAX_OFFSET + " periods; shorten its lags, sums or window");
    }
    return earlier(nearest, farthest).and(UNITS);
  }

  /**
   * As {@link #past}, but for a result that needs nothing of its own period, not even the units.
   */
  public Dependencies earlier(int nearest, int farthest) {
    return map(offsets -> spread(offsets, nearest, farthest));
  }

  /**
   * What the next period's value reads, as offsets from this period. Where it would read the next
   * period itself, it reads this one.
   */
  public Dependencies ahead() {
    return map(
        offsets -> {
          BitSet moved = new BitSet();
          offsets.stream().forEach(offset -> moved.set(Math.max(0, offset - 1)));
          return moved;
        });
  }

  private Dependencies map(UnaryOperator<BitSet> move) {
    SortedMap<String, BitSet> moved = new TreeMap<>();
    series.forEach((name, offsets) -> moved.put(name, move.apply(offsets)));
    return new Dependencies(moved, move.apply(unitSets), allEarlier);
  }

  /** Adds the series that says which units exist, if any, at each offset whose units are read. */
  public Dependencies under(Units units) {
    return units instanceof Units.Members members
        ? and(new Dependencies(new TreeMap<>(Map.of(members.series(), unitSets)), unitSets))
        : this;
  }

  private static BitSet spread(BitSet offsets, int nearest, int farthest) {
    BitSet moved = new BitSet();
    offsets.stream().forEach(offset -> moved.set(offset + nearest, offset + farthest + 1));
    return moved;
  }

  private static BitSet union(BitSet a, BitSet b) {
    BitSet both = (BitSet) a.clone();
    both.or(b);
    return both;
  }

  private static BitSet only(int offset) {
    BitSet one = new BitSet();
    one.set(offset);
    return one;
  }
}
