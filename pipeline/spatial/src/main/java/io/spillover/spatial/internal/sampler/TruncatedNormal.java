package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.internal.support.EstimationException;
import java.util.random.RandomGenerator;

/** Exact draws from the standard normal distribution truncated below, however far in the tail. */
final class TruncatedNormal {
  /** Below this, plain normal draws are accepted often enough to be the cheaper way. */
  private static final double TAIL = 0.3;

  private TruncatedNormal() {}

  /**
   * Returns z − bound, which stays accurate where z itself would round to the bound. In the tail
   * the proposal is exponential, with the best rate (Robert 1995).
   */
  static double excess(double bound, RandomGenerator random) {
    if (bound < TAIL) {
      while (true) {
        double excess = random.nextGaussian() - bound;
        if (excess > 0) {
          return excess;
        }
      }
    }
    if (!Double.isFinite(bound)) {
      throw new EstimationException(
          "The latent values became too extreme to compute with. Rescale the variables, or set"
              + " tighter priors.");
    }
    double offset = 2 / (bound + Math.hypot(bound, 2));
    while (true) {
      double excess = random.nextExponential() / (bound + offset);
      double miss = excess - offset;
      if (2 * random.nextExponential() >= miss * miss) {
        return excess;
      }
    }
  }
}
