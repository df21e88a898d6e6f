package io.spillover.spatial.internal.regression;

import io.spillover.spatial.internal.optim.Likelihood;
import io.spillover.spatial.internal.stats.CountResponse;
import io.spillover.spatial.internal.stats.StirlingSeries;

/**
 * The negative binomial likelihood with mean μ = exp(η) and variance μ + μ²/θ, at one θ. Its
 * log-gamma terms go through {@link StirlingSeries}, and so stay accurate at huge θ and huge
 * counts.
 */
record NegativeBinomialLikelihood(CountResponse counts, double theta) implements Likelihood {
  @Override
  public Likelihood of(double[] responses) {
    return new NegativeBinomialLikelihood(new CountResponse(responses), theta);
  }

  @Override
  public double evaluate(double[] index, double[] score, double[] weight) {
    double[] response = counts.values();
    double sum = 0;
    for (int i = 0; i < index.length; i++) {
      double y = response[i];
      double mean = Math.exp(index[i]);
      double u = (y - mean) / (theta + mean);
      double ratio = (theta + y) / (theta + mean);
      // Half the deviance, y·ln(y/μ) − (y + θ)·ln(ratio), as two terms that are never negative.
      if (y == 0) {
        sum -= theta * Math.log1p(mean / theta);
      } else {
        sum -=
            y * CountResponse.logGap(-theta * u / y, ratio * mean / y)
                + theta * CountResponse.logGap(u, ratio);
      }
      score[i] = theta * u;
      weight[i] = ratio * theta * (mean / (theta + mean));
    }
    return sum;
  }

  @Override
  public double expectedWeight(double index) {
    return 1 / (Math.exp(-index) + 1 / theta);
  }

  @Override
  public double saturated() {
    double atTheta = StirlingSeries.remainder(theta);
    return new PoissonLikelihood(counts).saturated()
        + counts.sumOverPositive(
            y -> StirlingSeries.remainder(y + theta) - atTheta - 0.5 * Math.log1p(y / theta));
  }

  /**
   * Derivatives of the log-likelihood in θ.
   *
   * @param information minus the second derivative
   * @param mixed for each row, the derivative by θ and by its index
   */
  record InTheta(double score, double information, double[] mixed) {}

  InTheta inTheta(double[] index) {
    double slope = StirlingSeries.slope(theta);
    double curvature = StirlingSeries.curvature(theta);
    double first =
        counts.sumOverPositive(
            y -> StirlingSeries.slope(y + theta) - slope + y / (y + theta) / (2 * theta));
    double second =
        counts.sumOverPositive(
            y -> {
              double share = y / (y + theta);
              return StirlingSeries.curvature(y + theta)
                  - curvature
                  - share * (2 - share) / (2 * theta * theta);
            });
    double[] mixed = new double[index.length];
    for (int i = 0; i < index.length; i++) {
      double y = counts.values()[i];
      double mean = Math.exp(index[i]);
      double u = (y - mean) / (theta + mean);
      first -= CountResponse.logGap(u, (theta + y) / (theta + mean));
      second += u * u / (y + theta);
      mixed[i] = u * mean / (theta + mean);
    }
    return new InTheta(first, -second, mixed);
  }
}
