package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.Predictive;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.support.Messages;
import java.util.Arrays;

/** The distribution that gives each of some values the same probability. */
public final class EmpiricalDistribution implements Predictive {
  private final double[] ascending;

  public EmpiricalDistribution(double[] values) {
    if (values.length == 0) {
      throw new IllegalArgumentException("An empirical forecast needs at least one value.");
    }
    for (double value : values) {
      if (!(value >= 0 && Double.isFinite(value))) {
        throw new IllegalArgumentException(
            "An empirical forecast needs finite counts of 0 or more, but got "
                + Messages.number(value)
                + ".");
      }
    }
    ascending = values.clone();
    Arrays.sort(ascending);
  }

  @Override
  public double mean() {
    return SampleStatistics.mean(ascending);
  }

  @Override
  public double quantile(double p) {
    ProbabilityScores.check("The quantile's probability", p);
    if (!(p > 0)) {
      return p;
    }
    int rank = 1;
    while ((double) rank / ascending.length < p) {
      rank++;
    }
    return Math.ceil(ascending[rank - 1]);
  }

  @Override
  public double atLeast(double count) {
    int below = 0;
    while (below < ascending.length && ascending[below] < count) {
      below++;
    }
    return Double.isNaN(count)
        ? Double.NaN
        : (double) (ascending.length - below) / ascending.length;
  }

  /** Twice the mean pinball loss of the ordered values at levels (i + ½)/n; no term is negative. */
  @Override
  public double crps(double observed) {
    double sum = 0;
    for (int i = 0; i < ascending.length; i++) {
      double level = (i + 0.5) / ascending.length;
      double error = observed - ascending[i];
      sum += error * (error < 0 ? level - 1 : level);
    }
    return 2 * sum / ascending.length;
  }

  @Override
  public double logScore(double observed) {
    long equal = Arrays.stream(ascending).filter(x -> x == observed).count();
    return Double.isNaN(observed) ? Double.NaN : Math.log((double) ascending.length / equal);
  }
}
