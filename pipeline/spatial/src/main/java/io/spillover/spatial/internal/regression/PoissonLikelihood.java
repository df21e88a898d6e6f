package io.spillover.spatial.internal.regression;

import io.spillover.spatial.internal.optim.Likelihood;
import io.spillover.spatial.internal.stats.CountResponse;
import io.spillover.spatial.internal.stats.StandardNormal;
import io.spillover.spatial.internal.stats.StirlingSeries;

/** The Poisson likelihood with mean exp(η), as a deviance, which stays small for huge counts. */
public record PoissonLikelihood(CountResponse counts) implements Likelihood {
  @Override
  public Likelihood of(double[] responses) {
    return new PoissonLikelihood(new CountResponse(responses));
  }

  @Override
  public double evaluate(double[] index, double[] score, double[] weight) {
    double[] response = counts.values();
    double sum = 0;
    for (int i = 0; i < index.length; i++) {
      double y = response[i];
      double mean = Math.exp(index[i]);
      if (y == 0) {
        sum -= mean;
      } else if (mean < y / 2 || mean > 2 * y) {
        sum -= y * (Math.log(y) - index[i]) + mean - y;
      } else {
        sum -= y * CountResponse.logGap((mean - y) / y, mean / y);
      }
      score[i] = y - mean;
      weight[i] = mean;
    }
    return sum;
  }

  @Override
  public double expectedWeight(double index) {
    return Math.exp(index);
  }

  /** Σ y·ln y − y − ln Γ(y + 1). */
  @Override
  public double saturated() {
    return -counts.sumOverPositive(
        y -> StandardNormal.LOG_ROOT_TWO_PI + 0.5 * Math.log(y) + StirlingSeries.remainder(y));
  }
}
