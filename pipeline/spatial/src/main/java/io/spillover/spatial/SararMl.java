package io.spillover.spatial;

import io.spillover.spatial.SararAscent.Summit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * y = Xβ + λWy + u with u = ρMu + ε, by maximum likelihood with errors from the observed
 * information (Drukker, Prucha and Raciborski 2013). The model has λ, {@code spatial_lag}, if the
 * slices have weights, and ρ, {@code spatial_error}, if they have error weights.
 */
public final class SararMl implements Estimator {
  private final double gridStep;
  private final Map<String, Double> start;
  private final List<Restriction> constraints;
  private final int maxIterations;

  /** Creates the estimator with a grid step of 0.1 and no constraints. */
  public SararMl() {
    this(0.1, Map.of(), List.of(), SararAscent.MAX_ITERATIONS);
  }

  private SararMl(
      double gridStep,
      Map<String, Double> start,
      List<Restriction> constraints,
      int maxIterations) {
    this.gridStep = gridStep;
    this.start = new TreeMap<>(start);
    this.constraints = List.copyOf(constraints);
    this.maxIterations = maxIterations;
  }

  /**
   * Sets the grid's step, as a share of the way from 0 to each end of a coefficient's range.
   *
   * @throws IllegalArgumentException unless it is from 0.001 to 0.1
   */
  public SararMl withGridStep(double step) {
    if (!(step >= 0.001 && step <= 0.1)) {
      throw new IllegalArgumentException(
          "the grid step is " + step + "; give one from 0.001 to 0.1");
    }
    return new SararMl(step, start, constraints, maxIterations);
  }

  /**
   * Sets starting values by term. A spatial coefficient that has one is not searched on the grid.
   * Other terms need none, since their best values follow from the spatial coefficients.
   */
  public SararMl withStart(Map<String, Double> values) {
    return new SararMl(gridStep, values, constraints, maxIterations);
  }

  /** Imposes restrictions on any parameters, {@code sigma2} included. */
  public SararMl withConstraints(List<Restriction> restrictions) {
    return new SararMl(gridStep, start, restrictions, maxIterations);
  }

  SararMl withMaxIterations(int limit) {
    return new SararMl(gridStep, start, constraints, limit);
  }

  @Override
  public Fit fit(Sample sample) {
    return UnfitException.caught(() -> estimate(SararModel.of(sample, 1)));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return IndexContrast.withFeedback(
        sample, fit, changed, MeanFunction.IDENTITY, Autoregression.LAG);
  }

  private Fit estimate(SararModel model) {
    List<String> names = new ArrayList<>(model.names());
    names.add("sigma2");
    Restriction.requireKnown(start.keySet(), names, "A starting value");
    SararLikelihood likelihood = new SararLikelihood(model, names, constraints);
    refuseInterchangeable(model, likelihood.constraints());
    SararAscent ascent = new SararAscent(model, likelihood, maxIterations);
    Summit summit =
        new SararGrid(model, likelihood, gridStep, start)
            .peaks().stream()
                .map(ascent::climb)
                .max(Comparator.comparingDouble(Summit::value))
                .orElseThrow();
    Coefficients estimates = ascent.coefficients(summit).orElseThrow(() -> flat(model));

    SararReport report = new SararReport(model, names, estimates);
    FitBuilder fit = report.builder();
    fit.likelihood(summit.value(), likelihood.constraints().free(0, names.size()).length);
    fit.statistic("iterations", summit.iterations());
    if (!summit.converged()) {
      fit.end(
          Fit.Status.NOT_CONVERGED,
          "The search stopped short of the likelihood's maximum; do not rely on these estimates."
              + " Try a finer grid or other starting values.");
    }

    return report.finish();
  }

  /** If W = M and WX adds nothing to X, swapping λ and ρ leaves the likelihood as it is. */
  private static void refuseInterchangeable(SararModel model, Constraints constraints) {
    int parameters = model.names().size();
    if (!model.sharesWeights() || constraints.free(0, parameters).length < parameters) {
      return;
    }
    Span span = new Span(Collinearity.TOLERANCE);
    model.design().columns().forEach(span::add);
    Autoregression lag = model.processes().get(0);
    if (model.design().columns().stream().map(lag::times).noneMatch(span::grows)) {
      throw new UnfitException(
          "spatial_lag and spatial_error are not identified: they have the same weights, and no"
              + " term's spatial lag differs from the terms themselves, so the two could be"
              + " swapped. Add a regressor that varies between neighbours, or keep only one of"
              + " weights and error_weights.");
    }
  }

  private static UnfitException flat(SararModel model) {
    return new UnfitException(
        "The likelihood has no single peak in %s, so the model is not identified. Add a regressor that varies between neighbours, use other weights, or fix a coefficient by a constraint."
            .formatted(
                Wording.list(model.processes().stream().map(Autoregression::name).toList())));
  }
}
