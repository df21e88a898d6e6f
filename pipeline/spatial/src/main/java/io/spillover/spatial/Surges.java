package io.spillover.spatial;

import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Which counts are improbably high under their forecasts, by the Benjamini–Hochberg rule.
 *
 * <p>A row's p-value is P(Y &gt; y) + u·P(Y = y), with y the whole part of its count and u a
 * uniform number fixed by its seed; without u, small counts would alarm far below the stated rate.
 * No p-value rises with its count and the number of tests is fixed by the forecasts, so a flag
 * stays while counts rise.
 *
 * @param pValues 1 unless the count exceeds both the mean and the upper quartile of its forecast;
 *     NaN without a forecast or a count
 */
public record Surges(double[] pValues, boolean[] flagged) {
  private static final double UPPER_QUARTER = 0.25;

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
    if (counts.length != forecasts.size() || seeds.length != forecasts.size()) {
      throw new IllegalArgumentException(
          "Each row needs a forecast, a count and a seed, but there are "
              + Wording.list(
                  List.of(
                      Wording.count(forecasts.size(), "forecast"),
                      Wording.count(counts.length, "count"),
                      Wording.count(seeds.length, "seed")))
              + ".");
    }
    if (!(falseDiscoveryRate > 0 && falseDiscoveryRate < 1)) {
      throw new IllegalArgumentException(
          "The false discovery rate is "
              + Wording.number(falseDiscoveryRate)
              + ", but must lie strictly between 0 and 1.");
    }
    double[] pValues = new double[counts.length];
    for (int row = 0; row < counts.length; row++) {
      if (counts[row] < 0) {
        throw new IllegalArgumentException(
            "A count cannot be negative, but one is " + Wording.number(counts[row]) + ".");
      }

      Interrupts.check();
      Predictive forecast = forecasts.get(row);
      pValues[row] =
          forecast == null || Double.isNaN(counts[row])
              ? Double.NaN
              : pValue(forecast, Math.floor(counts[row]), seeds[row]);
    }
    long tests = forecasts.stream().filter(Objects::nonNull).count();
    return new Surges(pValues, FalseDiscoveries.flag(pValues, falseDiscoveryRate, tests));
  }

  private static double pValue(Predictive forecast, double count, long seed) {
    if (count <= forecast.mean()) {
      return 1;
    }
    double atLeast = forecast.atLeast(count);
    if (atLeast > UPPER_QUARTER) {
      return 1;
    }
    double above = forecast.atLeast(count + 1);
    return above + new SplittableRandom(seed).nextDouble() * (atLeast - above);
  }
}
