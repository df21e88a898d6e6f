package io.spillover.study.expression;

import io.spillover.study.Units;
import java.util.BitSet;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * What a computation for one period reads: for each series, and for the roster of units, the set of
 * offsets, where offset k is k periods earlier. Immutable.
 */
public final class Reach {
  private static final int MAX_OFFSET = 50_000;

  /** Only the roster of the period itself. */
  public static final Reach ROSTER = new Reach(new TreeMap<>(), only(0));

  private final SortedMap<String, BitSet> series;
  private final BitSet rosters;

  private Reach(SortedMap<String, BitSet> series, BitSet rosters) {
    this.series = series;
    this.rosters = rosters;
  }

  /** The period's own table of a series. */
  public static Reach of(String series) {
    return new Reach(new TreeMap<>(Map.of(series, only(0))), only(0));
  }

  /** The names of the series read, sorted. */
  public Set<String> series() {
    return Collections.unmodifiableSet(series.keySet());
  }

  /** The offsets at which a series is read, ascending. */
  public IntStream offsets(String name) {
    return series.getOrDefault(name, new BitSet()).stream();
  }

  public Reach and(Reach other) {
    SortedMap<String, BitSet> both = new TreeMap<>(series);
    other.series.forEach((name, offsets) -> both.merge(name, offsets, Reach::union));
    return new Reach(both, union(rosters, other.rosters));
  }

  /** What is read to compute this for each period from {@code nearest} to {@code farthest} back. */
  public Reach past(int nearest, int farthest) {
    if (rosters.length() + farthest > MAX_OFFSET) {
      throw new ExpressionError(
          "it looks back more than " + MAX_OFFSET + " periods; shorten its lags, sums or window");
    }
    return earlier(nearest, farthest).and(ROSTER);
  }

  /**
   * As {@link #past}, but for a result that needs nothing of its own period, not even the units.
   */
  public Reach earlier(int nearest, int farthest) {
    return map(offsets -> spread(offsets, nearest, farthest));
  }

  /** What the next period's value reads, counted from this one, which stands in for the next. */
  public Reach ahead() {
    return map(
        offsets -> {
          BitSet moved = new BitSet();
          offsets.stream().forEach(offset -> moved.set(Math.max(0, offset - 1)));
          return moved;
        });
  }

  private Reach map(UnaryOperator<BitSet> move) {
    SortedMap<String, BitSet> moved = new TreeMap<>();
    series.forEach((name, offsets) -> moved.put(name, move.apply(offsets)));
    return new Reach(moved, move.apply(rosters));
  }

  /** With any series that says which units exist read wherever a roster is. */
  public Reach under(Units units) {
    return units instanceof Units.Members members
        ? and(new Reach(new TreeMap<>(Map.of(members.series(), rosters)), rosters))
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
