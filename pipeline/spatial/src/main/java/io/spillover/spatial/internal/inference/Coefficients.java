package io.spillover.spatial.internal.inference;

import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Estimates with their covariance V, kept as a matrix square root: g′Vg as a sum of squares stays
 * accurate where the cells of V would cancel, as for a year and its square.
 *
 * @param root maps g to a vector whose squared length is g′Vg
 */
public record Coefficients(double[] values, UnaryOperator<double[]> root) {
  /** From coordinates in a basis, and the Cholesky factor of their information. */
  public static Coefficients of(
      QrDecomposition basis, double[] coordinates, CholeskyFactor information) {
    return new Coefficients(
        basis.coefficients(coordinates), g -> information.solve(basis.root().solve(g)));
  }

  /** The delta-method standard error of a function with this gradient, which is 0 past its end. */
  public double stdError(double[] gradient) {
    return Vectors.norm(root.apply(Arrays.copyOf(gradient, values.length)));
  }

  public double stdError(int term) {
    return stdError(unit(term));
  }

  double[] rootOf(int term) {
    return root.apply(unit(term));
  }

  /** The lower triangle of V by rows. */
  double[] covariance() {
    double[][] roots = new double[values.length][];
    Arrays.setAll(roots, this::rootOf);
    double[] packed = new double[values.length * (values.length + 1) / 2];
    int cell = 0;
    for (int j = 0; j < values.length; j++) {

      Interrupts.check();
      for (int k = 0; k <= j; k++) {
        packed[cell++] = Vectors.dot(roots[j], roots[k]);
      }
    }
    return packed;
  }

  private double[] unit(int term) {
    return Vectors.moved(new double[values.length], term, 1);
  }
}
