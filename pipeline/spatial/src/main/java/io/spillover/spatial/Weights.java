package io.spillover.spatial;

import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A spatial weights matrix W: an immutable square matrix of positive link weights with an empty
 * diagonal, in compressed rows. The links of row i are those from {@code rowStart(i)} up to {@code
 * rowStart(i + 1)}, by column.
 */
public final class Weights {
  static {
    // The estimators work on the arrays themselves, which the API does not hand out.
    WeightMatrices.grantAccess(Weights::new, weights -> weights.matrix);
  }

  private final SparseMatrix matrix;

  private Weights(SparseMatrix matrix) {
    this.matrix = matrix;
  }

  /**
   * Builds weights from cells in any order. Zeros and the diagonal are left out.
   *
   * @param size the number of units
   * @param rows the row of each cell, from 0
   * @param columns the column of each cell, from 0
   * @param values the weight of each cell
   * @throws IllegalArgumentException if a cell is outside the matrix, negative, not finite or given
   *     twice
   */
  public static Weights of(int size, int[] rows, int[] columns, double[] values) {
    return WeightMatrices.ofCells(size, rows, columns, values);
  }

  /** The number of rows, and of columns. */
  public int size() {
    return matrix.size();
  }

  /** The number of cells above zero. */
  public int links() {
    return matrix.column().length;
  }

  /** The number of the first link in a row; for {@link #size}, the number of links. */
  public int rowStart(int row) {
    return matrix.start()[row];
  }

  /** The row to which a link leads. */
  public int column(int link) {
    return matrix.column()[link];
  }

  /** A link's weight. */
  public double weight(int link) {
    return matrix.value()[link];
  }

  /** Returns W·x. */
  public double[] times(double[] x) {
    return matrix.times(x);
  }

  /**
   * The links among the given rows, which must ascend, renumbered from 0.
   *
   * @throws IllegalArgumentException if the rows do not ascend
   */
  public Weights among(int[] kept) {
    for (int i = 1; i < kept.length; i++) {
      if (kept[i] <= kept[i - 1]) {
        throw new IllegalArgumentException("row " + kept[i] + " follows a later one; sort them");
      }
    }
    int[] position = new int[size()];
    Arrays.fill(position, -1);
    return WeightMatrices.submatrix(this, kept, position);
  }

  /** Weights are equal when they have the same size and the same cells, bit for bit. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Weights that
        && Arrays.equals(matrix.start(), that.matrix.start())
        && Arrays.equals(matrix.column(), that.matrix.column())
        && Arrays.equals(matrix.value(), that.matrix.value());
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(matrix.column()) + Arrays.hashCode(matrix.value());
  }
}
