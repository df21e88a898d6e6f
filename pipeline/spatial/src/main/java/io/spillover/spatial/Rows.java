package io.spillover.spatial;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What each row of a column of numbers is about: a unit, or a pair of units. */
public final class Rows {
  private final List<String> units;
  private final int[] source;
  private final int @Nullable [] target;

  private Rows(List<String> units, int[] source, int @Nullable [] target) {
    this.units = units;
    this.source = source;
    this.target = target;
  }

  /** One row for each unit, in order. */
  public static Rows ofUnits(List<String> units) {
    return new Rows(units, IntStream.range(0, units.size()).toArray(), null);
  }

  /**
   * One row for each dyad.
   *
   * @param units the ids of the units
   * @param source the position in {@code units} of each dyad's source
   * @param target the position of each dyad's target
   * @throws IllegalArgumentException if there are not as many sources as targets
   */
  public static Rows ofDyads(List<String> units, int[] source, int[] target) {
    if (source.length != target.length) {
      throw new IllegalArgumentException(
          source.length + " sources but " + target.length + " targets; give one of each per row");
    }
    return new Rows(units, source, target);
  }

  /** The ids of the units. */
  public List<String> units() {
    return units;
  }

  /** The number of rows. */
  public int size() {
    return source.length;
  }

  /** Whether the rows are dyads, and not units. */
  public boolean dyadic() {
    return target != null;
  }

  /** The position in {@link #units} of the row's unit, or of its dyad's source. */
  public int source(int row) {
    return source[row];
  }

  /** The position in {@link #units} of the dyad's target; for a unit's row, of the unit. */
  public int target(int row) {
    return target == null ? source[row] : target[row];
  }

  /** The given rows, in the given order, over the same units. */
  public Rows select(int[] rows) {
    return new Rows(
        units,
        IntStream.of(rows).map(this::source).toArray(),
        dyadic() ? IntStream.of(rows).map(this::target).toArray() : null);
  }

  /** The row as a message names it: {@code FRN} or {@code FRN→GMY}. */
  public String label(int row) {
    return units.get(source(row)) + (dyadic() ? "→" + units.get(target(row)) : "");
  }
}
