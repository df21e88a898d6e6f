package io.spillover.spatial.internal.od;

import io.spillover.spatial.Contrast;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Prediction;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.Impact;
import io.spillover.spatial.OdMl;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.DeltaMethod;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.PseudoRSquared;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.NumericalMaximum;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Fits {@link OdMl} by maximising the concentrated likelihood. */
public final class OdMlEstimation {

  private OdMlEstimation() {}

  public static Contrast contrast(Sample sample, FlowOptions options, Fit fit, Slice changed) {
    return OdContrast.of(
        model(sample, options), options, ObservationRule.LINEAR, fit, changed, Workers.ALL);
  }

  private static OdModel model(Sample sample, FlowOptions options) {
    if (!sample.slices().stream().allMatch(slice -> slice.rows().dyadic())) {
      throw new EstimationException("od-ml needs a response of dyads. For units, use sarar-ml.");
    }
    Design design = OdModel.design(sample, options, 1);
    design.requireVaryingResponse();
    return OdModel.of(design, options, 1);
  }

  public static Fit fit(Sample sample, FlowOptions options) {
    OdModel model = model(sample, options);
    Design design = model.design();
    Workers workers = model.determinant().limit(Workers.ALL);
    OdLikelihood likelihood = new OdLikelihood(model);
    NumericalMaximum maximum = likelihood.maximise(workers);
    Coefficients estimates = likelihood.coefficients(maximum);
    int columns = design.columns().size();
    List<String> lags = model.parameterSpace().names();
    LatentParameters best =
        LatentParameters.of(estimates.values(), columns, lags.size(), ObservationRule.LINEAR);
    double[] index = design.linearPredictor(best.beta());
    List<String> names = LatentParameters.names(design, lags, ResponseLink.LINEAR);
    FitBuilder fit = new FitBuilder(design, names, estimates, index);
    fit.likelihood(maximum.value(), columns + model.parameterSpace().free() + 1);
    double[] innovations = likelihood.innovations(maximum.point());
    fit.testResiduals(tests -> tests.addMoran(fit, innovations));
    model.addNotes(fit);
    if (maximum.status() != Fit.Status.OK) {
      IntStream.range(columns, columns + lags.size()).forEach(fit::dropStdError);
      fit.end(maximum.status(), explain(maximum.status()));
      return fit.build(List.of());
    }
    if (!fit.wantsEffects()) {
      return fit.build(List.of());
    }
    addImpacts(fit, model, best.rho(), workers);
    double[] response = design.inLast(design.response());
    double[] reduced = model.last().filter().solver(best.rho()).apply(design.inLast(index));
    fit.statistic("efron_r_squared", PseudoRSquared.efron(response, reduced, ResponseLink.LINEAR));
    return fit.build(
        List.of(
            new Prediction("xb", design.inLast(index)),
            new Prediction("naive", Vectors.plus(response, -1, design.inLast(innovations))),
            new Prediction("reduced", reduced)));
  }

  private static String explain(Fit.Status status) {
    return (status == Fit.Status.BOUNDARY
            ? "The likelihood rises to the edge of the region in which the model is stable."
            : "The search found no maximum of the likelihood.")
        + " The spatial coefficients have no standard errors, the other standard errors take them"
        + " as known, and there are no impacts or predictions. Drop a lag, or add terms that"
        + " explain the dependence.";
  }

  private static void addImpacts(FitBuilder fit, OdModel model, double[] rho, Workers workers) {
    OdImpacts effects = new OdImpacts(model.design().sample().terms(), model.last());
    int columns = model.basis().size();
    double[] slopes = Vectors.filled(model.last().rows().size(), 1);
    List<double[]> atMaximum = effects.components(rho);
    UnaryOperator<double[]> values =
        vector -> {
          LatentParameters moved =
              LatentParameters.of(vector, columns, rho.length, ObservationRule.LINEAR);
          return effects.values(
              Arrays.equals(moved.rho(), rho) ? atMaximum : effects.components(moved.rho()),
              moved.beta(),
              slopes);
        };
    List<Estimate> results = DeltaMethod.of(values, fit, workers);
    fit.impacts(effects.impacts(Impact.Scale.RESPONSE, results::get));
  }
}
