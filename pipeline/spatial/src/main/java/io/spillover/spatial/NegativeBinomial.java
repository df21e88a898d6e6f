package io.spillover.spatial;

/**
 * Counts with mean μ = exp(x′β) and variance μ + α·μ², at the joint maximum of the likelihood. The
 * term {@code dispersion} is α, which is 1/θ in R's {@code glm.nb}; the errors follow that
 * function.
 */
public final class NegativeBinomial implements Estimator {
  private final int maxIterations;

  /** Creates the estimator with its usual iteration limit. */
  public NegativeBinomial() {
    this(Newton.MAX_ITERATIONS);
  }

  NegativeBinomial(int maxIterations) {
    this.maxIterations = maxIterations;
  }

  @Override
  public Fit fit(Sample sample) {
    return UnfitException.caught(
        () -> estimate(Glm.ofCounts(new Design(sample, 1, Design.Option.values()), maxIterations)));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return IndexContrast.of(sample, fit, changed, MeanFunction.EXPONENTIAL);
  }

  private static Fit estimate(Glm glm) {
    Counts counts = new Counts(glm.design().response());
    DispersionSearch search = new DispersionSearch(glm, glm.basis(), counts);
    DispersionSearch.Maximum maximum = search.maximum();
    Estimate dispersion =
        Inference.normal(glm.design().sample().level())
            .onLogScale(maximum.dispersion(), maximum.error());
    // An interval that overflows belongs to a dispersion hundreds of times smaller than its error.
    boolean boundary = !Double.isFinite(dispersion.upper()) && maximum.result().converged();
    Newton.Result full = boundary ? search.poisson() : maximum.result();
    Newton.Result empty = new DispersionSearch(glm, glm.nullBasis(), counts).maximum().result();
    FitBuilder fit = glm.report(full, empty, glm.basis().size() + 1, MeanFunction.EXPONENTIAL);
    if (boundary) {
      dispersion = new Estimate(0, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
      fit.end(
          Fit.Status.BOUNDARY,
          "The dispersion ran to 0: the counts vary no more than a Poisson model allows, so these"
              + " are the Poisson estimates. Use the poisson estimator.");
    } else if (glm.sandwich().chosen()) {
      dispersion = glm.inference().onLogScale(maximum.dispersion(), sandwichError(glm, maximum));
      if (!Double.isFinite(dispersion.upper())) {
        dispersion =
            new Estimate(
                dispersion.value(),
                dispersion.stdError(),
                Double.NaN,
                Double.NaN,
                dispersion.pValue());
      }
    }
    fit.parameter("dispersion", dispersion);
    if (!glm.sandwich().chosen()) {
      testDispersion(fit, 2 * (full.logLikelihood() - search.poisson().logLikelihood()));
    }
    return fit.build(MeanFunction.EXPONENTIAL);
  }

  /** With I the information in θ, α has the error α²/√I, and the scores in θ have the scale √I. */
  private static double sandwichError(Glm glm, DispersionSearch.Maximum maximum) {
    double alpha = maximum.dispersion();
    double[] y = glm.design().response();
    double[] index = maximum.result().index();
    double[] scores = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      var row = new NegativeBinomialLikelihood(new Counts(new double[] {y[i]}), 1 / alpha);
      scores[i] = row.inTheta(new double[] {index[i]}).score() * maximum.error() / (alpha * alpha);
    }
    return maximum.error() * glm.sandwich().spread(scores);
  }

  private static void testDispersion(FitBuilder fit, double ratio) {
    // Under α = 0 the statistic is 0 half of the time, and else χ² with one degree of freedom.

    fit.statistic("lr_dispersion_chi2", ratio);
    fit.statistic("lr_dispersion_p_value", ratio > 0 ? Normal.cdf(-Math.sqrt(ratio)) : 1);
  }
}
