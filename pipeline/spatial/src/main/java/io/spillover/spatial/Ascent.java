package io.spillover.spatial;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where Newton's method ended on a smooth function of a few variables that is −∞ outside its
 * domain.
 *
 * @param information the root of minus the Hessian, if the search ended at a peak
 */
record Ascent(double[] point, double value, Fit.Status status, @Nullable Triangular information) {
  private static final int MAX_STEPS = 100;
  private static final int MAX_HALVINGS = 30;

  /** A step this short in squared standard errors may fail to gain through rounding alone. */
  private static final double ROUNDING = 1e-6;

  /**
   * Climbs from a point at which the function is finite.
   *
   * @param spacing of the finite differences
   * @param tolerance of the squared step in standard errors; that last step is still taken
   */
  static Ascent of(
      ToDoubleFunction<double[]> function,
      double[] start,
      double spacing,
      double tolerance,
      Workers workers) {
    double[] point = start;
    for (int steps = 0; steps < MAX_STEPS; steps++) {
      Interrupts.check();
      Expansion here = Expansion.of(function, point, spacing, workers).orElse(null);
      if (here == null) {
        return new Ascent(point, function.applyAsDouble(point), Fit.Status.BOUNDARY, null);
      }
      Optional<Triangular> peaked = Expansion.root(here.curvature(), 0);
      Triangular root = peaked.orElseGet(() -> Expansion.dampedRoot(here.curvature(), 0));
      double[] whitened = root.solve(here.gradient());
      double[] step = root.solveTransposed(whitened);
      double decrement = Vectors.dot(whitened, whitened);
      double[] better = decrement <= tolerance ? null : gain(function, point, step, here.value());
      if (better == null) {
        return peaked.isPresent() && decrement <= Math.max(tolerance, ROUNDING)
            ? new Ascent(
                Vectors.plus(point, 1, step), here.value() + decrement / 2, Fit.Status.OK, root)
            : new Ascent(point, here.value(), Fit.Status.NOT_CONVERGED, null);
      }
      point = better;
    }
    return new Ascent(point, function.applyAsDouble(point), Fit.Status.NOT_CONVERGED, null);
  }

  private static double @Nullable [] gain(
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
