package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.Predictive;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;

/**
 * A mixture of two negative binomial distributions: one for usual periods, and a wide one for
 * shocks.
 */
public record NegativeBinomialMixture(
    NegativeBinomialDistribution usual, NegativeBinomialDistribution shock, double shockShare)
    implements Predictive {
  @Override
  public double mean() {
    return mix(usual.mean(), shock.mean());
  }

  double mix(double ofUsual, double ofShock) {
    return ofUsual + shockShare * (ofShock - ofUsual);
  }

  @Override
  public double quantile(double p) {
    ProbabilityScores.check("The quantile's probability", p);
    if (Double.isNaN(p)) {
      return Double.NaN;
    }
    if (p == 1) {
      return Double.POSITIVE_INFINITY;
    }

    Interrupts.check();
    double tooLow = -1;
    double enough = 0;
    while (atLeast(enough + 1) > 1 - p) {
      tooLow = enough;
      enough = Math.max(2 * enough + 1, Math.floor(mean()));
    }
    for (double middle = Math.floor((tooLow + enough) / 2);
        tooLow < middle && middle < enough;
        middle = Math.floor((tooLow + enough) / 2)) {
      if (atLeast(middle + 1) > 1 - p) {
        tooLow = middle;
      } else {
        enough = middle;
      }
    }
    return enough;
  }

  @Override
  public double atLeast(double count) {
    if (!Double.isFinite(count)) {
      return Double.isNaN(count) ? Double.NaN : count > 0 ? 0 : 1;
    }
    return count <= 0 ? 1 : above(Math.ceil(count) - 1);
  }

  /** P(Y &gt; count) for count ≥ 0, continued smoothly between the whole numbers. */
  double above(double count) {
    return mix(usual.atLeast(count + 1), shock.atLeast(count + 1));
  }

  @Override
  public double crps(double observed) {
    if (!Double.isFinite(observed)) {
      return Math.abs(observed);
    }
    return Crps.of(this, Math.max(observed, 0)) + Math.max(-observed, 0);
  }

  @Override
  public double logScore(double observed) {
    if (observed < 0 || !Double.isFinite(observed)) {
      return Double.isNaN(observed) ? Double.NaN : Double.POSITIVE_INFINITY;
    }
    double count = Math.rint(observed);
    double a = Math.log1p(-shockShare) + usual.logProbability(count);
    double b = Math.log(shockShare) + shock.logProbability(count);
    return -Math.max(a, b) - Math.log1p(Math.exp(-Math.abs(a - b)));
  }

  /** See {@link Predictive#poisson}. */
  public static Predictive poisson(double mean) {
    if (!(mean >= 0 && Double.isFinite(mean))) {
      throw new IllegalArgumentException(
          "A Poisson forecast needs a finite mean of 0 or more, but got "
              + Messages.number(mean)
              + ".");
    }
    // At this size the variance exceeds the mean by less than rounding does.
    NegativeBinomialDistribution distribution =
        new NegativeBinomialDistribution(mean, 1e17 * (1 + mean));
    return mean == 0
        ? Predictive.empirical(0)
        : new NegativeBinomialMixture(distribution, distribution, 0.5);
  }
}
