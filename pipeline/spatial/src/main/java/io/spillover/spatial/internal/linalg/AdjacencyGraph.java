package io.spillover.spatial.internal.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The pattern of a structurally symmetric matrix; equal patterns are equal graphs. */
public record AdjacencyGraph(int[] start, int[] neighbour) {
  public static AdjacencyGraph of(SparseMatrix symmetric) {
    return new AdjacencyGraph(symmetric.start(), symmetric.column());
  }

  public int size() {
    return start.length - 1;
  }

  /** Whether a quarter of all pairs are linked, when no ordering can save much. */
  public boolean dense() {
    return 4L * neighbour.length > (long) size() * size();
  }

  public long bytes() {
    return 4L * (start.length + neighbour.length);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AdjacencyGraph graph
        && Arrays.equals(start, graph.start)
        && Arrays.equals(neighbour, graph.neighbour);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(start) + Arrays.hashCode(neighbour);
  }
}
