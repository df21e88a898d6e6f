package io.spillover.spatial.internal.forecast;

/**
 * The whole part of a Lomax variable with scale σ and exponent α &gt; 1, so P(Y ≥ k) = (1 +
 * k/σ)^−α. Its tail falls as a power, where a negative binomial's falls exponentially.
 */
record LomaxDistribution(double scale, double exponent) {
  /** From σ + k this large, the Euler–Maclaurin series is good to about twelve digits. */
  private static final double SMOOTH = 24;

  double atLeast(double count) {
    return Math.exp(-exponent * Math.log1p(count / scale));
  }

  double logProbability(double count) {
    return -exponent * Math.log1p(count / scale) + Math.log(-Math.expm1(-exponent * step(count)));
  }

  /** The derivative of the log probability by σ. */
  double byScale(double count) {
    double odds = 1 / Math.expm1(exponent * step(count));
    return exponent / (scale + count) * (count / scale - odds / (scale + count + 1));
  }

  /** The derivative of the log probability by α. */
  double byExponent(double count) {
    double step = step(count);
    return step / Math.expm1(exponent * step) - Math.log1p(count / scale);
  }

  private double step(double count) {
    return Math.log1p(1 / (scale + count));
  }

  double mean() {
    return sum(exponent, 1);
  }

  /** Σ P(Y ≥ k)² over k = from, from + 1, …. */
  double squaresFrom(double from) {
    return sum(2 * exponent, from);
  }

  /** Σ (1 + k/σ)^−a over k = from, from + 1, …. */
  private double sum(double a, double from) {
    double sum = 0;
    double k = from;
    for (; scale + k < SMOOTH; k++) {
      sum += Math.pow(1 + k / scale, -a);
    }
    double x = scale + k;
    double first = a / x;
    double third = first * (a + 1) * (a + 2) / (x * x);
    double fifth = third * (a + 3) * (a + 4) / (x * x);
    return sum
        + Math.pow(1 + k / scale, -a)
            * (x / (a - 1) + 0.5 + first / 12 - third / 720 + fifth / 30_240);
  }
}
