package io.spillover.spatial;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The pattern of a structurally symmetric matrix; equal patterns are equal graphs. */
record Adjacency(int[] start, int[] neighbour) {
  static Adjacency of(SparseMatrix symmetric) {
    return new Adjacency(symmetric.start(), symmetric.column());
  }

  int size() {
    return start.length - 1;
  }

  /** Whether a quarter of all pairs are linked, when no ordering can save much. */
  boolean dense() {
    return 4L * neighbour.length > (long) size() * size();
  }

  long bytes() {
    return 4L * (start.length + neighbour.length);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Adjacency graph
        && Arrays.equals(start, graph.start)
        && Arrays.equals(neighbour, graph.neighbour);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(start) + Arrays.hashCode(neighbour);
  }
}
