package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.Optional;

/** Van der Vorst's biconjugate gradient stabilised method, for well-conditioned sparse systems. */
public final class BiCgStab {
  private static final double TOLERANCE = 1e-9;
  private static final int MAX_ITERATIONS = 150;

  private BiCgStab() {}

  /** Returns A⁻¹b; empty if the iteration breaks down or is slow. */
  public static Optional<double[]> solve(SparseMatrix a, double[] b) {
    int n = b.length;
    double goal = TOLERANCE * Vectors.norm(b);
    double[] x = new double[n];
    double[] residual = b.clone();
    double[] direction = b.clone();
    // Any vector that is not orthogonal to the residuals serves; b itself often is, when sparse.
    double[] shadow = new double[n];
    Arrays.setAll(shadow, i -> b[i] + goal / TOLERANCE / n * (i * 0.6180339887 % 1 - 0.5));
    double along = Kernels.dot(shadow, residual, n);
    for (int step = 0; step < MAX_ITERATIONS && Double.isFinite(along); step++) {
      Interrupts.check();
      if (Math.sqrt(Kernels.dot(residual, residual, n)) <= goal) {
        double residualNorm = Vectors.norm(Vectors.plus(b, -1, a.times(x)));
        return residualNorm <= 10 * goal ? Optional.of(x) : Optional.empty();
      }
      double[] timesDirection = a.times(direction);
      double alpha = along / Kernels.dot(shadow, timesDirection, n);
      Vectors.addScaled(x, alpha, direction);
      Vectors.addScaled(residual, -alpha, timesDirection);
      double[] timesResidual = a.times(residual);
      double length = Kernels.dot(timesResidual, timesResidual, n);
      double omega = length > 0 ? Kernels.dot(timesResidual, residual, n) / length : 1;
      Vectors.addScaled(x, omega, residual);
      Vectors.addScaled(residual, -omega, timesResidual);
      double next = Kernels.dot(shadow, residual, n);
      double beta = next / along * alpha / omega;
      along = next;
      for (int i = 0; i < n; i++) {
        direction[i] = residual[i] + beta * (direction[i] - omega * timesDirection[i]);
      }
    }
    return Optional.empty();
  }
}
