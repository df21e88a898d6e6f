package io.spillover.spatial;

import java.util.Arrays;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * A minimum-degree order for factoring a matrix with the pattern of I + W + W′.
 *
 * @param unit the unit eliminated at each step
 * @param step the step at which each unit is eliminated
 * @param later for each step, the later steps in its row of the upper factor
 */
record EliminationOrder(int[] unit, int[] step, int[][] later) {
  /** Cells of one factor; both together then take some 300 MB. */
  private static final long MAX_CELLS = 12_000_000;

  /** Multiplications in one factorisation; some seconds' worth. */
  private static final long MAX_WORK = 6_000_000_000L;

  /** The order, or nothing if the factors would fill in too much to be worth computing. */
  static Optional<EliminationOrder> of(Weights weights) {
    int n = weights.size();
    Weights reverse = weights.transpose();
    int[][] adjacent = new int[n][];
    int[] scratch = new int[n];
    PriorityQueue<Long> queue = new PriorityQueue<>();
    for (int i = 0; i < n; i++) {
      adjacent[i] = union(columns(weights, i), columns(reverse, i), i, i, scratch);
      queue.add(priority(adjacent, i));
    }
    int[] unit = new int[n];
    int[] step = new int[n];
    Arrays.fill(step, -1);
    long cells = 0;
    long work = 0;
    int done = 0;
    while (done < n) {
      long entry = queue.remove();
      int pivot = (int) entry;
      if (step[pivot] >= 0 || entry != priority(adjacent, pivot)) {
        continue;
      }
      Interrupts.check();
      int[] clique = adjacent[pivot];
      long degree = clique.length;
      cells += degree;
      work += degree * degree;
      // Every remaining unit has at least this degree, and the clique alone costs degree³/3.
      if (cells + degree * (n - done) / 2 > MAX_CELLS
          || work + degree * degree * degree / 3 > MAX_WORK) {
        return Optional.empty();
      }
      step[pivot] = done;
      unit[done++] = pivot;
      for (int neighbour : clique) {
        adjacent[neighbour] = union(adjacent[neighbour], clique, neighbour, pivot, scratch);
        queue.add(priority(adjacent, neighbour));
      }
    }
    int[][] later = new int[n][];
    Arrays.setAll(later, k -> IntStream.of(adjacent[unit[k]]).map(i -> step[i]).sorted().toArray());
    return Optional.of(new EliminationOrder(unit, step, later));
  }

  private static long priority(int[][] adjacent, int unit) {
    return (long) adjacent[unit].length << 32 | unit;
  }

  private static int[] columns(Weights weights, int row) {
    return IntStream.range(weights.rowStart(row), weights.rowStart(row + 1))
        .map(weights::column)
        .toArray();
  }

  /** Merges two ascending sets, leaving out {@code self} and {@code pivot}. */
  private static int[] union(int[] a, int[] b, int self, int pivot, int[] scratch) {
    int count = 0;
    int i = 0;
    int j = 0;
    while (i < a.length || j < b.length) {
      int left = i < a.length ? a[i] : Integer.MAX_VALUE;
      int right = j < b.length ? b[j] : Integer.MAX_VALUE;
      int next = Math.min(left, right);
      i += left == next ? 1 : 0;
      j += right == next ? 1 : 0;
      if (next != self && next != pivot) {
        scratch[count++] = next;
      }
    }
    return Arrays.copyOf(scratch, count);
  }
}
