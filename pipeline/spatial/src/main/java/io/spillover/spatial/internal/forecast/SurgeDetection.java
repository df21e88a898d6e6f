package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.Predictive;
import io.spillover.spatial.Surges;
import io.spillover.spatial.internal.stats.BenjaminiHochberg;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Computes the randomised p-values of {@link Surges}. */
public final class SurgeDetection {
  private static final double UPPER_QUARTILE_TAIL = 0.25;

  private SurgeDetection() {}

  public static Surges detect(
      List<@Nullable Predictive> forecasts,
      double[] counts,
      double falseDiscoveryRate,
      long[] seeds) {
    if (counts.length != forecasts.size() || seeds.length != forecasts.size()) {
      throw new IllegalArgumentException(
          "Each row needs a forecast, a count and a seed, but there are %s, %s and %s."
              .formatted(
                  Messages.count(forecasts.size(), "forecast"),
                  Messages.count(counts.length, "count"),
                  Messages.count(seeds.length, "seed")));
    }
    if (!(falseDiscoveryRate > 0 && falseDiscoveryRate < 1)) {
      throw new IllegalArgumentException(
          "The false discovery rate is "
              + Messages.number(falseDiscoveryRate)
              + ", but must lie strictly between 0 and 1.");
    }
    double[] pValues = new double[counts.length];
    for (int row = 0; row < counts.length; row++) {
      if (counts[row] < 0) {
        throw new IllegalArgumentException(
            "A count cannot be negative, but one is " + Messages.number(counts[row]) + ".");
      }

      Interrupts.check();
      Predictive forecast = forecasts.get(row);
      pValues[row] =
          forecast == null || Double.isNaN(counts[row])
              ? Double.NaN
              : pValue(forecast, Math.floor(counts[row]), seeds[row]);
    }
    long tests = forecasts.stream().filter(Objects::nonNull).count();
    return new Surges(pValues, BenjaminiHochberg.flag(pValues, falseDiscoveryRate, tests));
  }

  private static double pValue(Predictive forecast, double count, long seed) {
    if (count <= forecast.mean()) {
      return 1;
    }
    double atLeast = forecast.atLeast(count);
    if (atLeast > UPPER_QUARTILE_TAIL) {
      return 1;
    }
    double above = forecast.atLeast(count + 1);
    return above + new SplittableRandom(seed).nextDouble() * (atLeast - above);
  }
}
