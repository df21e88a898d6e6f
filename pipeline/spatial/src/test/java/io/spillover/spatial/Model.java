package io.spillover.spatial;

import java.util.Random;
import org.hipparchus.special.Erf;

/** The estimators of the shared suites, each with a way to draw its response. */
enum Model {
  OLS(new Ols()),
  PROBIT(new Probit()),
  POISSON(new Poisson()),
  NEGBIN(new NegativeBinomial());

  @SuppressWarnings("ImmutableEnumChecker") // Estimators hold settings only.
  private final Estimator estimator;

  Model(Estimator estimator) {
    this.estimator = estimator;
  }

  Fit fit(Sample sample) {
    return estimator.fit(sample);
  }

  double mean(double index) {
    return switch (this) {
      case OLS -> index;
      case PROBIT -> 0.5 * Erf.erfc(-index / Math.sqrt(2));
      case POISSON, NEGBIN -> Math.exp(index);
    };
  }

  double draw(double index, Random random) {
    return switch (this) {
      case OLS -> index + random.nextGaussian();
      case PROBIT -> index + random.nextGaussian() > 0 ? 1 : 0;
      case POISSON -> arrivals(Math.exp(index), random);
      case NEGBIN -> arrivals(Math.exp(index) * 3 * random.nextExponential(), random);
    };
  }

  private static int arrivals(double rate, Random random) {
    int count = 0;
    for (double time = random.nextExponential(); time < rate; time += random.nextExponential()) {
      count++;
    }
    return count;
  }
}
