package io.spillover.spatial;

import io.spillover.spatial.Fit.Prediction;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;

/**
 * Censored regression without lags, by maximum likelihood, with errors from the observed
 * information. With {@link Censoring#threshold()} it is the model of Eaton and Tamura (1994), ln(y*
 * + a) = x′β + ε.
 */
public final class Tobit implements Estimator {
  private final Censoring censoring;

  /** A threshold's maximum is a sampler's prior, and plays no part here. */
  public Tobit(Censoring censoring) {
    this.censoring = censoring;
  }

  @Override
  public Fit fit(Sample sample) {
    return UnfitException.caught(() -> estimate(new Design(sample, 2)));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    Design design = new Design(sample, 0);
    return FlowContrast.unlinked(design, censoring.observation(design), fit, changed);
  }

  private Fit estimate(Design design) {
    Observation rule = censoring.observation(design);
    ResponseChecks.require(design, rule);
    Basis basis = Collinearity.independentBasis(design);
    ResponseChecks.refuseSeparation(design, basis, rule);
    double[] response = design.response();
    ThresholdSearch search = new ThresholdSearch(basis, response);
    Ascent peak = rule.link() == Link.THRESHOLD ? search.maximise() : null;
    if (peak != null) {
      rule = ThresholdSearch.rule(peak.point()[0]);
    }
    TobitSolution solution = TobitSolution.of(basis, response, rule);
    Coefficients estimates =
        peak == null ? solution.estimates() : search.coefficients(peak, solution.estimates());
    Parameters best = Parameters.of(estimates.values(), basis.size(), 0, rule);
    double[] index = Vectors.combine(design.columns(), best.beta(), design.rows());
    Inference inference = Inference.normal(design.sample().level());
    List<String> names = Parameters.names(design, List.of(), rule.link());
    FitBuilder fit = new FitBuilder(design, names, estimates, index, inference);
    fit.likelihood(solution.logLikelihood(), names.size());
    fit.statistic(
        "pseudo_r_squared", FitMeasures.mcFadden(solution.latentLogLikelihood(), response, rule));
    addResidualMeasures(fit, design, best, index);
    if (!solution.converged()) {
      fit.end(
          Fit.Status.NOT_CONVERGED,
          "The estimates were still moving at the iteration limit; do not rely on them. Too few"
              + " rows may be above the censoring point.");
    } else if (peak != null) {
      reportThreshold(fit, peak.status(), estimates, inference);
    }
    if (design.sample().coefficientsOnly()) {
      return fit.build(List.of());
    }
    if (fit.wantsEffects()) {
      addImpacts(fit, design, estimates, rule, inference);
    }
    double[] last = design.inLast(index);
    return fit.build(
        List.of(
            new Prediction("xb", last),
            new Prediction("reduced", map(last, best, best.rule()::expected)),
            new Prediction("uncensored", map(last, best, best.rule()::chance))));
  }

  private static double[] map(double[] index, Parameters at, DoubleBinaryOperator law) {
    return Arrays.stream(index).map(mean -> law.applyAsDouble(mean, at.sigma())).toArray();
  }

  private static void reportThreshold(
      FitBuilder fit, Fit.Status status, Coefficients estimates, Inference inference) {
    int place = estimates.values().length - 1;
    if (status == Fit.Status.OK) {
      fit.replace(place, inference.onLogScale(estimates.values()[place], estimates.error(place)));
    } else {
      fit.withoutError(place);
      fit.end(
          status,
          "The likelihood has no peak at a threshold near the size of the responses, so the"
              + " threshold has no error and the other errors take it as known. Use tobit.");
    }
  }

  private static void addResidualMeasures(
      FitBuilder fit, Design design, Parameters best, double[] index) {
    Observation rule = best.rule();
    double[] response = design.response();
    ResponseChecks.reportCensored(fit, design, rule);
    fit.statistic(
        "efron_r_squared",
        FitMeasures.efron(
            response, Arrays.stream(index).map(rule::response).toArray(), rule.link()));
    double[] residuals = new double[response.length];
    Arrays.setAll(residuals, i -> rule.residual(response[i], index[i], best.sigma()));
    fit.testResiduals(tests -> tests.addMoran(fit, residuals));
  }

  private static void addImpacts(
      FitBuilder fit,
      Design design,
      Coefficients estimates,
      Observation rule,
      Inference inference) {
    FlowEffects effects =
        new FlowEffects(design.sample().terms(), FlowPeriod.unlinked(design.last()));
    List<double[]> fields = effects.fields(new double[0]);
    List<double[]> columns = design.columns().stream().map(design::inLast).toList();
    int rows = design.last().rows().size();
    for (Impact.Scale scale : Impact.Scale.values()) {
      UnaryOperator<double[]> values =
          vector -> {
            Parameters at = Parameters.of(vector, columns.size(), 0, rule);
            double[] slopes =
                scale == Impact.Scale.LATENT
                    ? Vectors.filled(rows, 1)
                    : map(Vectors.combine(columns, at.beta(), rows), at, at.rule()::slope);
            return effects.values(fields, at.beta(), slopes);
          };
      List<Estimate> results = DeltaMethod.of(values, estimates, inference, Workers.ONE);
      fit.impacts(effects.impacts(scale, results::get));
    }
  }
}
