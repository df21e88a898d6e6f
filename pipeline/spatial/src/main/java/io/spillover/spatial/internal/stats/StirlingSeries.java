package io.spillover.spatial.internal.stats;

/**
 * The remainder S(x) = ln Γ(x) − (x − ½)·ln x + x − ½·ln 2π, and its derivatives. Writing log-gamma
 * differences with S lets their large parts cancel analytically, without rounding.
 */
public final class StirlingSeries {
  private static final double SERIES_FROM = 12;

  /** S(x) ≈ Σ c_k/x^(2k+1). */
  private static final double[] SERIES = {
    1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156
  };

  private StirlingSeries() {}

  public static double remainder(double x) {
    return x < SERIES_FROM ? remainder(x + 1) + (x + 0.5) * Math.log1p(1 / x) - 1 : series(x, 0);
  }

  public static double slope(double x) {
    return x < SERIES_FROM
        ? slope(x + 1) + Math.log1p(1 / x) - (x + 0.5) / (x * (x + 1))
        : -series(x, 1) / x;
  }

  public static double curvature(double x) {
    double pair = x * (x + 1);
    return x < SERIES_FROM ? curvature(x + 1) + 0.5 / (pair * pair) : series(x, 2) / (x * x);
  }

  /**
   * The series with each term times the factors that come from differentiating it so many times.
   */
  private static double series(double x, int derivatives) {
    double sum = 0;
    for (int k = SERIES.length - 1; k >= 0; k--) {
      double term = SERIES[k];
      for (int d = 1; d <= derivatives; d++) {
        term *= 2 * k + d;
      }
      sum = sum / (x * x) + term;
    }
    return sum / x;
  }
}
