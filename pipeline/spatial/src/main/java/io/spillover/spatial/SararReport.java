package io.spillover.spatial;

import io.spillover.spatial.Fit.Prediction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What follows from a SARAR model's estimates, however they were found. */
final class SararReport {
  private final SararModel model;
  private final Design design;
  private final Coefficients estimates;
  private final Inference inference;
  private final double[] xb;
  private final FitBuilder fit;

  SararReport(SararModel model, List<String> names, Coefficients estimates) {
    this.model = model;
    this.estimates = estimates;
    design = model.design();
    inference = Inference.normal(design.sample().level());
    xb = Vectors.combine(design.columns(), estimates.values(), design.rows());
    fit = new FitBuilder(design, names, estimates, xb, inference);
  }

  /** For the estimator's own statistics and remarks. */
  FitBuilder builder() {
    return fit;
  }

  Fit finish() {
    double[] values = estimates.values();
    fit.testSlopes();
    fit.testResiduals(
        tests ->
            tests.addMoran(fit, model.whitened(model.rho(values), model.disturbances(values))));
    if (reportEdges() || !fit.wantsEffects()) {
      return fit.build(List.of());
    }
    try {
      return fit.build(impactsAndPredictions());
    } catch (TooLargeException tooLarge) {
      fit.note("There are no impacts or predictions. " + tooLarge.getMessage());
      return fit.build(List.of());
    }
  }

  private boolean reportEdges() {
    boolean found = false;
    for (int p = 0; p < model.processes().size(); p++) {
      Autoregression process = model.processes().get(p);
      Range range = process.range();
      double value = estimates.values()[model.width() + p];
      if (range.atEdge(value)) {
        found = true;
        if (range.admits(value)) {
          fit.withoutError(model.width() + p);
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
    Autoregression lag = model.lag();
    if (lag == null) {
      fit.impacts(Impact.Scale.RESPONSE, MeanFunction.IDENTITY);
    } else {
      fit.impacts(new SpatialImpacts(design, lag.last(), estimates).impacts(inference));
    }
    return new SararPredictors(
            design.last().response(),
            lastWeights(lag),
            model.lambda(estimates.values()),
            lastWeights(model.error()),
            model.rho(estimates.values()))
        .all(design.inLast(xb), design.sample().limitedPredictor(), fit::note);
  }

  private Weights lastWeights(@Nullable Autoregression process) {
    return process == null
        ? Weights.of(design.last().rows().size(), new int[0], new int[0], new double[0])
        : process.last();
  }
}
