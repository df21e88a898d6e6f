package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Fit.Statistic;
import io.spillover.spatial.internal.linalg.OrthonormalBasis;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The statistic (Rθ − r)′(RVR′)⁻¹(Rθ − r), built one restriction at a time as a sum of squares. A
 * restriction that follows from the earlier ones, or from the model's constraints, adds no degree
 * of freedom.
 */
final class WaldStatistic {
  private static final double TOLERANCE = 1e-9;

  private final OrthonormalBasis span = new OrthonormalBasis(TOLERANCE);
  private double[] scores = {};
  private boolean consistent = true;

  /**
   * Adds a restriction.
   *
   * @param gap its element of Rθ − r
   * @param size the sum of the magnitudes in that difference
   * @param root a vector whose products with the other restrictions' are the cells of RVR′
   */
  void add(double gap, double size, double[] root) {
    double[] coordinates = span.add(root);
    double implied = Vectors.dot(scores, coordinates);
    if (coordinates.length > scores.length) {
      scores = Arrays.copyOf(scores, coordinates.length);
      scores[scores.length - 1] = (gap - implied) / coordinates[scores.length - 1];
    } else {
      consistent &= Math.abs(gap - implied) <= 1e-6 * (size + Vectors.norm(root));
    }
  }

  /** Whether the restrictions can all hold, and say something that the model does not impose. */
  boolean testable() {
    return consistent && scores.length > 0;
  }

  /** The statistic, its degrees of freedom and its p-value, with a suffix to their names. */
  List<Statistic> statistics(String suffix) {
    double chiSquared = Vectors.dot(scores, scores);
    return List.of(
        new Statistic("wald_chi2" + suffix, chiSquared),
        new Statistic("wald_df" + suffix, scores.length),
        new Statistic(
            "wald_p_value" + suffix, Inference.chiSquaredTail(chiSquared, scores.length)));
  }
}
