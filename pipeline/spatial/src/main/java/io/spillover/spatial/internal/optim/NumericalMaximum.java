package io.spillover.spatial.internal.optim;

import io.spillover.spatial.Fit;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Workers;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The result of damped Newton iteration, with numerical derivatives, on a smooth function of a few
 * variables that is −∞ outside its domain.
 *
 * @param information the Cholesky factor of minus the Hessian, if the search ended at a maximum
 */
public record NumericalMaximum(
    double[] point, double value, Fit.Status status, @Nullable CholeskyFactor information) {
  private static final int MAX_STEPS = 100;
  private static final int MAX_HALVINGS = 30;

  /**
   * A step this short in squared standard errors may fail to raise the function through rounding
   * alone.
   */
  private static final double ROUNDING = 1e-6;

  /**
   * Maximises from a point at which the function is finite.
   *
   * @param spacing of the finite differences
   * @param tolerance of the squared step in standard errors; that last step is still taken
   */
  public static NumericalMaximum of(
      ToDoubleFunction<double[]> function,
      double[] start,
      double spacing,
      double tolerance,
      Workers workers) {
    double[] point = start;
    for (int steps = 0; steps < MAX_STEPS; steps++) {
      Interrupts.check();
      TaylorExpansion here = TaylorExpansion.of(function, point, spacing, workers).orElse(null);
      if (here == null) {
        return new NumericalMaximum(
            point, function.applyAsDouble(point), Fit.Status.BOUNDARY, null);
      }
      Optional<CholeskyFactor> definite = CholeskyFactor.cholesky(here.negativeHessian(), 0);
      CholeskyFactor root =
          definite.orElseGet(() -> CholeskyFactor.dampedCholesky(here.negativeHessian(), 0));
      double[] whitened = root.solve(here.gradient());
      double[] step = root.solveTransposed(whitened);
      double decrement = Vectors.dot(whitened, whitened);
      double[] better =
          decrement <= tolerance ? null : lineSearch(function, point, step, here.value());
      if (better == null) {
        return definite.isPresent() && decrement <= Math.max(tolerance, ROUNDING)
            ? new NumericalMaximum(
                Vectors.plus(point, 1, step), here.value() + decrement / 2, Fit.Status.OK, root)
            : new NumericalMaximum(point, here.value(), Fit.Status.NOT_CONVERGED, null);
      }
      point = better;
    }
    return new NumericalMaximum(
        point, function.applyAsDouble(point), Fit.Status.NOT_CONVERGED, null);
  }

  private static double @Nullable [] lineSearch(
      ToDoubleFunction<double[]> function, double[] point, double[] step, double value) {
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      double[] trial = Vectors.plus(point, Math.scalb(1.0, -halvings), step);
      if (function.applyAsDouble(trial) > value) {
        return trial;
      }
    }
    return null;
  }
}
