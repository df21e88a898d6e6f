package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.internal.support.Interrupts;

/** The features that all rows share at each origin of a window. None reads a later period. */
final class PanelFeatures {
  /** Added to both sides of each ratio, which keeps a few rows from passing for a whole panel. */
  private static final double PSEUDOCOUNT = 10;

  /** Beyond these, a feature would lie far outside the data behind the priors. */
  private static final double MAX_GROWTH = 1;

  private static final double MAX_LEVEL = 3;
  private static final double MAX_VOLATILITY = 3;

  /** The volatility at which the steadiness has fallen to 1/e. */
  private static final double STEADY_VOLATILITY = 0.5;

  /** About how many changes it takes to show half of a panel's steadiness. */
  private static final double STEADY_EVIDENCE = 50;

  private final double season;
  private final double[] sums;
  private final int[] observed;
  private final double[] growth;
  private final double[] level;
  private final double[] volatility;
  private final double[] steadiness;

  /** The total is Σ ln(1 + count), so that no single row makes it. */
  PanelFeatures(double[][] counts, double season) {
    int periods = counts.length;
    this.season = periods >= Math.floor(2 * season) ? season : 0;
    sums = new double[periods];
    observed = new int[periods];
    growth = new double[periods];
    level = new double[periods];
    volatility = new double[periods];
    steadiness = new double[periods];
    double allTotals = 0;
    long allObserved = 0;
    double changes = PSEUDOCOUNT;
    double noise = PSEUDOCOUNT;
    for (int t = 0; t < periods; t++) {
      Interrupts.check();
      double total = 0;
      double now = PSEUDOCOUNT;
      double before = PSEUDOCOUNT;
      for (int row = 0; row < counts[t].length; row++) {
        double count = counts[t][row];
        if (Double.isNaN(count)) {
          continue;
        }
        double logCount = count == 0 ? 0 : Math.log1p(count);
        sums[t] += count;
        observed[t]++;
        total += logCount;
        double last = t == 0 ? Double.NaN : counts[t - 1][row];
        if (count + last > 0) {
          now += logCount;
          before += Math.log1p(last);
          changes += 2 * Math.abs(Math.sqrt(count + 0.25) - Math.sqrt(last + 0.25));
          noise += Math.sqrt((count + last) / (count + last + 1));
        }
      }
      allTotals += total;
      allObserved += observed[t];
      double usual = allTotals * observed[t] / Math.max(1, allObserved);
      growth[t] = logRatio(now, before, MAX_GROWTH);
      level[t] = logRatio(total + PSEUDOCOUNT, usual + PSEUDOCOUNT, MAX_LEVEL);
      volatility[t] = logRatio(changes, noise, MAX_VOLATILITY);
      double evidence = noise - PSEUDOCOUNT;
      steadiness[t] = steadiness(volatility[t]) * evidence / (evidence + STEADY_EVIDENCE);
    }
  }

  /** From 1 at the volatility of Poisson counts to 0 far above it. */
  static double steadiness(double volatility) {
    double excess = Math.max(0, volatility) / STEADY_VOLATILITY;
    return Math.exp(-excess * excess);
  }

  private static double logRatio(double above, double below, double limit) {
    return Math.max(-limit, Math.min(limit, Math.log(above / below)));
  }

  /** The mean count in a period of all rows but one, which had the given count. */
  double othersMean(int period, double count) {
    return observed[period] < 2 ? 0 : Math.max(0, sums[period] - count) / (observed[period] - 1);
  }

  void fill(double[] features, int origin, int horizon) {
    features[Feature.TOTAL_GROWTH.index()] = growth[origin];
    features[Feature.EARLIER_TOTAL_GROWTH.index()] = origin == 0 ? 0 : growth[origin - 1];
    features[Feature.TOTAL_LEVEL.index()] = level[origin];
    features[Feature.PANEL_VOLATILITY.index()] = volatility[origin];
    features[Feature.STEADINESS.index()] = steadiness[origin];
    if (season > 0) {
      // The harmonics' priors are alike and centred on 0, so where the angle starts is immaterial.
      double angle = 2 * Math.PI * (origin + horizon) / season;
      double sine = Math.sin(angle);
      double cosine = Math.cos(angle);
      features[Feature.SEASON_SINE.index()] = sine;
      features[Feature.SEASON_COSINE.index()] = cosine;
      features[Feature.SEASON_SINE_2.index()] = 2 * sine * cosine;
      features[Feature.SEASON_COSINE_2.index()] = cosine * cosine - sine * sine;
    }
  }
}
