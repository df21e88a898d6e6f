package io.spillover.spatial;

import io.spillover.spatial.internal.forecast.SurgeDetection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which counts are improbably high under their forecasts, by the Benjamini–Hochberg rule.
 *
 * <p>A row's p-value is P(Y &gt; y) + u·P(Y = y), with y the whole part of its count and u a
 * uniform number fixed by its seed; without u, small counts would be flagged at far below the
 * stated rate. No p-value rises with its count and the number of tests is fixed by the forecasts,
 * so a flag stays while counts rise.
 *
 * @param pValues 1 unless the count exceeds both the mean and the upper quartile of its forecast;
 *     NaN without a forecast or a count
 */
public record Surges(double[] pValues, boolean[] flagged) {

  /**
   * Tests every row that has a forecast.
   *
   * @param counts so far in the period; NaN where unknown
   * @param seeds one for each row and period, the same every time that period is tested
   * @throws IllegalArgumentException if the lengths differ, a count is negative, or the rate is not
   *     strictly between 0 and 1
   */
  public static Surges detect(
      List<@Nullable Predictive> forecasts,
      double[] counts,
      double falseDiscoveryRate,
      long[] seeds) {
    return SurgeDetection.detect(forecasts, counts, falseDiscoveryRate, seeds);
  }
}
