package io.spillover.spatial.internal.simulation;

import java.util.random.RandomGenerator;

/** Exact draws of counts, at a cost that grows with the logarithm of the mean. */
final class RandomVariates {
  /** Up to this many events are counted one by one. */
  private static final int FEW = 16;

  private RandomVariates() {}

  /**
   * The arrivals of a unit-rate process up to the time {@code mean}. Arrival m comes at a gamma
   * time; if that is too late, the earlier ones are uniform before it.
   */
  static double poisson(double mean, RandomGenerator random) {
    double count = 0;
    double left = mean;
    while (left > FEW) {
      double m = Math.floor(0.875 * left);
      double time = gamma(m, random);
      if (time > left) {
        return count + binomial(m - 1, left / time, random);
      }
      count += m;
      left -= time;
    }
    for (double time = random.nextExponential(); time < left; time += random.nextExponential()) {
      count++;
    }
    return count;
  }

  /**
   * How many uniform points fall below the probability. Their median is a beta draw, and splits
   * them.
   */
  private static double binomial(double trials, double probability, RandomGenerator random) {
    if (trials <= FEW) {
      int count = 0;
      for (int trial = 0; trial < (int) trials; trial++) {
        count += random.nextDouble() < probability ? 1 : 0;
      }
      return count;
    }
    double rank = Math.floor(trials / 2);
    double below = gamma(rank, random);
    double point = below / (below + gamma(trials + 1 - rank, random));
    return point >= probability
        ? binomial(rank - 1, probability / point, random)
        : rank + binomial(trials - rank, (probability - point) / (1 - point), random);
  }

  /** With scale 1, by Marsaglia and Tsang's rejection of a cubed normal. */
  static double gamma(double shape, RandomGenerator random) {
    if (shape < 1) {
      return gamma(shape + 1, random) * StrictMath.exp(-random.nextExponential() / shape);
    }
    double d = shape - 1.0 / 3;
    while (true) {
      double z = random.nextGaussian();
      double t = z / Math.sqrt(9 * d);
      double excess = t * (3 + t * (3 + t));
      if (t > -1
          && -random.nextExponential() < z * z / 2 - d * (excess - 3 * StrictMath.log1p(t))) {
        return d * (1 + excess);
      }
    }
  }
}
