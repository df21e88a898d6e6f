package io.spillover.spatial.internal.stats;

import org.hipparchus.special.Erf;

/**
 * The standard normal distribution, with full relative accuracy in the tails. All of it rests on
 * Mills' ratio M(x) = Φ(−x)/φ(x), which neither overflows nor vanishes for x ≥ 0. A probit needs M
 * for every row in every step, so it comes from Taylor series about nearby nodes.
 */
public final class StandardNormal {
  public static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  private static final int NODES_PER_UNIT = 16;
  private static final int TABLE_END = 10;
  private static final int TERMS = 10;
  private static final double[][] SERIES = series();

  private StandardNormal() {}

  public static double density(double x) {
    return Math.exp(logDensity(x));
  }

  public static double logDensity(double x) {
    return -0.5 * x * x - LOG_ROOT_TWO_PI;
  }

  public static double cdf(double x) {
    double tail = density(x) * mills(Math.abs(x));
    return x < 0 ? tail : 1 - tail;
  }

  public static double quantile(double probability) {
    return Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
  }

  /** M(x), for x ≥ 0. */
  public static double mills(double x) {
    if (!(x < TABLE_END)) {
      return continuedFraction(x, 16);
    }
    int node = (int) (x * NODES_PER_UNIT + 0.5);
    double offset = x - (double) node / NODES_PER_UNIT;
    double[] coefficients = SERIES[node];
    double sum = 0;
    for (int k = TERMS - 1; k >= 0; k--) {
      sum = sum * offset + coefficients[k];
    }
    return sum;
  }

  /** M(x) = 1/(x + 1/(x + 2/(x + …))). */
  private static double continuedFraction(double x, int depth) {
    double denominator = x;
    for (int k = depth; k > 0; k--) {
      denominator = x + k / denominator;
    }
    return 1 / denominator;
  }

  /** From M′ = x·M − 1: (k + 1)·c_{k+1} = x·c_k + c_{k−1}. */
  private static double[][] series() {
    double[][] series = new double[TABLE_END * NODES_PER_UNIT + 1][TERMS];
    for (int node = 0; node < series.length; node++) {
      double x = (double) node / NODES_PER_UNIT;
      double[] c = series[node];
      c[0] = node == 0 ? Math.sqrt(Math.PI / 2) : continuedFraction(x, 50 + (int) (600 / (x * x)));
      c[1] = x * c[0] - 1;
      for (int k = 1; k + 1 < TERMS; k++) {
        c[k + 1] = (x * c[k] + c[k - 1]) / (k + 1);
      }
    }
    return series;
  }
}
