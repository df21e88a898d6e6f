package io.spillover.spatial.internal.regression;

import io.spillover.spatial.internal.optim.Likelihood;
import io.spillover.spatial.internal.stats.StandardNormal;

/** Σ ln Φ(z) with z = ±η, through Mills' ratio, so that a row far in either tail stays exact. */
public record ProbitLikelihood(double[] response) implements Likelihood {
  @Override
  public Likelihood of(double[] responses) {
    return new ProbitLikelihood(responses);
  }

  @Override
  public double evaluate(double[] index, double[] score, double[] weight) {
    double sum = 0;
    for (int i = 0; i < index.length; i++) {
      double sign = 2 * response[i] - 1;
      double z = sign * index[i];
      double mills = StandardNormal.mills(Math.abs(z));
      double hazard;
      if (z < 0) {
        sum += StandardNormal.logDensity(z) + Math.log(mills);
        hazard = 1 / mills;
      } else {
        double density = StandardNormal.density(z);
        sum += Math.log1p(-density * mills);
        hazard = density / (1 - density * mills);
      }
      score[i] = sign * hazard;
      // Far on the wrong side, hazard + z cancels; the weight tends to 1 − 1/z².
      weight[i] = z < -1e3 ? 1 - 1 / (z * z) : hazard * (hazard + z);
    }
    return sum;
  }

  /** φ²/(Φ·(1 − Φ)). */
  @Override
  public double expectedWeight(double index) {
    double density = StandardNormal.density(index);
    double mills = StandardNormal.mills(Math.abs(index));
    return density / (mills * (1 - density * mills));
  }

  @Override
  public double saturated() {
    return 0;
  }
}
