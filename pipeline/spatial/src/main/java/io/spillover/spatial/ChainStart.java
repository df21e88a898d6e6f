package io.spillover.spatial;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Where a chain starts: scattered on purpose, so that chains which agree have truly mixed. */
record ChainStart(double[] free, Observation rule, double[] latent, double sigma) {
  private static final double RHO_SCATTER = 0.3;

  /** Enough to get near a plain probit's peak, and too few to follow a separation far. */
  private static final int NEWTON_STEPS = 8;

  static ChainStart of(LatentModel model, LocalDeterminant determinant, RandomGenerator random) {
    double[] free = new double[model.flows().feedback().free()];
    Arrays.setAll(free, j -> random.nextDouble(-RHO_SCATTER, RHO_SCATTER));
    while (!Double.isFinite(determinant.at(free))) {
      free = Vectors.scaled(0.5, free);
    }
    return model.probit() ? ofProbit(model, free, random) : ofTobit(model, free, random);
  }

  private static ChainStart ofProbit(LatentModel model, double[] free, RandomGenerator random) {
    double[] response = model.flows().design().response();
    double[] index =
        new Newton(model.flows().basis(), response.length, NEWTON_STEPS)
            .maximise(new ProbitLikelihood(response), 0)
            .index();
    double stretch = random.nextDouble(0.8, 1.2);
    double[] latent = new double[index.length];
    for (int i = 0; i < latent.length; i++) {
      double side = 2 * response[i] - 1;
      latent[i] = side * TruncatedNormal.excess(-side * stretch * index[i], random);
    }
    return new ChainStart(free, model.rule(), latent, 1);
  }

  private static ChainStart ofTobit(LatentModel model, double[] free, RandomGenerator random) {
    double[] response = model.flows().design().response();
    Observation rule = model.rule();
    if (rule.link() == Link.THRESHOLD) {
      double[] positive = Arrays.stream(response).filter(y -> y > 0).sorted().toArray();
      double small = Math.min(rule.point(), Summaries.quantile(positive, 0.1));
      rule = new Observation(Link.THRESHOLD, small * random.nextDouble(0.2, 0.9));
    }
    double[] latent = Arrays.stream(response).map(rule::latent).toArray();
    double[] rest = latent.clone();
    Vectors.removeProjection(rest, model.flows().basis().columns());
    TobitSolution.requireVariance(latent, rest);
    double sigma = Vectors.norm(rest) / Math.sqrt(rest.length) * random.nextDouble(0.7, 1.5);
    for (int i = 0; i < latent.length; i++) {
      latent[i] -= rule.censored(response[i]) ? sigma * Math.abs(random.nextGaussian()) : 0;
    }
    return new ChainStart(free, rule, latent, sigma);
  }
}
