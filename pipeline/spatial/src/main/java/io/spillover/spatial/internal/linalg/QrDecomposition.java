package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Columns as X = Q·R with orthonormal Q. Estimators work on Q, where the regressors' units and
 * distance from zero no longer matter. Columns are taken in order, without pivoting, so that a
 * dependent one can be expressed by those before it.
 *
 * @param columns those of Q
 * @param root R′
 */
public record QrDecomposition(List<double[]> columns, CholeskyFactor root) {
  /** Factors the columns; from a dependent one on, the factors are meaningless. */
  public static QrDecomposition of(List<double[]> columns) {
    List<double[]> orthonormal = new ArrayList<>();
    DMatrixRMaj root = new DMatrixRMaj(columns.size(), columns.size());
    for (int j = 0; j < columns.size(); j++) {
      Interrupts.check();
      double[] rest = columns.get(j).clone();
      double[] coordinates = Vectors.removeProjection(rest, orthonormal);
      System.arraycopy(coordinates, 0, root.data, root.getIndex(j, 0), j);
      double length = Vectors.norm(rest);
      root.set(j, j, length);
      orthonormal.add(Vectors.scaled(1 / length, rest));
    }
    return new QrDecomposition(orthonormal, new CholeskyFactor(root));
  }

  public int size() {
    return columns.size();
  }

  /** Returns Q′v. */
  public double[] coordinates(double[] v) {

    Interrupts.check();
    return columns.stream().mapToDouble(q -> Vectors.dot(q, v)).toArray();
  }

  /** The β with X·β = Q·coordinates. */
  public double[] coefficients(double[] coordinates) {
    return root.solveTransposed(coordinates);
  }

  /** The length of column j of X. */
  public double length(int j) {
    return Vectors.norm(leading(j, j + 1));
  }

  /** For each earlier column, the length that it contributes to the best match of column j. */
  public double[] contributions(int j) {
    return lengthsOf(coefficients(leading(j, j)));
  }

  /** The length of each β_k·x_k. */
  public double[] lengthsOf(double[] coefficients) {
    double[] lengths = new double[coefficients.length];
    Arrays.setAll(lengths, k -> Math.abs(coefficients[k]) * length(k));
    return lengths;
  }

  /**
   * The pivot R_jj, relative to the terms that cancelled to give it. It is 0 if column j depends on
   * earlier ones. Rounding in column j of Q is about 10⁻¹⁶ divided by this.
   */
  public double relativePivot(int j) {
    double cancelled = length(j) + Arrays.stream(contributions(j)).sum();
    return cancelled == 0 ? 0 : root.lower().get(j, j) / cancelled;
  }

  private double[] leading(int j, int count) {
    int from = root.lower().getIndex(j, 0);
    return Arrays.copyOfRange(root.lower().data, from, from + count);
  }
}
