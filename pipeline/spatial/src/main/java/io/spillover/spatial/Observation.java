package io.spillover.spatial;

/**
 * A link at one value of its point, with the law of y that follows if v is normal with mean μ and
 * deviation s. Below, z = (μ − cut)/s.
 *
 * @param cut the latent value at or under which a row is censored
 */
record Observation(Link link, double point, double cut) {
  static final Observation LINEAR = new Observation(Link.LINEAR, Double.NEGATIVE_INFINITY);
  static final Observation PROBIT = new Observation(Link.PROBIT, 0);

  Observation(Link link, double point) {
    this(link, point, link == Link.LOGGED || link == Link.THRESHOLD ? Math.log(point) : point);
  }

  /** The least response that the model gives. */
  double floor() {
    return link == Link.THRESHOLD ? 0 : point;
  }

  boolean censored(double y) {
    return y <= floor();
  }

  /** Returns max(v, cut); for a probit, which never shows v, y itself. */
  double latent(double y) {
    if (censored(y)) {
      return cut;
    }
    return switch (link) {
      case LINEAR, PROBIT, CENSORED -> y;
      case LOGGED -> Math.log(y);
      case THRESHOLD -> Math.log(y + point);
    };
  }

  double response(double v) {
    if (v <= cut) {
      return floor();
    }
    return switch (link) {
      case LINEAR, CENSORED -> v;
      case PROBIT -> 1;
      case LOGGED -> Math.exp(v);
      case THRESHOLD -> point * Math.expm1(v - cut);
    };
  }

  /** Φ(z), the chance that a row is not censored. */
  double chance(double mean, double deviation) {
    return Normal.cdf((mean - cut) / deviation);
  }

  /** E y. The logged links rest on E[exp v; v > cut] = exp(μ + s²/2)·Φ(z + s). */
  double expected(double mean, double deviation) {
    double z = (mean - cut) / deviation;
    return switch (link) {
      case LINEAR -> mean;
      case PROBIT -> Normal.cdf(z);
      case CENSORED -> point + deviation * (z * Normal.cdf(z) + Normal.density(z));
      case LOGGED, THRESHOLD -> {
        double above = Math.exp(mean + deviation * deviation / 2 + logCdf(z + deviation));
        yield floor() + Math.max(0, above - point * Normal.cdf(z));
      }
    };
  }

  /** The derivative by μ of E y for a probit, and otherwise of E max(v, cut). */
  double slope(double mean, double deviation) {
    return link == Link.PROBIT
        ? Normal.density(mean / deviation) / deviation
        : chance(mean, deviation);
  }

  /** The signed root of the row's deviance, with s taken as known. */
  double residual(double y, double mean, double deviation) {
    double z = (mean - cut) / deviation;
    if (censored(y)) {
      return -Math.sqrt(-2 * logCdf(-z));
    }
    return link == Link.PROBIT ? Math.sqrt(-2 * logCdf(z)) : (latent(y) - mean) / deviation;
  }

  /** The chance of y, or where v is seen the density of v, given the row's {@link #residual}. */
  double likelihood(double y, double residual, double deviation) {
    return censored(y) || link == Link.PROBIT
        ? Math.exp(-residual * residual / 2)
        : Normal.density(residual) / deviation;
  }

  private static double logCdf(double x) {
    return x < 0 ? Normal.logDensity(x) + Math.log(Normal.mills(-x)) : Math.log1p(-Normal.cdf(-x));
  }
}
