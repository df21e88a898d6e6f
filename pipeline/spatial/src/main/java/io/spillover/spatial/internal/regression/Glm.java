package io.spillover.spatial.internal.regression;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Sample;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.Separation;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.inference.Inference;
import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.inference.Sandwich;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.Likelihood;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.stats.StandardNormal;
import java.util.Arrays;
import java.util.List;

/**
 * What the probit and the count models share: the checks of the data, the full and the null model,
 * and the report.
 */
public final class Glm {
  private final Design design;
  private final QrDecomposition basis;
  private final Sandwich sandwich;
  private final int maxIterations;

  private Glm(Design design, int maxIterations) {
    design.requireVaryingResponse();
    this.design = design;
    this.basis = Collinearity.independentBasis(design);
    this.sandwich = Sandwich.of(design);
    this.maxIterations = maxIterations;
  }

  /** For a response of 0 or 1; fails the fit if the data have no finite estimates. */
  private static Glm ofEvents(Design design, int maxIterations) {
    design.refuseResponse(
        y -> y != 0 && y != 1,
        "a probit needs 0 or 1. Recode it with a comparison such as > 0, or choose another"
            + " estimator.");
    Glm glm = new Glm(design, maxIterations);
    Separation.refuse(design, glm.basis, y -> y == 1 ? 1 : -1, design.sample().response());
    return glm;
  }

  /** For a count; fails the fit if the data have no finite estimates. */
  public static Glm ofCounts(Design design, int maxIterations) {
    design.requireCounts();
    Glm glm = new Glm(design, maxIterations);
    Separation.refuse(
        design, glm.basis, y -> y == 0 ? -1 : 0, "zeros of " + design.sample().response());
    return glm;
  }

  public Design design() {
    return design;
  }

  public QrDecomposition basis() {
    return basis;
  }

  public Sandwich sandwich() {
    return sandwich;
  }

  /** The log of all counts over all exposure, which is scaled so that its sum cannot overflow. */
  double commonLogRate() {
    double[] offset = design.offset();
    double largest = Arrays.stream(offset).max().orElseThrow();
    double exposure = Arrays.stream(offset).map(o -> Math.exp(o - largest)).sum() / offset.length;
    return Math.log(design.meanResponse() / exposure) - largest;
  }

  /** The model without slopes: the intercept alone, or an index of 0 if there is none. */
  QrDecomposition nullBasis() {
    return QrDecomposition.of(
        design.hasIntercept() ? List.of(Vectors.filled(design.rows(), 1)) : List.of());
  }

  NewtonRaphson search(QrDecomposition span) {
    return new NewtonRaphson(span, design.offset(), maxIterations);
  }

  /** Fits a likelihood that has no parameters but β, from the best common index. */
  FitBuilder maximise(Likelihood likelihood, double commonIndex, InverseLink mean) {
    NewtonRaphson.Result full = search(basis).maximise(likelihood, commonIndex);
    NewtonRaphson.Result empty = search(nullBasis()).maximise(likelihood, commonIndex);
    return report(full, empty, basis.size(), mean);
  }

  /** Coefficients, statistics and the impacts on the response. */
  FitBuilder report(
      NewtonRaphson.Result full, NewtonRaphson.Result empty, int parameters, InverseLink mean) {
    if (!full.converged()) {
      NumericalSeparation.refuse(design, basis, full);
    }
    FitBuilder fit = start(full);
    double logLikelihood = full.logLikelihood();
    fit.likelihood(logLikelihood, parameters);
    fit.statistic("deviance", -2 * full.value());
    if (empty.converged()) {
      double baseline = empty.logLikelihood();
      double gain = design.slopes() == 0 ? 0 : Math.max(0, logLikelihood - baseline);
      if (baseline < 0) {
        fit.statistic("pseudo_r_squared", gain / -baseline);
      }
      if (design.slopes() > 0 && Double.isFinite(gain) && !sandwich.requested()) {
        fit.statistic("lr_chi2", 2 * gain);
        fit.statistic("lr_p_value", Inference.chiSquaredTail(2 * gain, design.slopes()));
      }
    }
    fit.statistic("iterations", full.iterations());
    fit.testResiduals(
        tests ->
            tests.addMoran(
                fit, devianceResiduals(full.likelihood(), design.response(), full.index())));
    addRemarks(fit, design, full.converged());
    fit.impacts(Impact.Scale.RESPONSE, mean);
    return fit;
  }

  /** Says so if the search did not converge, or a response is not a whole number. */
  static void addRemarks(FitBuilder fit, Design design, boolean converged) {
    if (!converged) {
      fit.end(
          Fit.Status.NOT_CONVERGED,
          "The estimates had not converged at the iteration limit; do not rely on them. Look for"
              + " outliers, or drop terms that rest on few rows.");
    }
    design
        .firstResponse(y -> y != Math.rint(y))
        .ifPresent(
            found ->
                fit.note(
                    found
                        + ", which is not a whole number. The fit uses the log-gamma form of the"
                        + " likelihood"
                        + (design.sample().errors() != Sample.Errors.DEFAULT
                            ? ", so the likelihood and the criteria that follow from it depend on"
                                + " the response's unit."
                            : "; its errors and tests assume the variance of true counts. For"
                                + " amounts, use poisson with errors: robust.")));
  }

  /** The estimates, with standard errors from the expected information or a sandwich around it. */
  private FitBuilder start(NewtonRaphson.Result result) {
    CholeskyFactor information = search(basis).expectedInformation(result);
    Coefficients estimates = Coefficients.of(basis, result.coordinates(), information);
    if (!sandwich.requested()) {
      return new FitBuilder(design, design.names(), estimates, result.index());
    }
    double[] scores = new double[design.rows()];
    result.likelihood().evaluate(result.index(), scores, new double[scores.length]);
    return sandwich.report(
        design.names(), estimates, information.solveRows(basis.columns()), scores, result.index());
  }

  /** The square root of each row's deviance, with the sign of its score. */
  public static double[] devianceResiduals(
      Likelihood likelihood, double[] response, double[] index) {
    double[] score = new double[1];
    double[] weight = new double[1];
    double[] residuals = new double[response.length];
    for (int i = 0; i < residuals.length; i++) {
      double[] row = {index[i]};
      double value = likelihood.of(new double[] {response[i]}).evaluate(row, score, weight);
      residuals[i] = Math.copySign(Math.sqrt(2 * Math.abs(value)), score[0]);
    }
    return residuals;
  }

  public static Fit probit(Sample sample, int maxIterations) {
    Glm glm = ofEvents(new Design(sample, 0, Design.Option.ROBUST_ERRORS), maxIterations);
    Likelihood likelihood = new ProbitLikelihood(glm.design().response());
    double start = StandardNormal.quantile(glm.design().meanResponse());
    FitBuilder fit = glm.maximise(likelihood, start, InverseLink.NORMAL_CDF);
    fit.impacts(Impact.Scale.LATENT, InverseLink.IDENTITY);
    return fit.build(InverseLink.NORMAL_CDF);
  }
}
