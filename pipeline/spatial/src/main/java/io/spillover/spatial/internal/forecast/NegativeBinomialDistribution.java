package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.internal.stats.CountResponse;
import io.spillover.spatial.internal.stats.StandardNormal;
import io.spillover.spatial.internal.stats.StirlingSeries;

/**
 * The negative binomial distribution with mean μ and size r, so variance μ + μ²/r. Its functions of
 * the count are continued smoothly between the whole numbers.
 */
record NegativeBinomialDistribution(double mean, double size) {
  private static final int SHORT_PRODUCT = 16;
  private static final double CONVERGED = 1e-15;

  /** This limit is reached only very close to the mean of counts beyond 10¹⁵. */
  private static final int MAX_TERMS = 1_000_000;

  double logProbability(double count) {
    double total = mean + size;
    if (isShort(count)) {
      double product = 1;
      for (int j = 0; j < count; j++) {
        product *= (size + j) / total * mean / (j + 1);
      }
      if (product >= Double.MIN_NORMAL) {
        return (count == 0 ? 0 : Math.log(product)) - size * Math.log1p(mean / size);
      }
    }
    // Stirling's form, in which the large parts of the log-gammas have cancelled.
    double trials = count + size;
    double shift = size / total * (mean - count);
    return StirlingSeries.remainder(trials)
        - StirlingSeries.remainder(count)
        - StirlingSeries.remainder(size)
        + 0.5 * Math.log(size / trials / count)
        - StandardNormal.LOG_ROOT_TWO_PI
        - count * CountResponse.logGap(shift / count, trials / count * (mean / total))
        - size * CountResponse.logGap(-shift / size, trials / total);
  }

  /** The derivative of the log probability by ln μ. */
  double meanScore(double count) {
    return size * (count - mean) / (mean + size);
  }

  /** The derivative of the log probability by ln r. */
  double sizeScore(double count) {
    double total = mean + size;
    if (isShort(count)) {
      double digammas = 0;
      for (int j = 0; j < count; j++) {
        digammas += 1 / (size + j);
      }
      return size * (digammas - Math.log1p(mean / size) + (mean - count) / total);
    }
    double trials = count + size;
    double gap = CountResponse.logGap((count - mean) / total, trials / total);
    return size * (StirlingSeries.slope(trials) - StirlingSeries.slope(size) - gap)
        + 0.5 * count / trials;
  }

  private static boolean isShort(double count) {
    return count <= SHORT_PRODUCT && count == Math.rint(count);
  }

  /** P(Y = count + 1)/P(Y = count). */
  double ratio(int count) {
    return (size + count) / (mean + size) * mean / (count + 1);
  }

  /** P(Y ≥ count) for count ≥ 1: the incomplete beta ratio I_q(count, r) at q = μ/(μ + r). */
  double atLeast(double count) {
    if (count == 1) {
      return -Math.expm1(logProbability(0));
    }
    double front = Math.exp(Math.log(count) + logProbability(count));
    double q = mean / (mean + size);
    double p = size / (mean + size);
    double lead = p * (count - mean);
    if (front == 0) {
      return lead > 0 ? 0 : 1;
    }
    return lead > q - p
        ? front / fraction(count, size, q, p, lead)
        : 1 - front / fraction(size, count, p, q, -lead);
  }

  /**
   * xᵃ·yᵇ/(B(a, b)·I_x(a, b)) as a continued fraction, taken two steps at a time. Given y = 1 − x
   * and lead = a·y − b·x, it subtracts no nearly equal numbers even when x is close to 1.
   */
  private static double fraction(double a, double b, double x, double y, double lead) {
    double value = a * (lead + 1) / (a + 1);
    double numeratorRatio = value;
    double denominatorRatio = 0;
    for (int n = 1; n <= MAX_TERMS; n++) {
      double span = a + (2 * n - 1);
      double cross = n * (b - n) * x / span;
      double above = (a + (n - 1)) / span * (a + b + (n - 1)) * x * cross;
      double below = n + cross + (a + n) / (span + 2) * (lead + 1 + n * (1 + y));
      numeratorRatio = below + above / numeratorRatio;
      denominatorRatio = 1 / (below + above * denominatorRatio);
      double change = numeratorRatio * denominatorRatio;
      value *= change;
      if (Math.abs(change - 1) <= CONVERGED) {
        break;
      }
    }
    return value;
  }
}
