package io.spillover.spatial;

/**
 * The CRPS of a count mixture. With S(k) = P(Y &gt; k), each step from k to k + 1 adds (1 − S(k))²
 * for its part below the observation and S(k)² for its part above. Low counts are walked one by one
 * and the rest summed in blocks. All steps above k together add at most S(k)·mean, which says when
 * to stop.
 */
final class RankedScore {
  private static final int WALKED = 2048;
  private static final double ACCURACY = 1e-12;

  /** A walk cannot start from a probability that underflows. */
  private static final double LEAST_START = 1e-280;

  private RankedScore() {}

  /** For a finite observation of 0 or more. */
  static double of(CountMixture law, double observed) {
    double usual = Math.exp(law.usual().logProbability(0));
    double shock = Math.exp(law.shock().logProbability(0));
    int walked = Math.min(usual, shock) < LEAST_START ? 0 : WALKED;
    double above = law.above(0);
    double sum = 0;
    for (int k = 0; k < walked; k++) {
      sum += step(above, observed - k);
      if (k >= observed && above * law.mean() <= ACCURACY * sum) {
        return sum;
      }
      usual *= law.usual().ratio(k);
      shock *= law.shock().ratio(k);
      above -= law.mix(usual, shock);
    }
    return sum + inBlocks(law, observed, walked);
  }

  private static double step(double above, double distanceToObserved) {
    double partBelow = Math.min(1, Math.max(0, distanceToObserved));
    return partBelow * (1 - above) * (1 - above) + (1 - partBelow) * above * above;
  }

  private static double inBlocks(CountMixture law, double observed, double start) {
    double split = Math.max(start, Math.floor(observed));
    // The score is at least a quarter of this distance, so the tolerance is a relative one.
    double distance =
        Math.max(
            Math.abs(observed - law.quantile(0.5)), (law.quantile(0.75) - law.quantile(0.25)) / 4);
    double tolerance = ACCURACY * Math.max(distance, Math.pow(law.above(0), 2));
    double sum =
        SmoothSum.of(k -> Math.pow(1 - law.above(k), 2), start, split, tolerance)
            + step(law.above(split), observed - split);
    double from = split + 1;
    while (law.above(from) * law.mean() > tolerance) {
      Interrupts.check();
      sum += SmoothSum.of(k -> Math.pow(law.above(k), 2), from, 2 * from, tolerance);
      from *= 2;
    }
    return sum;
  }
}
