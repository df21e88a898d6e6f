package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Estimates of functions of the coefficients, with gradients by forward differences. */
public final class DeltaMethod {
  /** The step, in standard errors. It is short enough for five digits, and far above rounding. */
  private static final double STEP = 1e-5;

  private DeltaMethod() {}

  /** The estimate of each value that the function returns. */
  public static List<Estimate> of(
      UnaryOperator<double[]> function, FitBuilder fit, Workers workers) {
    Coefficients estimates = fit.estimates();
    double[] point = estimates.values();
    int size = point.length;
    double[] steps = new double[size];
    // The floor keeps a step from vanishing beside a coefficient that is known very precisely.
    Arrays.setAll(steps, j -> Math.max(STEP * estimates.stdError(j), 1e-9 * Math.abs(point[j])));
    List<double[]> values =
        workers.map(
            size + 1,
            j -> {
              Interrupts.check();
              return function.apply(j == 0 ? point : Vectors.moved(point, j - 1, steps[j - 1]));
            });
    double[] centre = values.get(0);
    List<Estimate> results = new ArrayList<>();
    for (int k = 0; k < centre.length; k++) {
      double[] gradient = new double[size];
      for (int j = 0; j < size; j++) {
        gradient[j] = steps[j] > 0 ? (values.get(j + 1)[k] - centre[k]) / steps[j] : 0;
      }
      results.add(fit.inference().estimate(centre[k], estimates.stdError(gradient)));
    }
    return results;
  }

  /**
   * The same, by central differences along the columns of a root of the covariance. That costs
   * twice as much, but stays accurate over nearly collinear terms, such as functions of one
   * variable, because their coefficients cancel within each step.
   */
  public static List<Estimate> alongRoot(UnaryOperator<double[]> function, FitBuilder fit) {
    Coefficients estimates = fit.estimates();
    double[] point = estimates.values();
    List<double[]> roots = IntStream.range(0, point.length).mapToObj(estimates::rootOf).toList();
    double[] centre = function.apply(point);
    double[] errors = new double[centre.length];
    for (int m = 0; m < roots.get(0).length; m++) {
      Interrupts.check();
      int column = m;
      double[] direction = roots.stream().mapToDouble(root -> root[column]).toArray();
      double[] above = function.apply(Vectors.plus(point, STEP, direction));
      double[] below = function.apply(Vectors.plus(point, -STEP, direction));
      Arrays.setAll(errors, k -> StrictMath.hypot(errors[k], (above[k] - below[k]) / (2 * STEP)));
    }
    return IntStream.range(0, centre.length)
        .mapToObj(k -> fit.inference().estimate(centre[k], errors[k]))
        .toList();
  }
}
