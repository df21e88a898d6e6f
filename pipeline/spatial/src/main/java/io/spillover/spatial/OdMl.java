package io.spillover.spatial;

import io.spillover.spatial.Fit.Prediction;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The linear origin-destination model y = ρ_d·W_d·y + ρ_o·W_o·y + ρ_w·W_w·y + Xβ + ε by maximum
 * likelihood, with an exact log-determinant and errors from the observed information.
 */
public final class OdMl implements Estimator {
  private final FlowOptions options;

  public OdMl(FlowOptions options) {
    this.options = options;
  }

  @Override
  public Fit fit(Sample sample) {
    return UnfitException.caught(() -> estimate(model(sample)));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return FlowContrast.of(model(sample), options, Observation.LINEAR, fit, changed, Workers.ALL);
  }

  private FlowModel model(Sample sample) {
    if (!sample.slices().stream().allMatch(slice -> slice.rows().dyadic())) {
      throw new UnfitException("od-ml needs a response of dyads. For units, use sarar-ml.");
    }
    Design design = FlowModel.design(sample, options, 1);
    design.requireVaryingResponse();
    return FlowModel.of(design, options, 1);
  }

  private static Fit estimate(FlowModel model) {
    Design design = model.design();
    Workers workers = model.determinant().limit(Workers.ALL);
    FlowLikelihood likelihood = new FlowLikelihood(model);
    Ascent peak = likelihood.maximise(workers);
    Coefficients estimates = likelihood.coefficients(peak);
    int columns = design.columns().size();
    List<String> lags = model.feedback().names();
    Parameters best = Parameters.of(estimates.values(), columns, lags.size(), Observation.LINEAR);
    double[] index = Vectors.combine(design.columns(), best.beta(), design.rows());
    Inference inference = Inference.normal(design.sample().level());
    FitBuilder fit =
        new FitBuilder(
            design, Parameters.names(design, lags, Link.LINEAR), estimates, index, inference);
    fit.likelihood(peak.value(), columns + model.feedback().free() + 1);
    double[] innovations = likelihood.innovations(peak.point());
    fit.testResiduals(tests -> tests.addMoran(fit, innovations));
    model.addNotes(fit);
    if (peak.status() != Fit.Status.OK) {
      IntStream.range(columns, columns + lags.size()).forEach(fit::withoutError);
      fit.end(peak.status(), explain(peak.status()));
      return fit.build(List.of());
    }
    if (!fit.wantsEffects()) {
      return fit.build(List.of());
    }
    addImpacts(fit, model, estimates, best.rho(), inference, workers);
    double[] response = design.inLast(design.response());
    double[] reduced = model.last().filter().solver(best.rho()).apply(design.inLast(index));
    fit.statistic("efron_r_squared", FitMeasures.efron(response, reduced, Link.LINEAR));
    return fit.build(
        List.of(
            new Prediction("xb", design.inLast(index)),
            new Prediction("naive", Vectors.plus(response, -1, design.inLast(innovations))),
            new Prediction("reduced", reduced)));
  }

  private static String explain(Fit.Status status) {
    return (status == Fit.Status.BOUNDARY
            ? "The likelihood rises to the edge of the region in which the model is stable."
            : "The search found no peak of the likelihood.")
        + " The spatial coefficients have no errors, the other errors take them as known, and there"
        + " are no impacts or predictions. Drop a lag, or add terms that explain the dependence.";
  }

  private static void addImpacts(
      FitBuilder fit,
      FlowModel model,
      Coefficients estimates,
      double[] rho,
      Inference inference,
      Workers workers) {
    FlowEffects effects = new FlowEffects(model.design().sample().terms(), model.last());
    int columns = model.basis().size();
    double[] slopes = Vectors.filled(model.last().rows().size(), 1);
    List<double[]> atPeak = effects.fields(rho);
    UnaryOperator<double[]> values =
        vector -> {
          Parameters moved = Parameters.of(vector, columns, rho.length, Observation.LINEAR);
          return effects.values(
              Arrays.equals(moved.rho(), rho) ? atPeak : effects.fields(moved.rho()),
              moved.beta(),
              slopes);
        };
    List<Estimate> results = DeltaMethod.of(values, estimates, inference, workers);
    fit.impacts(effects.impacts(Impact.Scale.RESPONSE, results::get));
  }
}
