package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.Predictive;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;

/**
 * A mixture of three distributions: a negative binomial for usual periods, a wide one for shocks,
 * and a power law for extremes. The first two are its body.
 *
 * @param shockShare the shocks' share of the body
 * @param extremeShare the extremes' share of the whole
 */
public record CountMixture(
    NegativeBinomialDistribution usual,
    NegativeBinomialDistribution shock,
    double shockShare,
    LomaxDistribution extreme,
    double extremeShare)
    implements Predictive {
  /** A body alone. */
  CountMixture(
      NegativeBinomialDistribution usual, NegativeBinomialDistribution shock, double shockShare) {
    this(usual, shock, shockShare, new LomaxDistribution(100, 2), 0);
  }

  @Override
  public double mean() {
    return bodyMean() + extremeShare * extreme.mean();
  }

  double bodyMean() {
    return ofBody(usual.mean(), shock.mean());
  }

  /** The body's part of a probability or a mean. */
  double ofBody(double ofUsual, double ofShock) {
    return (1 - extremeShare) * (ofUsual + shockShare * (ofShock - ofUsual));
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
      enough = Math.max(2 * enough + 1, Math.floor(bodyMean()));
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
    return count <= 0 ? 1 : Math.max(0, Math.min(1, above(Math.ceil(count) - 1)));
  }

  /** P(Y &gt; count) for count ≥ 0, continued smoothly between the whole numbers. */
  double above(double count) {
    return bodyAbove(count) + extremeAbove(count);
  }

  double bodyAbove(double count) {
    return ofBody(usual.atLeast(count + 1), shock.atLeast(count + 1));
  }

  double extremeAbove(double count) {
    return extremeShare == 0 ? 0 : extremeShare * extreme.atLeast(count + 1);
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
    return -logSum(
        Math.log1p(-extremeShare) + logSum(a, b),
        Math.log(extremeShare) + extreme.logProbability(count));
  }

  private static double logSum(double a, double b) {
    return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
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
    return mean == 0 ? Predictive.empirical(0) : new CountMixture(distribution, distribution, 0.5);
  }
}
