package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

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
}
