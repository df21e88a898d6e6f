package io.spillover.spatial;

import io.spillover.spatial.internal.moran.MoranStatistics;
import java.util.List;

/**
 * Moran's I of a column of values, overall and for each unit. With z the deviations from the mean,
 * m₂ = Σz²/n and S₀ the sum of the weights, I = z′Wz/(S₀·m₂) and I_i = z_i·(Wz)_i/m₂. Units without
 * neighbours count in n.
 *
 * @param global with moments over all permutations of the values
 * @param local by row, with moments over the permutations that leave the unit's own value in place
 * @param message why numbers are missing; empty if the global statistic has all its parts
 */
public record Moran(Score global, List<Score> local, String message) {

  /**
   * A statistic with its moments under no spatial dependence; NaN stands for a part that does not
   * exist.
   *
   * @param stdDev the statistic's standard deviation, not its z-score
   * @param pValue two-sided, by the normal approximation; NaN if the statistic cannot vary
   */
  public record Score(double statistic, double expected, double stdDev, double pValue) {}

  /**
   * Computes Moran's I under weights that are already normalised as wanted.
   *
   * @throws IllegalArgumentException unless there is one finite value for each row of the weights
   */
  public static Moran of(double[] values, Weights weights) {
    return MoranStatistics.of(values, weights);
  }
}
