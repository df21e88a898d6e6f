package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A square matrix in compressed rows, with columns ascending. Unlike {@link Weights} it may have a
 * diagonal and any signs. An entry that happens to be 0 is kept, so a pattern never depends on ρ.
 */
public record SparseMatrix(int[] start, int[] column, double[] value) {
  public static SparseMatrix identity(int size) {
    int[] start = IntStream.rangeClosed(0, size).toArray();
    return new SparseMatrix(start, Arrays.copyOf(start, size), Vectors.filled(size, 1));
  }

  public int size() {
    return start.length - 1;
  }

  public long bytes() {
    return 4L * start.length + 12L * column.length;
  }

  /** The position of an entry in {@link #value}; negative if it is outside the pattern. */
  public int find(int row, int col) {
    return Arrays.binarySearch(column, start[row], start[row + 1], col);
  }

  public SparseMatrix withValues(double[] replacement) {
    return new SparseMatrix(start, column, replacement);
  }

  public DMatrixRMaj toDense() {
    DMatrixRMaj dense = new DMatrixRMaj(size(), size());
    for (int i = 0; i < size(); i++) {
      for (int e = start[i]; e < start[i + 1]; e++) {
        dense.set(i, column[e], value[e]);
      }
    }
    return dense;
  }

  /** The diagonal of this·diag(d)·other, in which entries outside this pattern count as 0. */
  public double[] diagonalOfProduct(double[] d, SparseMatrix other) {
    double[] diagonal = new double[size()];
    for (int k = 0; k < diagonal.length; k++) {
      Interrupts.check();
      for (int e = other.start[k]; e < other.start[k + 1]; e++) {
        int cell = find(other.column[e], k);
        if (cell >= 0) {
          diagonal[other.column[e]] += value[cell] * d[k] * other.value[e];
        }
      }
    }
    return diagonal;
  }

  public double[] times(double[] x) {
    Interrupts.check();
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

  public double[] rowSums() {
    return times(Vectors.filled(size(), 1));
  }

  public SparseMatrix transpose() {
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
      Interrupts.check();
      for (int e = start[i]; e < start[i + 1]; e++) {
        int position = next[column[e]]++;
        rows[position] = i;
        values[position] = value[e];
      }
    }
    return new SparseMatrix(first, rows, values);
  }

  /** Returns I − ρ·this. */
  public SparseMatrix filter(double rho) {
    return identity(size()).plus(-rho, this);
  }

  public SparseMatrix plusTranspose() {
    return plus(1, transpose());
  }

  /** Returns this + factor·other, on the union of the two patterns. */
  public SparseMatrix plus(double factor, SparseMatrix other) {
    int[] first = new int[start.length];
    int[] columns = new int[column.length + other.column.length];
    double[] values = new double[columns.length];
    int count = 0;
    for (int i = 0; i < size(); i++) {

      Interrupts.check();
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
   * @throws FillInException if the product would not fit in memory
   */
  public SparseMatrix times(SparseMatrix other) {
    return unsortedProduct(other).transpose().transpose();
  }

  /** Its columns do not ascend until it is transposed, which is quicker than sorting them. */
  private SparseMatrix unsortedProduct(SparseMatrix other) {
    SparseRowProduct row = new SparseRowProduct(this, other);
    int[] first = new int[start.length];
    int[][] rowColumns = new int[size()][];
    double[][] rowValues = new double[size()][];
    for (int i = 0; i < size(); i++) {
      first[i + 1] = first[i] + row.compute(i);
      FillInException.check(4L * first[i + 1]);
      rowColumns[i] = row.columns();
      rowValues[i] = row.values();
    }
    int[] columns = new int[first[size()]];
    double[] values = new double[columns.length];
    for (int i = 0; i < size(); i++) {
      System.arraycopy(rowColumns[i], 0, columns, first[i], rowColumns[i].length);
      System.arraycopy(rowValues[i], 0, values, first[i], rowValues[i].length);
    }
    return new SparseMatrix(first, columns, values);
  }

  /** Returns this′·this, which is its own transpose. */
  public SparseMatrix gram() {
    return transpose().unsortedProduct(this).transpose();
  }
}
