package io.spillover.spatial.internal.latent;

import io.spillover.spatial.internal.stats.StandardNormal;

/**
 * How y is observed, at one censoring point or threshold, and the distribution of y if v is normal
 * with mean μ and standard deviation s. Below, z = (μ − cutoff)/s.
 *
 * @param cutoff the latent value at or under which a row is censored
 */
public record ObservationRule(ResponseLink link, double point, double cutoff) {
  public static final ObservationRule LINEAR =
      new ObservationRule(ResponseLink.LINEAR, Double.NEGATIVE_INFINITY);
  public static final ObservationRule PROBIT = new ObservationRule(ResponseLink.PROBIT, 0);

  public ObservationRule(ResponseLink link, double point) {
    this(
        link,
        point,
        link == ResponseLink.LOGGED || link == ResponseLink.THRESHOLD ? Math.log(point) : point);
  }

  /** The least response that the model gives. */
  double floor() {
    return link == ResponseLink.THRESHOLD ? 0 : point;
  }

  public boolean censored(double y) {
    return y <= floor();
  }

  /** Returns max(v, cutoff); for a probit, which never shows v, y itself. */
  public double latent(double y) {
    if (censored(y)) {
      return cutoff;
    }
    return switch (link) {
      case LINEAR, PROBIT, CENSORED -> y;
      case LOGGED -> Math.log(y);
      case THRESHOLD -> Math.log(y + point);
    };
  }

  public double response(double v) {
    if (v <= cutoff) {
      return floor();
    }
    return switch (link) {
      case LINEAR, CENSORED -> v;
      case PROBIT -> 1;
      case LOGGED -> Math.exp(v);
      case THRESHOLD -> point * Math.expm1(v - cutoff);
    };
  }

  /** Φ(z), the probability that a row is not censored. */
  public double probability(double mean, double stdDev) {
    return StandardNormal.cdf((mean - cutoff) / stdDev);
  }

  /** E y. The logged links rest on E[exp v; v > cutoff] = exp(μ + s²/2)·Φ(z + s). */
  public double expected(double mean, double stdDev) {
    double z = (mean - cutoff) / stdDev;
    return switch (link) {
      case LINEAR -> mean;
      case PROBIT -> StandardNormal.cdf(z);
      case CENSORED -> point + stdDev * (z * StandardNormal.cdf(z) + StandardNormal.density(z));
      case LOGGED, THRESHOLD -> {
        double above = Math.exp(mean + stdDev * stdDev / 2 + logCdf(z + stdDev));
        yield floor() + Math.max(0, above - point * StandardNormal.cdf(z));
      }
    };
  }

  /** The derivative by μ of E y for a probit, and otherwise of E max(v, cutoff). */
  public double slope(double mean, double stdDev) {
    return link == ResponseLink.PROBIT
        ? StandardNormal.density(mean / stdDev) / stdDev
        : probability(mean, stdDev);
  }

  /** The row's deviance residual, with s taken as known. */
  public double residual(double y, double mean, double stdDev) {
    double z = (mean - cutoff) / stdDev;
    if (censored(y)) {
      return -Math.sqrt(-2 * logCdf(-z));
    }
    return link == ResponseLink.PROBIT ? Math.sqrt(-2 * logCdf(z)) : (latent(y) - mean) / stdDev;
  }

  /**
   * The probability of y, or where v is observed the density of v, given the row's {@link
   * #residual}.
   */
  public double likelihood(double y, double residual, double stdDev) {
    return censored(y) || link == ResponseLink.PROBIT
        ? Math.exp(-residual * residual / 2)
        : StandardNormal.density(residual) / stdDev;
  }

  private static double logCdf(double x) {
    return x < 0
        ? StandardNormal.logDensity(x) + Math.log(StandardNormal.mills(-x))
        : Math.log1p(-StandardNormal.cdf(-x));
  }
}
