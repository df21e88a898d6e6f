package io.spillover.spatial;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * A square matrix in compressed rows, with columns ascending. Unlike {@link Weights} it may have a
 * diagonal and any signs. An entry that happens to be 0 is kept, so a pattern never depends on ρ.
 */
record SparseMatrix(int[] start, int[] column, double[] value) {
  static SparseMatrix of(Weights weights) {
    int[] start = new int[weights.size() + 1];
    int[] column = new int[weights.links()];
    double[] value = new double[weights.links()];
    Arrays.setAll(start, weights::rowStart);
    Arrays.setAll(column, weights::column);
    Arrays.setAll(value, weights::weight);
    return new SparseMatrix(start, column, value);
  }

  static SparseMatrix identity(int size) {
    int[] start = new int[size + 1];
    Arrays.setAll(start, i -> i);
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return new SparseMatrix(start, Arrays.copyOf(start, size), ones);
  }

  /** Returns I − ρW. */
  static SparseMatrix filter(Weights weights, double rho) {
    return identity(weights.size()).plus(-rho, of(weights));
  }

  int size() {
    return start.length - 1;
  }

  long bytes() {
    return 4L * start.length + 12L * column.length;
  }

  /** The place of an entry in {@link #value}; negative if it is outside the pattern. */
  int find(int row, int col) {
    return Arrays.binarySearch(column, start[row], start[row + 1], col);
  }

  SparseMatrix withValues(double[] replacement) {
    return new SparseMatrix(start, column, replacement);
  }

  DMatrixRMaj toDense() {
    DMatrixRMaj dense = new DMatrixRMaj(size(), size());
    for (int i = 0; i < size(); i++) {
      for (int e = start[i]; e < start[i + 1]; e++) {
        dense.set(i, column[e], value[e]);
      }
    }
    return dense;
  }

  double[] diagonal() {
    double[] diagonal = new double[size()];
    Arrays.setAll(diagonal, i -> find(i, i) < 0 ? 0 : value[find(i, i)]);
    return diagonal;
  }

  double[] times(double[] x) {
    double[] product = new double[size()];
    for (int i = 0; i < product.length; i++) {
      double sum = 0;
      for (int e = start[i]; e < start[i + 1]; e++) {
        sum += value[e] * x[column[e]];
      }
      product[i] = sum;
    }
    return product;
  }

  SparseMatrix transpose() {
    int[] first = new int[start.length];
    for (int j : column) {
      first[j + 1]++;
    }
    for (int j = 0; j < size(); j++) {
      first[j + 1] += first[j];
    }
    int[] next = first.clone();
    int[] rows = new int[column.length];
    double[] values = new double[column.length];
    for (int i = 0; i < size(); i++) {
      for (int e = start[i]; e < start[i + 1]; e++) {
        int place = next[column[e]]++;
        rows[place] = i;
        values[place] = value[e];
      }
    }
    return new SparseMatrix(first, rows, values);
  }

  SparseMatrix plusTranspose() {
    return plus(1, transpose());
  }

  /** Returns this + factor·other, on the union of the two patterns. */
  SparseMatrix plus(double factor, SparseMatrix other) {
    int[] first = new int[start.length];
    int[] columns = new int[column.length + other.column.length];
    double[] values = new double[columns.length];
    int count = 0;
    for (int i = 0; i < size(); i++) {
      int mine = start[i];
      int theirs = other.start[i];
      while (mine < start[i + 1] || theirs < other.start[i + 1]) {
        int left = mine < start[i + 1] ? column[mine] : size();
        int right = theirs < other.start[i + 1] ? other.column[theirs] : size();
        columns[count] = Math.min(left, right);
        values[count++] =
            (left <= right ? value[mine++] : 0)
                + (right <= left ? factor * other.value[theirs++] : 0);
      }
      first[i + 1] = count;
    }
    return new SparseMatrix(first, Arrays.copyOf(columns, count), Arrays.copyOf(values, count));
  }

  /**
   * Returns this·other.
   *
   * @throws TooLargeException if the product would not fit in memory
   */
  SparseMatrix times(SparseMatrix other) {
    RowProduct row = new RowProduct(this, other);
    int[] first = new int[start.length];
    int[][] rowColumns = new int[size()][];
    double[][] rowValues = new double[size()][];
    for (int i = 0; i < size(); i++) {
      first[i + 1] = first[i] + row.compute(i);
      TooLargeException.check(4L * first[i + 1]);
      int[] sorted = row.sortedColumns();
      rowColumns[i] = sorted;
      rowValues[i] = new double[sorted.length];
      Arrays.setAll(rowValues[i], k -> row.get(sorted[k]));
    }
    int[] columns = new int[first[size()]];
    double[] values = new double[columns.length];
    for (int i = 0; i < size(); i++) {
      System.arraycopy(rowColumns[i], 0, columns, first[i], rowColumns[i].length);
      System.arraycopy(rowValues[i], 0, values, first[i], rowValues[i].length);
    }
    return new SparseMatrix(first, columns, values);
  }

  /** Returns this′·this. */
  SparseMatrix gram() {
    return transpose().times(this);
  }
}
