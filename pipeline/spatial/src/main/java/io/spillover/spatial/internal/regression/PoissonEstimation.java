package io.spillover.spatial.internal.regression;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Poisson;
import io.spillover.spatial.Sample;
import io.spillover.spatial.internal.design.Absorption;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.inference.Sandwich;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.optim.Likelihood;
import io.spillover.spatial.internal.stats.CountResponse;

/** Fits {@link Poisson}, with or without absorbed effects. */
public final class PoissonEstimation {
  private PoissonEstimation() {}

  public static Fit fit(Sample sample, int maxIterations) {
    Design design = Absorption.ofCounts(sample, 0);
    Likelihood likelihood = new PoissonLikelihood(new CountResponse(design.response()));
    if (!design.absorbed().isEmpty()) {
      return absorbing(design, likelihood, maxIterations).build(InverseLink.EXPONENTIAL);
    }
    Glm glm = Glm.ofCounts(design, maxIterations);
    return glm.maximise(likelihood, glm.commonLogRate(), InverseLink.EXPONENTIAL)
        .build(InverseLink.EXPONENTIAL);
  }

  private static FitBuilder absorbing(Design design, Likelihood likelihood, int maxIterations) {
    Sandwich sandwich = Sandwich.of(design);
    AbsorbedPoisson solution = new AbsorbedPoisson(design, maxIterations);
    double[] index = solution.index();
    double[] scores = new double[index.length];
    double halfDeviance = -likelihood.evaluate(index, scores, new double[index.length]);
    CholeskyFactor information = solution.information();
    Coefficients estimates = new Coefficients(solution.slopes(), information::solve);
    double logLikelihood = likelihood.saturated() - halfDeviance;
    FitBuilder fit;
    if (sandwich.requested()) {
      fit =
          sandwich.report(
              design.names(), estimates, information.solveRows(design.columns()), scores, index);
      fit.statistic("log_likelihood", logLikelihood);
    } else {
      fit = new FitBuilder(design, design.names(), estimates, index);
      fit.testSlopes();
      fit.likelihood(logLikelihood, design.columns().size() + design.absorbedRank());
    }
    fit.statistic("deviance", 2 * halfDeviance);
    fit.statistic("iterations", solution.iterations());
    fit.testResiduals(
        tests -> tests.addMoran(fit, Glm.devianceResiduals(likelihood, design.response(), index)));
    Glm.addRemarks(fit, design, solution.converged());
    fit.impacts(Impact.Scale.RESPONSE, InverseLink.EXPONENTIAL);
    return fit;
  }
}
