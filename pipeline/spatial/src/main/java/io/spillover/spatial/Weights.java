package io.spillover.spatial;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable square matrix of positive link weights with an empty diagonal, in compressed rows.
 * The links of row i are those from {@code rowStart(i)} up to {@code rowStart(i + 1)}, by column.
 */
public final class Weights {
  private final int[] rowStart;
  private final int[] column;
  private final double[] weight;

  Weights(int[] rowStart, int[] column, double[] weight) {
    this.rowStart = rowStart;
    this.column = column;
    this.weight = weight;
  }

  /**
   * Builds weights from cells in any order. Zeros and the diagonal are left out.
   *
   * @throws IllegalArgumentException if a cell is outside the matrix, negative, not finite or given
   *     twice
   */
  public static Weights of(int size, int[] rows, int[] columns, double[] values) {
    int[] start = new int[size + 1];
    for (int k = 0; k < values.length; k++) {
      if (Math.min(rows[k], columns[k]) < 0 || Math.max(rows[k], columns[k]) >= size) {
        throw badCell(rows[k], columns[k], "is outside a matrix of size " + size);
      }
      if (values[k] < 0 || !Double.isFinite(values[k])) {
        throw badCell(rows[k], columns[k], "is " + values[k] + "; give a finite weight, 0 or more");
      }
      if (values[k] > 0 && rows[k] != columns[k]) {
        start[rows[k] + 1]++;
      }
    }
    Arrays.parallelPrefix(start, Integer::sum);
    // A link is its column and its place in the input, packed so that a row sorts as longs.
    long[] links = new long[start[size]];
    int[] next = Arrays.copyOf(start, size);
    for (int k = 0; k < values.length; k++) {
      if (values[k] > 0 && rows[k] != columns[k]) {
        links[next[rows[k]]++] = (long) columns[k] << 32 | k;
      }
    }
    int[] column = new int[links.length];
    double[] weight = new double[links.length];
    for (int i = 0; i < size; i++) {

      Interrupts.check();
      Arrays.sort(links, start[i], start[i + 1]);
      for (int k = start[i]; k < start[i + 1]; k++) {
        column[k] = (int) (links[k] >>> 32);
        weight[k] = values[(int) links[k]];
        if (k > start[i] && column[k] == column[k - 1]) {
          throw badCell(i, column[k], "is given twice; give each cell once");
        }
      }
    }
    return new Weights(start, column, weight);
  }

  private static IllegalArgumentException badCell(int row, int column, String problem) {
    return new IllegalArgumentException("weight (" + row + ", " + column + ") " + problem);
  }

  static Weights blockDiagonal(List<Weights> blocks) {
    if (blocks.size() == 1) {
      return blocks.get(0);
    }
    int[] start = new int[blocks.stream().mapToInt(Weights::size).sum() + 1];
    int[] column = new int[blocks.stream().mapToInt(Weights::links).sum()];
    double[] weight = new double[column.length];
    int offset = 0;
    for (Weights block : blocks) {
      int first = start[offset];
      for (int k = 0; k < block.links(); k++) {
        column[first + k] = offset + block.column[k];
        weight[first + k] = block.weight[k];
      }
      for (int i = 1; i <= block.size(); i++) {
        start[offset + i] = first + block.rowStart[i];
      }
      offset += block.size();
    }
    return new Weights(start, column, weight);
  }

  /** The number of rows, and of columns. */
  public int size() {
    return rowStart.length - 1;
  }

  /** The number of cells above zero. */
  public int links() {
    return column.length;
  }

  /** The number of the first link in a row; for {@link #size}, the number of links. */
  public int rowStart(int row) {
    return rowStart[row];
  }

  /** The row to which a link leads. */
  public int column(int link) {
    return column[link];
  }

  /** A link's weight. */
  public double weight(int link) {
    return weight[link];
  }

  /** Returns W·x. */
  public double[] times(double[] x) {
    return matrix().times(x);
  }

  Weights transpose() {
    SparseMatrix swapped = matrix().transpose();
    return new Weights(swapped.start(), swapped.column(), swapped.value());
  }

  /** The same arrays, which nothing may change. */
  SparseMatrix matrix() {
    return new SparseMatrix(rowStart, column, weight);
  }

  /** The links among the given rows, which must ascend, renumbered from 0. */
  public Weights among(int[] kept) {
    int[] position = new int[size()];
    Arrays.fill(position, -1);
    for (int i = 0; i < kept.length; i++) {
      if (i > 0 && kept[i] <= kept[i - 1]) {
        throw new IllegalArgumentException("row " + kept[i] + " follows a later one; sort them");
      }
      position[kept[i]] = i;
    }
    int[] start = new int[kept.length + 1];
    int[] keptColumn = new int[links()];
    double[] keptWeight = new double[links()];
    int count = 0;
    for (int i = 0; i < kept.length; i++) {
      for (int k = rowStart[kept[i]]; k < rowStart[kept[i] + 1]; k++) {
        if (position[column[k]] >= 0) {
          keptColumn[count] = position[column[k]];
          keptWeight[count++] = weight[k];
        }
      }
      start[i + 1] = count;
    }
    return new Weights(start, Arrays.copyOf(keptColumn, count), Arrays.copyOf(keptWeight, count));
  }

  /** Weights are equal when they have the same size and the same cells, bit for bit. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Weights that
        && Arrays.equals(rowStart, that.rowStart)
        && Arrays.equals(column, that.column)
        && Arrays.equals(weight, that.weight);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(column) + Arrays.hashCode(weight);
  }

  /** The same links with other weights. */
  Weights withWeights(double[] replacement) {
    return new Weights(rowStart, column, replacement);
  }
}
