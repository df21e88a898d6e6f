package io.spillover.spatial.internal.od;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Prediction;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Tobit;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.DeltaMethod;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.PseudoRSquared;
import io.spillover.spatial.internal.latent.ResponseChecks;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.latent.TobitSolution;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.NumericalMaximum;
import io.spillover.spatial.internal.support.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Fits {@link Tobit} by maximum likelihood. */
public final class TobitEstimation {

  private TobitEstimation() {}

  public static Fit fit(Sample sample, Function<Design, ObservationRule> censoring) {
    Design design = new Design(sample, 2);
    ObservationRule rule = censoring.apply(design);
    ResponseChecks.require(design, rule);
    QrDecomposition basis = Collinearity.independentBasis(design);
    ResponseChecks.refuseSeparation(design, basis, rule);
    double[] response = design.response();
    ThresholdSearch search = new ThresholdSearch(basis, response);
    NumericalMaximum maximum = rule.link() == ResponseLink.THRESHOLD ? search.maximise() : null;
    if (maximum != null) {
      rule = ThresholdSearch.rule(maximum.point()[0]);
    }
    TobitSolution solution = TobitSolution.of(basis, response, rule);
    Coefficients estimates =
        maximum == null ? solution.estimates() : search.coefficients(maximum, solution.estimates());
    LatentParameters best = LatentParameters.of(estimates.values(), basis.size(), 0, rule);
    double[] index = design.linearPredictor(best.beta());

    List<String> names = LatentParameters.names(design, List.of(), rule.link());
    FitBuilder fit = new FitBuilder(design, names, estimates, index);
    fit.likelihood(solution.logLikelihood(), names.size());
    fit.statistic(
        "pseudo_r_squared",
        PseudoRSquared.mcFadden(solution.latentLogLikelihood(), response, rule));
    addResidualMeasures(fit, design, best, index);
    if (!solution.converged()) {
      fit.end(
          Fit.Status.NOT_CONVERGED,
          "The estimates had not converged at the iteration limit; do not rely on them. Too few"
              + " rows may be above the censoring point.");
    } else if (maximum != null) {
      reportThreshold(fit, maximum.status());
    }
    if (design.sample().coefficientsOnly()) {
      return fit.build(List.of());
    }
    if (fit.wantsEffects()) {
      addImpacts(fit, design, rule);
    }
    double[] last = design.inLast(index);
    return fit.build(
        List.of(
            new Prediction("xb", last),
            new Prediction("reduced", map(last, best, best.rule()::expected)),
            new Prediction("uncensored", map(last, best, best.rule()::probability))));
  }

  private static double[] map(
      double[] index, LatentParameters at, DoubleBinaryOperator distribution) {
    return Arrays.stream(index).map(mean -> distribution.applyAsDouble(mean, at.sigma())).toArray();
  }

  private static void reportThreshold(FitBuilder fit, Fit.Status status) {
    Coefficients estimates = fit.estimates();
    int position = estimates.values().length - 1;
    if (status == Fit.Status.OK) {
      fit.replace(
          position,
          fit.inference().onLogScale(estimates.values()[position], estimates.stdError(position)));
    } else {
      fit.dropStdError(position);
      fit.end(
          status,
          "The likelihood has no maximum at a threshold near the size of the responses, so the"
              + " threshold has no standard error and the other standard errors take it as known."
              + " Use tobit.");
    }
  }

  private static void addResidualMeasures(
      FitBuilder fit, Design design, LatentParameters best, double[] index) {
    ObservationRule rule = best.rule();
    double[] response = design.response();
    ResponseChecks.reportCensored(fit, design, rule);
    fit.statistic(
        "efron_r_squared",
        PseudoRSquared.efron(
            response, Arrays.stream(index).map(rule::response).toArray(), rule.link()));
    double[] residuals = new double[response.length];
    Arrays.setAll(residuals, i -> rule.residual(response[i], index[i], best.sigma()));
    fit.testResiduals(tests -> tests.addMoran(fit, residuals));
  }

  private static void addImpacts(FitBuilder fit, Design design, ObservationRule rule) {
    OdImpacts effects = new OdImpacts(design.sample().terms(), OdPeriod.unlinked(design.last()));
    List<double[]> components = effects.components(new double[0]);
    List<double[]> columns = design.lastColumns();
    int rows = design.last().rows().size();
    boolean folded =
        design.sample().terms().stream()
            .flatMap(term -> term.factors().stream())
            .anyMatch(factor -> !design.last().derivatives(factor).isEmpty());
    for (Impact.Scale scale : Impact.Scale.values()) {
      UnaryOperator<double[]> values =
          vector -> {
            LatentParameters at = LatentParameters.of(vector, columns.size(), 0, rule);
            double[] slopes =
                scale == Impact.Scale.LATENT
                    ? Vectors.filled(rows, 1)
                    : map(Vectors.combine(columns, at.beta(), rows), at, at.rule()::slope);
            return effects.values(components, at.beta(), slopes);
          };
      List<Estimate> results =
          folded ? DeltaMethod.alongRoot(values, fit) : DeltaMethod.of(values, fit, Workers.ONE);
      fit.impacts(effects.impacts(scale, results::get));
    }
  }
}
