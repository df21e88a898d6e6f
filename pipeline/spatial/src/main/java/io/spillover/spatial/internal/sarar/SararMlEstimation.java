package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Restriction;
import io.spillover.spatial.Sample;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.Restrictions;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.linalg.OrthonormalBasis;
import io.spillover.spatial.internal.sarar.SararNewton.Maximum;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Fits {@link SararMl}: a grid search, then Newton's method from each of the grid's best points.
 */
public final class SararMlEstimation {

  private SararMlEstimation() {}

  public static Fit fit(
      Sample sample,
      double gridStep,
      Map<String, Double> start,
      List<Restriction> constraints,
      int maxIterations) {
    boolean robust = sample.errors() == Sample.Errors.ROBUST;
    if (!robust && sample.errors() != Sample.Errors.DEFAULT) {
      throw new EstimationException(
          "Maximum likelihood has no standard errors of this kind. Write 'errors: robust', which"
              + " under unit effects also clusters by unit, or use s2sls with W(response) as a"
              + " term.");
    }
    Panel panel = sample.fixedEffects().isEmpty() ? null : new Panel(sample);
    SararModel model = SararModel.of(sample, 1, panel, Design.Option.ROBUST_ERRORS);
    List<String> names = new ArrayList<>(model.names());
    names.add("sigma2");
    Restrictions.requireKnown(start.keySet(), names, "A starting value");
    SararLikelihood likelihood = new SararLikelihood(model, names, constraints);
    refuseInterchangeable(model, likelihood.constraints());
    SararNewton newton = new SararNewton(model, likelihood, maxIterations);
    Maximum maximum =
        new SararGridSearch(model, likelihood, gridStep, start)
            .localMaxima().stream()
                .map(newton::maximise)
                .max(Comparator.comparingDouble(Maximum::value))
                .orElseThrow();
    Coefficients estimates = newton.coefficients(maximum).orElseThrow(() -> flat(model));

    SararReport report =
        new SararReport(model, names, robust ? SararSandwich.around(model, estimates) : estimates);
    FitBuilder fit = report.builder();
    fit.likelihood(maximum.value(), likelihood.constraints().free(0, names.size()).length);
    fit.statistic("iterations", maximum.iterations());
    if (!maximum.converged()) {
      fit.end(
          Fit.Status.NOT_CONVERGED,
          "The search stopped short of the likelihood's maximum; do not rely on these estimates."
              + " Try a finer grid or other starting values.");
    }

    return report.finish();
  }

  /** If W = M and WX adds nothing to X, swapping λ and ρ leaves the likelihood as it is. */
  private static void refuseInterchangeable(SararModel model, LinearConstraints constraints) {
    int parameters = model.names().size();
    if (!model.sharesWeights() || constraints.free(0, parameters).length < parameters) {
      return;
    }
    OrthonormalBasis span = new OrthonormalBasis(Collinearity.TOLERANCE);
    model.design().columns().stream().map(model::transformed).forEach(span::add);
    SpatialProcess lag = model.processes().get(0);
    if (model.design().columns().stream()
        .map(lag::times)
        .map(model::transformed)
        .noneMatch(span::addIfIndependent)) {
      throw new EstimationException(
          "spatial_lag and spatial_error are not identified: they have the same weights, and no"
              + " term's spatial lag differs from the terms themselves, so the two could be"
              + " swapped. Add a regressor that varies between neighbours, or keep only one of"
              + " weights and error_weights.");
    }
  }

  private static EstimationException flat(SararModel model) {
    return new EstimationException(
        "The likelihood has no unique maximum in %s, so the model is not identified. Add a regressor that varies between neighbours, use other weights, or fix a coefficient by a constraint."
            .formatted(
                Messages.list(model.processes().stream().map(SpatialProcess::name).toList())));
  }
}
