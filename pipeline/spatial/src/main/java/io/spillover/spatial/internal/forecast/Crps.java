package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.internal.support.Interrupts;

/**
 * The continuous ranked probability score of a {@link CountMixture}. With S(k) = P(Y &gt; k), each
 * step from k to k + 1 adds (1 − S(k))² for its part below the observation and S(k)² for its part
 * above. Low counts are summed one by one and the rest summed in blocks.
 *
 * <p>S is the body's part B plus the extremes' part E. The steps above k add ΣE², which has a
 * formula, and at most 2·S(k)·ΣB more, which says when to stop.
 */
final class Crps {
  private static final int SUMMED_DIRECTLY = 2048;
  private static final double ACCURACY = 1e-12;

  /** The recurrence cannot start from a probability that underflows. */
  private static final double LEAST_START = 1e-280;

  private Crps() {}

  /** For a finite observation of 0 or more. */
  static double of(CountMixture distribution, double observed) {
    double usual = Math.exp(distribution.usual().logProbability(0));
    double shock = Math.exp(distribution.shock().logProbability(0));
    int direct = Math.min(usual, shock) < LEAST_START ? 0 : SUMMED_DIRECTLY;
    double body = distribution.bodyAbove(0);
    double bodyLeft = distribution.bodyMean();
    double sum = 0;
    for (int k = 0; k < direct; k++) {
      double above = body + distribution.extremeAbove(k);
      sum += step(above, observed - k);
      bodyLeft -= body;
      if (k >= observed && above * bodyLeft <= ACCURACY * sum) {
        return sum + extremesFrom(distribution, k + 1);
      }
      usual *= distribution.usual().ratio(k);
      shock *= distribution.shock().ratio(k);
      body -= distribution.ofBody(usual, shock);
    }
    return sum + inBlocks(distribution, observed, direct);
  }

  /** Σ E(k)² over k = from, from + 1, …. */
  private static double extremesFrom(CountMixture distribution, double from) {
    return Math.pow(distribution.extremeShare(), 2) * distribution.extreme().squaresFrom(from + 1);
  }

  private static double step(double above, double distanceToObserved) {
    double partBelow = Math.min(1, Math.max(0, distanceToObserved));
    return partBelow * (1 - above) * (1 - above) + (1 - partBelow) * above * above;
  }

  private static double inBlocks(CountMixture distribution, double observed, double start) {
    double split = Math.max(start, Math.floor(observed));
    // The score is at least a quarter of this distance, so the tolerance is a relative one.
    double distance =
        Math.max(
            Math.abs(observed - distribution.quantile(0.5)),
            (distribution.quantile(0.75) - distribution.quantile(0.25)) / 4);
    double tolerance = ACCURACY * Math.max(distance, Math.pow(distribution.above(0), 2));
    double sum =
        AdaptiveSum.of(k -> Math.pow(1 - distribution.above(k), 2), start, split, tolerance)
            + step(distribution.above(split), observed - split);
    double from = split + 1;
    while (distribution.above(from) * distribution.bodyMean() > tolerance
        && distribution.bodyAbove(from) > 0) {
      Interrupts.check();
      sum += AdaptiveSum.of(k -> Math.pow(distribution.above(k), 2), from, 2 * from, tolerance);
      from *= 2;
    }
    return sum + extremesFrom(distribution, from);
  }
}
