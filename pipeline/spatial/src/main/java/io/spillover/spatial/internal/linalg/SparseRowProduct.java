package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;

/**
 * One row of a matrix product at a time, so that the product need not be stored. If the right
 * factor is dense, rows are combined whole and every column counts as an entry.
 */
public final class SparseRowProduct {
  private final SparseMatrix left;
  private final SparseMatrix right;
  private final double[][] denseRows;
  private final int[] columns;
  private final double[] sums;
  private final byte[] present;
  private int count;

  public SparseRowProduct(SparseMatrix left, SparseMatrix right) {
    this.left = left;
    this.right = right;
    denseRows = AdjacencyGraph.of(right).dense() ? right.toDense().get2DData() : new double[0][];
    columns = new int[left.size() + 1];
    Arrays.setAll(columns, j -> j);
    sums = new double[left.size()];
    present = new byte[left.size()];
  }

  /** Moves to a row and returns its number of entries. */
  public int compute(int row) {
    Interrupts.check();
    for (int k = 0; k < count; k++) {
      sums[columns[k]] = 0;
      present[columns[k]] = 0;
    }
    count = denseRows.length > 0 ? combineDense(row) : combineSparse(row);
    return count;
  }

  private int combineDense(int row) {
    int first = left.start()[row];
    double[][] chosen = new double[left.start()[row + 1] - first][];
    double[] factors = new double[chosen.length];
    Arrays.setAll(chosen, k -> denseRows[left.column()[first + k]]);
    Arrays.setAll(factors, k -> -left.value()[first + k]);
    Kernels.subtract(sums, sums.length, chosen, factors, 0, chosen.length);
    return sums.length;
  }

  private int combineSparse(int row) {
    int[] start = right.start();
    int[] column = right.column();
    double[] value = right.value();
    int found = 0;
    for (int e = left.start()[row]; e < left.start()[row + 1]; e++) {
      int middle = left.column()[e];
      double factor = left.value()[e];
      for (int f = start[middle]; f < start[middle + 1]; f++) {
        int j = column[f];
        // Written either way and kept only if new: a branch here is mispredicted half of the time.
        columns[found] = j;
        found += 1 - present[j];
        present[j] = 1;
        sums[j] += factor * value[f];
      }
    }
    return found;
  }

  /** The column of the row's k-th entry; they come in no particular order. */
  public int column(int k) {
    return columns[k];
  }

  int[] columns() {
    return Arrays.copyOf(columns, count);
  }

  /** In the order of {@link #columns}. */
  double[] values() {
    double[] values = new double[count];
    for (int k = 0; k < count; k++) {
      values[k] = sums[columns[k]];
    }
    return values;
  }

  public double get(int column) {
    return sums[column];
  }
}
