package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Sample;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.function.Function;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Prediction;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.linalg.FillInException;
import io.spillover.spatial.internal.weights.ParameterSpace;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What follows from a SARAR model's estimates, however they were found. */
final class SararReport {
  private final SararModel model;
  private final Design design;
  private final Coefficients estimates;
  private final double[] xb;
  private final FitBuilder fit;

  SararReport(SararModel model, List<String> names, Coefficients estimates) {
    this(model, estimates.values(), xb -> new FitBuilder(model.design(), names, estimates, xb));
  }

  /** {@code start} begins the fit from the linear index, as a sandwich does. */
  SararReport(SararModel model, double[] values, Function<double[], FitBuilder> start) {
    this.model = model;
    design = model.design();
    xb = design.absorption().isEmpty() ? design.linearPredictor(values) : withEffects(values);
    fit = start.apply(xb);
    estimates = fit.estimates();
  }

  /** Xβ plus the fixed effects, but for λWy, which {@link #lastXb} takes out. */
  private double[] withEffects(double[] values) {
    return Vectors.plus(design.givenResponse(), -1, model.disturbances(values));
  }

  private double[] lastXb(@Nullable SpatialProcess lag) {
    double[] last = design.lastIndex(xb);
    return design.absorption().isEmpty() || lag == null
        ? last
        : Vectors.plus(
            last, -model.lambda(estimates.values()), lag.last().times(design.last().response()));
  }

  /** For the estimator's own statistics and remarks. */
  FitBuilder builder() {
    return fit;
  }

  Fit finish() {
    double[] values = estimates.values();
    if (design.sample().errors() == Sample.Errors.DEFAULT) {
      fit.testSlopes();
    }
    fit.testResiduals(
        tests ->
            tests.addMoran(fit, model.whitened(model.rho(values), model.disturbances(values))));
    if (reportBoundaries() || !fit.wantsEffects()) {
      return fit.build(List.of());
    }
    try {
      return fit.build(impactsAndPredictions());
    } catch (FillInException tooLarge) {
      fit.note("There are no impacts or predictions. " + tooLarge.getMessage());
      return fit.build(List.of());
    }
  }

  private boolean reportBoundaries() {
    boolean found = false;
    for (int p = 0; p < model.processes().size(); p++) {
      SpatialProcess process = model.processes().get(p);
      ParameterSpace range = process.range();
      double value = estimates.values()[model.width() + p];
      if (range.atBoundary(value)) {
        found = true;
        if (range.admits(value)) {
          fit.dropStdError(model.width() + p);
        }
        fit.end(
            Fit.Status.BOUNDARY,
            "%s is %s its range %s, so there are no impacts or predictions. Look for a missing trend or regressor, or use other weights."
                .formatted(
                    process.name(),
                    range.admits(value) ? "at the edge of" : "outside",
                    range.describe()));
      }
    }
    return found;
  }

  private List<Prediction> impactsAndPredictions() {
    SpatialProcess lag = model.lag();
    if (lag == null) {
      fit.impacts(Impact.Scale.RESPONSE, InverseLink.IDENTITY);
    } else {
      fit.impacts(new SararImpacts(design, lag.last(), estimates).impacts(fit.inference()));
    }
    return new SararPredictors(
            design.last().response(),
            lastWeights(lag),
            model.lambda(estimates.values()),
            lastWeights(model.error()),
            model.rho(estimates.values()))
        .all(lastXb(lag), design.sample().limitedPredictor(), fit::note);
  }

  private Weights lastWeights(@Nullable SpatialProcess process) {
    return process == null
        ? WeightMatrices.withoutLinks(design.last().rows().size())
        : process.last();
  }
}
