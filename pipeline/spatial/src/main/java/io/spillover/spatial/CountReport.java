package io.spillover.spatial;

import io.spillover.spatial.CountObjective.Equations;
import io.spillover.spatial.CountSearch.Minimum;
import io.spillover.spatial.Fit.Prediction;
import io.spillover.spatial.LaggedCounts.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What follows from the minimum of a count objective: errors, statistics, impacts, predictions. */
final class CountReport {
  /** Residuals under this share of the counts' length are the search's own error. */
  private static final double EXACT_FIT = 1e-8;

  /** A fit that gives up on a larger share of the positive counts is not called ok. */
  private static final double MOST_LOST = 2.0 / 3;

  /** Nor is one that gives up on some, and is left with fewer rows for each parameter. */
  private static final int ROWS_PER_PARAMETER = 5;

  private final LaggedCounts model;
  private final Design design;
  private final Minimum minimum;
  private final double[] mean;
  private final double[] xb;
  private final Coefficients estimates;
  private final Inference inference;
  private final FitBuilder fit;

  CountReport(LaggedCounts model, CountObjective objective, Minimum minimum) {
    Runaway.refuse(model, minimum, "objective");
    this.model = model;
    this.minimum = minimum;
    design = model.design();
    mean = minimum.point().mean();
    Sandwich.Robust robust = withErrors(objective);
    estimates = robust.estimates();
    inference = model.sandwich().inference();
    xb =
        Vectors.plus(
            model.offset(),
            1,
            Vectors.combine(design.columns(), estimates.values(), design.rows()));
    List<String> names =
        Stream.concat(design.names().stream(), Stream.of(Autoregression.LAG)).toList();
    fit = robust.report(names, xb, inference);
  }

  /** The sandwich of the estimating equations. At an edge, ρ is held where it is. */
  private Sandwich.Robust withErrors(CountObjective objective) {
    double[] residuals = Vectors.plus(design.response(), -1, mean);
    if (Vectors.norm(residuals) <= EXACT_FIT * Vectors.norm(design.response())) {
      throw new UnfitException(
          "The model gives %s exactly, so there is no residual variance to give errors. Drop any term that restates the response."
              .formatted(design.sample().response()));
    }
    Section section = model.at(minimum.point().rho(), false);
    List<double[]> derivatives =
        new ArrayList<>(design.columns().stream().map(section.multiplier()).toList());
    if (!minimum.atEdge()) {
      derivatives.add(model.indexSlope(section, minimum.point().descent().index()));
    }
    Basis basis = Basis.of(derivatives);
    if (!(basis.novelty(basis.size() - 1) > Collinearity.TOLERANCE)) {
      throw LaggedCounts.unidentified();
    }
    Equations equations = objective.equations(basis.columns(), mean);
    Triangular information = equations.information();
    double[] beta = section.basis().coefficients(minimum.point().descent().coordinates());
    Coefficients bread =
        new Coefficients(
            Vectors.joined(beta, new double[] {section.rho()}),
            g -> information.solve(basis.root().solve(Arrays.copyOf(g, basis.size()))));
    return model.sandwich().around(bread, information.solveRows(equations.directions()), residuals);
  }

  /** For the estimator's own statistics and remarks. */
  FitBuilder builder() {
    return fit;
  }

  /** Says where the objective has other minima. */
  void describe(List<Minimum> minima) {
    double value = minimum.point().value();
    List<String> places =
        places(
            minima.stream()
                .filter(
                    other ->
                        other.equals(minimum)
                            || (!other.atEdge() && other.point().value() >= value))
                .toList());
    fit.statistic("minima", places.size());
    if (places.size() > 1) {
      fit.note(
          "The objective has minima at a spatial_lag of %s; the first is the lowest of these, and the errors describe it alone."
              .formatted(Wording.list(places)));
    }
    if (minima.stream().anyMatch(other -> other.point().value() < value)) {
      fit.note(
          "The objective is lower still where huge coefficients match a handful of counts and send"
              + " all other means to 0; that estimates nothing, and was passed over.");
    }
  }

  static List<String> places(List<Minimum> minima) {
    return minima.stream()
        .map(minimum -> String.format(Locale.ROOT, "%.4g", minimum.point().rho()))
        .distinct()
        .toList();
  }

  static double deviance(LaggedCounts model, Minimum minimum) {
    double[] index = minimum.point().descent().index();
    Likelihood likelihood = new QuasiPoisson(model).likelihood();
    return -2 * likelihood.evaluate(index, new double[index.length], new double[index.length]);
  }

  /** Positive counts that the fit holds all but impossible. */
  private void reportLostCounts() {
    double[] y = design.response();
    double least = Runaway.leastMean(design);
    long positive = Arrays.stream(y).filter(count -> count > 0).count();
    long lost = IntStream.range(0, y.length).filter(i -> y[i] > 0 && mean[i] < least).count();
    String caution =
        "The means ran to 0 for %s of the %s positive counts: the fit follows the largest counts alone, and its errors are likely too small. Use count-fgnlls or negbin."
            .formatted(lost, positive);
    long left = Arrays.stream(mean).filter(mu -> mu >= least).count();
    boolean thin = left < (long) ROWS_PER_PARAMETER * estimates.values().length;
    if (lost > MOST_LOST * positive || (lost > 0 && thin)) {
      fit.end(Fit.Status.BOUNDARY, caution);
    } else if (lost > 0) {
      fit.note(caution);
    }
  }

  Fit finish() {
    double[] y = design.response();
    double[] index = minimum.point().descent().index();
    fit.statistic("sum_of_squares", Math.pow(Vectors.norm(Vectors.plus(y, -1, mean)), 2));
    fit.statistic("deviance", deviance(model, minimum));
    fit.testResiduals(
        tests ->
            tests.addMoran(
                fit, Glm.devianceResiduals(new QuasiPoisson(model).likelihood(), y, index)));
    reportLostCounts();
    if (minimum.atEdge()) {
      fit.withoutError(design.columns().size());
      fit.end(
          Fit.Status.BOUNDARY,
          "spatial_lag ran to the edge of its range %s, so there are no impacts or predictions, and the other errors take it as known. Look for a missing trend or regressor, or use other weights."
              .formatted(model.lag().filter().searchRange().describe()));
    }
    if (!minimum.settled() || !minimum.point().descent().converged()) {
      fit.end(
          Fit.Status.NOT_CONVERGED,
          "The estimates were still moving when the search ended; do not rely on them. Look for"
              + " outliers, or drop terms that rest on few rows.");
    }
    if (minimum.atEdge() || !fit.wantsEffects()) {
      return fit.build(List.of());
    }
    fit.impacts(new CountImpacts(design, estimates, inference).averages());
    return fit.build(
        List.of(
            new Prediction("xb", design.inLast(xb)),
            new Prediction("reduced", design.inLast(mean))));
  }
}
