package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.internal.support.Interrupts;

/**
 * The continuous ranked probability score of a negative binomial mixture. With S(k) = P(Y &gt; k),
 * each step from k to k + 1 adds (1 − S(k))² for its part below the observation and S(k)² for its
 * part above. Low counts are summed one by one and the rest summed in blocks. All steps above k
 * together add at most S(k)·mean, which says when to stop.
 */
final class Crps {
  private static final int SUMMED_DIRECTLY = 2048;
  private static final double ACCURACY = 1e-12;

  /** The recurrence cannot start from a probability that underflows. */
  private static final double LEAST_START = 1e-280;

  private Crps() {}

  /** For a finite observation of 0 or more. */
  static double of(NegativeBinomialMixture distribution, double observed) {
    double usual = Math.exp(distribution.usual().logProbability(0));
    double shock = Math.exp(distribution.shock().logProbability(0));
    int direct = Math.min(usual, shock) < LEAST_START ? 0 : SUMMED_DIRECTLY;
    double above = distribution.above(0);
    double sum = 0;
    for (int k = 0; k < direct; k++) {
      sum += step(above, observed - k);
      if (k >= observed && above * distribution.mean() <= ACCURACY * sum) {
        return sum;
      }
      usual *= distribution.usual().ratio(k);
      shock *= distribution.shock().ratio(k);
      above -= distribution.mix(usual, shock);
    }
    return sum + inBlocks(distribution, observed, direct);
  }

  private static double step(double above, double distanceToObserved) {
    double partBelow = Math.min(1, Math.max(0, distanceToObserved));
    return partBelow * (1 - above) * (1 - above) + (1 - partBelow) * above * above;
  }

  private static double inBlocks(
      NegativeBinomialMixture distribution, double observed, double start) {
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
    while (distribution.above(from) * distribution.mean() > tolerance) {
      Interrupts.check();
      sum += AdaptiveSum.of(k -> Math.pow(distribution.above(k), 2), from, 2 * from, tolerance);
      from *= 2;
    }
    return sum;
  }
}
