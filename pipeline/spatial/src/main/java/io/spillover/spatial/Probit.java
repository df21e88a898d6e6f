package io.spillover.spatial;

/** P(y = 1) = Φ(x′β) by maximum likelihood, with the errors of R's {@code glm}. */
public final class Probit implements Estimator {
  private final int maxIterations;

  /** Creates the estimator with its usual iteration limit. */
  public Probit() {
    this(Newton.MAX_ITERATIONS);
  }

  Probit(int maxIterations) {
    this.maxIterations = maxIterations;
  }

  @Override
  public Fit fit(Sample sample) {
    return UnfitException.caught(
        () ->
            estimate(
                Glm.ofEvents(new Design(sample, 0, Design.Option.CHOSEN_ERRORS), maxIterations)));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return IndexContrast.of(sample, fit, changed, MeanFunction.NORMAL_CDF);
  }

  private static Fit estimate(Glm glm) {
    Likelihood likelihood = new ProbitLikelihood(glm.design().response());
    double start = Normal.quantile(glm.design().meanResponse());
    FitBuilder fit = glm.maximise(likelihood, start, MeanFunction.NORMAL_CDF);
    fit.impacts(Impact.Scale.LATENT, MeanFunction.IDENTITY);
    return fit.build(MeanFunction.NORMAL_CDF);
  }
}
