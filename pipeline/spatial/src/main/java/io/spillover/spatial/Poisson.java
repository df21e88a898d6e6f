package io.spillover.spatial;

/** Counts with mean and variance exp(x′β) by maximum likelihood, as R's {@code glm}. */
public final class Poisson implements Estimator {
  private final int maxIterations;

  /** Creates the estimator with its usual iteration limit. */
  public Poisson() {
    this(Newton.MAX_ITERATIONS);
  }

  Poisson(int maxIterations) {
    this.maxIterations = maxIterations;
  }

  @Override
  public Fit fit(Sample sample) {
    return UnfitException.caught(
        () -> estimate(Glm.ofCounts(new Design(sample, 0, Design.Option.values()), maxIterations)));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return IndexContrast.of(sample, fit, changed, MeanFunction.EXPONENTIAL);
  }

  private static Fit estimate(Glm glm) {
    Likelihood likelihood = new PoissonLikelihood(new Counts(glm.design().response()));
    return glm.maximise(likelihood, glm.commonLogRate(), MeanFunction.EXPONENTIAL)
        .build(MeanFunction.EXPONENTIAL);
  }
}
