package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** A lower triangular L, such as the Cholesky factor of a cross-product L·L′ = X′·diag(w)·X. */
public record CholeskyFactor(DMatrixRMaj lower) {
  /** Below this share of its diagonal cell, a Cholesky pivot has lost five digits. */
  private static final double SAFE_PIVOT = 1e-5;

  /** By Cholesky where that is accurate, else by the slower QR of the weighted columns. */
  public static CholeskyFactor ofCrossProduct(List<double[]> columns, double[] weights) {
    int p = columns.size();
    DMatrixRMaj cross = Vectors.gram(columns, (a, b) -> weightedDot(a, b, weights));
    DMatrixRMaj root = cross.copy();
    boolean safe = p == 0 || DecompositionFactory_DDRM.chol(p, true).decompose(root);
    for (int j = 0; j < p; j++) {
      safe &= root.get(j, j) * root.get(j, j) > SAFE_PIVOT * cross.get(j, j);
    }
    if (safe) {
      return new CholeskyFactor(root);
    }
    double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
    return QrDecomposition.of(columns.stream().map(x -> Vectors.product(x, roots)).toList()).root();
  }

  /**
   * The Cholesky factor of a symmetric matrix plus ridge·I; empty unless that is positive definite.
   */
  public static Optional<CholeskyFactor> cholesky(DMatrixRMaj matrix, double ridge) {
    DMatrixRMaj root = matrix.copy();
    for (int j = 0; j < root.numRows; j++) {
      root.add(j, j, ridge);
    }
    return DecompositionFactory_DDRM.chol(root.numRows, true).decompose(root)
        ? Optional.of(new CholeskyFactor(root))
        : Optional.empty();
  }

  /** The same, with the ridge raised until it suffices. */
  public static CholeskyFactor dampedCholesky(DMatrixRMaj matrix, double ridge) {
    return cholesky(matrix, ridge)
        .orElseGet(() -> dampedCholesky(matrix, Math.max(1e-3, 4 * ridge)));
  }

  /** Returns L⁻¹b. */
  public double[] solve(double[] b) {

    Interrupts.check();
    double[] x = b.clone();
    TriangularSolver_DDRM.solveL(lower.data, x, x.length);
    return x;
  }

  /** Returns (L·L′)⁻¹b. */
  public double[] solveNormalEquations(double[] b) {
    return solveTransposed(solve(b));
  }

  /** Returns the columns of X·L′⁻¹, whose rows are L⁻¹ times those of X. */
  public List<double[]> solveRows(List<double[]> columns) {
    List<double[]> solved = new ArrayList<>();
    for (int j = 0; j < columns.size(); j++) {
      Interrupts.check();
      double[] rest = columns.get(j).clone();
      for (int k = 0; k < j; k++) {
        Vectors.addScaled(rest, -lower.get(j, k), solved.get(k));
      }
      solved.add(Vectors.scaled(1 / lower.get(j, j), rest));
    }
    return solved;
  }

  /** Returns L′⁻¹b; a shorter b uses the leading block of L. */
  public double[] solveTransposed(double[] b) {

    Interrupts.check();
    double[] x = b.clone();
    for (int j = x.length - 1; j >= 0; j--) {
      x[j] /= lower.get(j, j);
      for (int k = 0; k < j; k++) {
        x[k] -= lower.get(j, k) * x[j];
      }
    }
    return x;
  }

  private static double weightedDot(double[] a, double[] b, double[] weights) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += weights[i] * a[i] * b[i];
    }
    return sum;
  }
}
