package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Prediction;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Jacobian;
import io.spillover.spatial.Moran;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Absorption;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermDerivative;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.inference.MarginalEffects;
import io.spillover.spatial.internal.inference.ResidualDependence;
import io.spillover.spatial.internal.linalg.FillInException;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.moran.MoranStatistics;
import io.spillover.spatial.internal.support.Messages;
import io.spillover.spatial.internal.weights.JointFilter;
import io.spillover.spatial.internal.weights.ParameterSpace;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What follows from a SARAR model's estimates, however they were found. */
final class SararReport {
  private final SararModel model;
  private final Design design;
  private final Coefficients estimates;
  private final double[] xb;
  private final FitBuilder fit;
  private final boolean startedBySandwich;

  SararReport(SararModel model, List<String> names, Coefficients estimates) {
    this(
        model,
        estimates.values(),
        xb -> new FitBuilder(model.design(), names, estimates, xb),
        false);
  }

  /** {@code start} begins the fit from the linear index, as a sandwich does. */
  SararReport(SararModel model, double[] values, Function<double[], FitBuilder> start) {
    this(model, values, start, true);
  }

  private SararReport(
      SararModel model,
      double[] values,
      Function<double[], FitBuilder> start,
      boolean startedBySandwich) {
    this.startedBySandwich = startedBySandwich;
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

  private double[] lastXb() {
    double[] last = design.lastIndex(xb);
    return design.absorption().isEmpty() || model.lags().isEmpty()
        ? last
        : Vectors.plus(
            last,
            -estimates.values()[model.width()],
            model.lags().get(0).last().times(design.last().response()));
  }

  /** For the estimator's own statistics and remarks. */
  FitBuilder builder() {
    return fit;
  }

  Fit finish() {
    // A sandwich that began the fit has tested them.
    if (!startedBySandwich) {
      fit.testSlopes();
    }
    fit.testResiduals(this::addMoran);
    if (!omitted().isEmpty()) {
      fit.note(
          "Omitted as collinear with the fixed effects and earlier terms: %s."
              .formatted(Messages.list(omitted().stream().map(Term::name).toList())));
    }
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

  /** A panel's residuals are tested as the independent blocks that its transformation leaves. */
  private void addMoran(ResidualDependence tests) {
    double[] values = estimates.values();
    double[] residuals = model.whitened(model.rho(values), model.disturbances(values));
    Panel panel = model.panel();
    if (panel == null) {
      tests.addMoran(fit, residuals);
      return;
    }
    Weights blocks =
        WeightMatrices.blockDiagonal(model.processes().get(0).periods().subList(0, panel.blocks()));
    Moran.Score score = MoranStatistics.globalOf(panel.transformed(residuals), blocks);
    double expected =
        panel.absorbsPeriods() ? -(double) panel.blocks() / panel.degrees() : score.expected();
    ResidualDependence.add(
        fit,
        "",
        MoranStatistics.score(score.statistic(), expected, score.stdDev() * score.stdDev()));
  }

  /** The terms that a panel's effects leave no room for. */
  private List<Term> omitted() {
    Panel panel = model.panel();
    return panel == null
        ? List.of()
        : panel.slopes().stream().filter(term -> !design.sample().terms().contains(term)).toList();
  }

  private boolean reportBoundaries() {
    if (model.hasSeveralLags() && !isStable()) {
      fit.end(
          Fit.Status.BOUNDARY,
          "Together the spatial lags are outside the region in which the model is stable, so there"
              + " are no impacts or predictions. Look for a missing trend or regressor, or drop a"
              + " lag.");
      return true;
    }
    boolean found = false;
    for (int p = 0; p < model.processes().size(); p++) {
      SpatialProcess process = model.processes().get(p);
      ParameterSpace range = model.range(p);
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

  private boolean isStable() {
    return IntStream.range(0, model.lags().get(0).periods().size())
        .mapToObj(model::lagWeights)
        .distinct()
        .allMatch(weights -> JointFilter.of(weights).admits(model.lambdas(estimates.values())));
  }

  private List<Prediction> impactsAndPredictions() {
    addImpacts();
    double[] values = estimates.values();
    double[] index = lastXb();
    Panel panel = model.panel();
    List<Prediction> predictions = new ArrayList<>();
    if (panel != null) {
      double[] effects = panel.effectsInLast(model.disturbances(values));
      predictions.add(new Prediction(Absorption.EFFECTS, effects));
      Vectors.addScaled(index, 1, effects);
    }
    Weights weights = lastWeights(model.lags().isEmpty() ? null : model.lags().get(0));
    double lambda = model.lags().isEmpty() ? 0 : values[model.width()];
    if (model.hasSeveralLags()) {
      SparseMatrix sum = WeightMatrices.matrix(lastWeights(null));
      for (FeedbackImpacts.Feedback lag : model.feedback()) {
        sum = sum.plus(values[lag.position()], lag.matrix());
      }
      weights = WeightMatrices.wrap(sum);
      lambda = 1;
    }
    double[] reduced = weights.links() == 0 ? index : model.lastMultiplier(values).times(index);
    predictions.addAll(
        0,
        new SararPredictors(
                design.last().response(),
                weights,
                lambda,
                lastWeights(model.error()),
                model.rho(values))
            .all(index, reduced, design.sample().limitedPredictor(), fit::note));
    return predictions;
  }

  private void addImpacts() {
    Map<String, List<TermDerivative>> derivatives =
        TermDerivative.byVariable(design.sample().terms(), design.last());
    // Part of these variables' effects is absorbed.
    List<Term> omitted = design.absorption().map(Absorption::omitted).orElseGet(this::omitted);
    for (Regressor factor : omitted.stream().flatMap(term -> term.factors().stream()).toList()) {
      Map<String, Jacobian> folded = design.last().derivatives(factor);
      derivatives
          .keySet()
          .removeAll(folded.isEmpty() ? Set.of(factor.variable()) : folded.keySet());
    }
    if (model.hasSeveralLags()) {
      fit.impacts(
          new FeedbackImpacts(derivatives, model.feedback(), estimates)
              .impacts("", fit.inference()));
    } else if (model.lags().isEmpty()) {
      fit.impacts(
          new MarginalEffects(design, estimates, design.inLast(xb), InverseLink.IDENTITY)
              .impacts(Impact.Scale.RESPONSE, fit.inference()).stream()
                  .filter(impact -> derivatives.containsKey(impact.variable()))
                  .toList());
    } else {
      fit.impacts(
          new SararImpacts(derivatives, model.lags().get(0).last(), estimates, model.width())
              .impacts(fit.inference()));
    }
    LongRunImpacts.add(fit, model, derivatives);
  }

  private Weights lastWeights(@Nullable SpatialProcess process) {
    return process == null
        ? WeightMatrices.withoutLinks(design.last().rows().size())
        : process.last();
  }
}
