package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.latent.TobitSolution;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.regression.ProbitLikelihood;
import io.spillover.spatial.internal.stats.SampleStatistics;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The starting values of a chain. They are overdispersed, so that agreement among chains is
 * evidence of convergence.
 */
record InitialState(double[] free, ObservationRule rule, double[] latent, double sigma) {
  private static final double RHO_DISPERSION = 0.3;

  /** Enough to get near a plain probit's maximum, and too few to follow a separation far. */
  private static final int NEWTON_STEPS = 8;

  static InitialState of(
      OdLatentModel model, InterpolatedLogDeterminant determinant, RandomGenerator random) {
    double[] free = new double[model.odModel().parameterSpace().free()];
    Arrays.setAll(free, j -> random.nextDouble(-RHO_DISPERSION, RHO_DISPERSION));
    while (!Double.isFinite(determinant.at(free))) {
      free = Vectors.scaled(0.5, free);
    }
    return model.probit() ? ofProbit(model, free, random) : ofTobit(model, free, random);
  }

  private static InitialState ofProbit(OdLatentModel model, double[] free, RandomGenerator random) {
    double[] response = model.odModel().design().response();
    double[] index =
        new NewtonRaphson(model.odModel().basis(), new double[response.length], NEWTON_STEPS)
            .maximise(new ProbitLikelihood(response), 0)
            .index();
    double expansion = random.nextDouble(0.8, 1.2);
    double[] latent = new double[index.length];
    for (int i = 0; i < latent.length; i++) {
      double side = 2 * response[i] - 1;
      latent[i] = side * TruncatedNormal.excess(-side * expansion * index[i], random);
    }
    return new InitialState(free, model.rule(), latent, 1);
  }

  private static InitialState ofTobit(OdLatentModel model, double[] free, RandomGenerator random) {
    double[] response = model.odModel().design().response();
    ObservationRule rule = model.rule();
    if (rule.link() == ResponseLink.THRESHOLD) {
      double[] positive = Arrays.stream(response).filter(y -> y > 0).sorted().toArray();
      double small = Math.min(rule.point(), SampleStatistics.quantile(positive, 0.1));
      rule = new ObservationRule(ResponseLink.THRESHOLD, small * random.nextDouble(0.2, 0.9));
    }
    double[] latent = Arrays.stream(response).map(rule::latent).toArray();
    double[] rest = latent.clone();
    Vectors.removeProjection(rest, model.odModel().basis().columns());
    TobitSolution.requireVariance(latent, rest);
    double sigma = Vectors.norm(rest) / Math.sqrt(rest.length) * random.nextDouble(0.7, 1.5);
    for (int i = 0; i < latent.length; i++) {
      latent[i] -= rule.censored(response[i]) ? sigma * Math.abs(random.nextGaussian()) : 0;
    }
    return new InitialState(free, rule, latent, sigma);
  }
}
