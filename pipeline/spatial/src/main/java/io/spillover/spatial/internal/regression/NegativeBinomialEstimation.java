package io.spillover.spatial.internal.regression;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.NegativeBinomial;
import io.spillover.spatial.Sample;
import io.spillover.spatial.internal.design.Absorption;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.inference.Inference;
import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.stats.CountResponse;
import io.spillover.spatial.internal.stats.StandardNormal;

/** Fits {@link NegativeBinomial}, and reports its dispersion. */
public final class NegativeBinomialEstimation {

  private NegativeBinomialEstimation() {}

  public static Fit fit(Sample sample, int maxIterations) {
    Design.refuseAbsorbedEffects(sample);
    Glm glm = Glm.ofCounts(Absorption.ofCounts(sample, 1), maxIterations);
    CountResponse counts = new CountResponse(glm.design().response());
    DispersionSearch search = new DispersionSearch(glm, glm.basis(), counts);
    DispersionSearch.Maximum maximum = search.maximum();
    Estimate dispersion =
        Inference.normal(glm.design().sample().level())
            .onLogScale(maximum.dispersion(), maximum.stdError());
    // An interval that overflows belongs to a dispersion hundreds of times smaller than its
    // standard error.
    boolean boundary = !Double.isFinite(dispersion.upper()) && maximum.result().converged();
    NewtonRaphson.Result full = boundary ? search.poisson() : maximum.result();
    NewtonRaphson.Result empty =
        new DispersionSearch(glm, glm.nullBasis(), counts).maximum().result();
    FitBuilder fit = glm.report(full, empty, glm.basis().size() + 1, InverseLink.EXPONENTIAL);
    if (boundary) {
      dispersion = new Estimate(0, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
      fit.end(
          Fit.Status.BOUNDARY,
          "The dispersion ran to 0: the counts vary no more than a Poisson model allows, so these"
              + " are the Poisson estimates. Use the poisson estimator.");
    } else if (glm.sandwich().requested()) {
      dispersion = fit.inference().onLogScale(maximum.dispersion(), sandwichStdError(glm, maximum));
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
    if (glm.design().firstResponse(y -> y != Math.rint(y)).isPresent()) {
      fit.note(
          "The estimates of negbin change with the unit of an amount; those of poisson do not.");
    }
    if (!glm.sandwich().requested()) {
      testDispersion(fit, 2 * (full.logLikelihood() - search.poisson().logLikelihood()));
    }
    return fit.build(InverseLink.EXPONENTIAL);
  }

  /**
   * With I the information in θ, α has the standard error α²/√I, and the scores in θ have the scale
   * √I.
   */
  private static double sandwichStdError(Glm glm, DispersionSearch.Maximum maximum) {
    double alpha = maximum.dispersion();
    double[] y = glm.design().response();
    double[] index = maximum.result().index();
    double[] scores = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      var row = new NegativeBinomialLikelihood(new CountResponse(new double[] {y[i]}), 1 / alpha);
      scores[i] =
          row.inTheta(new double[] {index[i]}).score() * maximum.stdError() / (alpha * alpha);
    }
    return maximum.stdError() * glm.sandwich().scoreStdDev(scores);
  }

  private static void testDispersion(FitBuilder fit, double ratio) {
    // Under α = 0 the statistic is 0 half of the time, and else χ² with one degree of freedom.

    fit.statistic("lr_dispersion_chi2", ratio);
    fit.statistic("lr_dispersion_p_value", ratio > 0 ? StandardNormal.cdf(-Math.sqrt(ratio)) : 1);
  }
}
