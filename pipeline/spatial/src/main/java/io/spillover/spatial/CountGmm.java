package io.spillover.spatial;

import io.spillover.spatial.CountSearch.Minimum;
import java.util.Comparator;
import java.util.List;

/**
 * GMM on the moments Z′(y − μ), with Z the independent columns of [X, WX].
 *
 * <p>Step 1 weights by (Z′Z)⁻¹, and step 2 by the inverse of the moments' variance at step 1, under
 * the sample's kind of errors. With as many moments as parameters, step 1 solves them all.
 */
final class CountGmm {
  private static final int RANDOM_STARTS = 1;

  private final LaggedCounts model;
  private final Instruments instruments;
  private final List<double[]> columns;
  private final int spare;
  private final CountSearch search;

  CountGmm(LaggedCounts model) {
    this.model = model;
    Design design = model.design();
    instruments = new Instruments(new SararModel(design, model.lag(), null), 1, false);
    columns = instruments.span().columns();
    int parameters = design.columns().size() + 1;
    spare = columns.size() - parameters;
    if (spare < 0) {
      throw new UnfitException(
          "The model has %s but only %s, from the exogenous terms and their spatial lags. Add a regressor that varies between neighbours, or use count-fgnlls."
              .formatted(
                  Wording.count(parameters, "parameter"), Wording.count(columns.size(), "moment")));
    }
    if (columns.size() >= design.rows()) {
      throw new UnfitException(
          "The moments are as many as the %s. Drop terms, or widen the window."
              .formatted(Wording.count(design.rows(), "row")));
    }
    search = new CountSearch(model);
  }

  Fit fit(boolean twoStep) {
    SquaredMoments unweighted = new SquaredMoments(model, columns);
    List<Minimum> first = search.minima(unweighted, RANDOM_STARTS);
    CountReport report;
    if (spare == 0) {
      report = solved(unweighted, first);
    } else if (twoStep) {
      report = secondStep(first.get(0));
    } else {
      report = new CountReport(model, unweighted, first.get(0));
      report.describe(first);
    }
    report.builder().statistic("instruments", columns.size());
    instruments.remarks().forEach(report.builder()::note);
    return report.finish();
  }

  /** The moments cannot choose among their exact solutions, so the Poisson deviance does. */
  private CountReport solved(SquaredMoments objective, List<Minimum> minima) {
    List<Minimum> roots =
        minima.stream()
            .filter(minimum -> objective.vanishes(minimum.point().value()))
            .sorted(Comparator.comparingDouble(root -> CountReport.deviance(model, root)))
            .toList();
    if (roots.isEmpty() && !minima.get(0).atEdge()) {
      Runaway.refuse(model, minima.get(0), "objective");
      throw new UnfitException(
          "The model has as many moments as parameters, and no spatial_lag in its range solves"
              + " them. Add a regressor that varies between neighbours, or use count-fgnlls.");
    }
    CountReport report =
        new CountReport(model, objective, (roots.isEmpty() ? minima : roots).get(0));
    List<String> places = CountReport.places(roots);
    if (places.size() > 1) {
      report
          .builder()
          .note(
              "The moments are solved exactly at a spatial_lag of %s; the first, which has the least deviance, is reported."
                  .formatted(Wording.list(places)));
    }
    return report;
  }

  private CountReport secondStep(Minimum first) {
    Runaway.refuse(model, first, "first step's objective");
    List<Minimum> minima = search.minima(weightedAt(first), RANDOM_STARTS);
    Minimum best = minima.get(0);
    // With the weights of the final residuals, the sandwich collapses to (A′B⁻¹A)⁻¹.
    CountReport report = new CountReport(model, weightedAt(best), best);
    report.describe(minima);
    FitBuilder fit = report.builder();
    fit.chiSquared("hansen_j", 2 * best.point().value(), spare);
    fit.statistic("hansen_j_df", spare);
    fit.statistic("first_step:" + Autoregression.LAG, first.point().rho());
    if (first.atEdge() && !best.atEdge()) {
      fit.end(
          Fit.Status.BOUNDARY,
          "The first-step estimate of spatial_lag, on which the weighting rests, is at the edge of its range %s. Look for a missing regressor, or use count-fgnlls."
              .formatted(model.lag().filter().searchRange().describe()));
    }
    return report;
  }

  /** With instruments whose moments have the variance I at the given residuals. */
  private SquaredMoments weightedAt(Minimum minimum) {
    double[] residuals = Vectors.plus(model.design().response(), -1, minimum.point().mean());
    List<double[]> axes = model.sandwich().variance(columns, residuals).axes();
    if (axes.size() < columns.size()) {
      throw new UnfitException(
          "The variance of the %s moments has rank %s, so they cannot be weighted: there are too few clusters, or some rows are fitted exactly. Use one step, or count-fgnlls."
              .formatted(columns.size(), axes.size()));
    }
    return new SquaredMoments(
        model,
        axes.stream()
            .map(axis -> Vectors.scaled(1 / Vectors.dot(axis, axis), axis))
            .map(axis -> Vectors.combine(columns, axis, residuals.length))
            .toList());
  }
}
