package io.spillover.spatial.internal.count;

import io.spillover.spatial.Fit;
import io.spillover.spatial.internal.count.SpatialCountSearch.Minimum;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sarar.Instruments;
import io.spillover.spatial.internal.sarar.SararModel;
import io.spillover.spatial.internal.sarar.SpatialProcess;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.Comparator;
import java.util.List;

/**
 * GMM on the moments Z′(y − μ), with Z the independent columns of [X, WX].
 *
 * <p>Step 1 weights by (Z′Z)⁻¹, and step 2 by the inverse of the moments' variance at step 1, under
 * the sample's choice of standard errors. With as many moments as parameters, step 1 solves them
 * all.
 */
final class SpatialCountGmm {
  private static final int RANDOM_STARTS = 1;

  private final SpatialCountModel model;
  private final Instruments instruments;
  private final List<double[]> columns;
  private final int overidentifying;
  private final SpatialCountSearch search;

  SpatialCountGmm(SpatialCountModel model) {
    this.model = model;
    Design design = model.design();
    instruments = new Instruments(new SararModel(design, model.lag(), null), 1, false);
    columns = instruments.span().columns();
    int parameters = design.columns().size() + 1;
    overidentifying = columns.size() - parameters;
    if (overidentifying < 0) {
      throw new EstimationException(
          "The model has %s but only %s, from the exogenous terms and their spatial lags. Add a regressor that varies between neighbours, or use count-fgnlls."
              .formatted(
                  Messages.count(parameters, "parameter"),
                  Messages.count(columns.size(), "moment")));
    }
    if (columns.size() >= design.rows()) {
      throw new EstimationException(
          "The moments are as many as the %s. Drop terms, or widen the window."
              .formatted(Messages.count(design.rows(), "row")));
    }
    search = new SpatialCountSearch(model);
  }

  Fit fit(boolean twoStep) {
    MomentObjective unweighted = new MomentObjective(model, columns);
    List<Minimum> first = search.minima(unweighted, RANDOM_STARTS);
    SpatialCountReport report;
    if (overidentifying == 0) {
      report = solved(unweighted, first);
    } else if (twoStep) {
      report = secondStep(first.get(0));
    } else {
      report = new SpatialCountReport(model, unweighted, first.get(0));
      report.describe(first);
    }
    report.builder().statistic("instruments", columns.size());
    instruments.notes().forEach(report.builder()::note);
    return report.finish();
  }

  /** The moments cannot choose among their exact solutions, so the Poisson deviance does. */
  private SpatialCountReport solved(MomentObjective objective, List<Minimum> minima) {
    List<Minimum> roots =
        minima.stream()
            .filter(minimum -> objective.vanishes(minimum.point().value()))
            .sorted(Comparator.comparingDouble(root -> SpatialCountReport.deviance(model, root)))
            .toList();
    if (roots.isEmpty() && !minima.get(0).atBoundary()) {
      SpatialCountSeparation.refuse(model, minima.get(0), "objective");
      throw new EstimationException(
          "The model has as many moments as parameters, and no spatial_lag in its range solves"
              + " them. Add a regressor that varies between neighbours, or use count-fgnlls.");
    }
    SpatialCountReport report =
        new SpatialCountReport(model, objective, (roots.isEmpty() ? minima : roots).get(0));
    List<String> lags = SpatialCountReport.formattedLags(roots);
    if (lags.size() > 1) {
      report
          .builder()
          .note(
              "The moments are solved exactly at a spatial_lag of %s; the first, which has the least deviance, is reported."
                  .formatted(Messages.list(lags)));
    }
    return report;
  }

  private SpatialCountReport secondStep(Minimum first) {
    SpatialCountSeparation.refuse(model, first, "first step's objective");
    List<Minimum> minima = search.minima(weightedAt(first), RANDOM_STARTS);
    Minimum best = minima.get(0);
    // With the weights of the final residuals, the sandwich collapses to (A′B⁻¹A)⁻¹.
    SpatialCountReport report = new SpatialCountReport(model, weightedAt(best), best);
    report.describe(minima);
    FitBuilder fit = report.builder();
    fit.chiSquared("hansen_j", 2 * best.point().value(), overidentifying);
    fit.statistic("hansen_j_df", overidentifying);
    fit.statistic("first_step:" + SpatialProcess.LAG, first.point().rho());
    if (first.atBoundary() && !best.atBoundary()) {
      fit.end(
          Fit.Status.BOUNDARY,
          "The first-step estimate of spatial_lag, on which the weighting rests, is at the edge of its range %s. Look for a missing regressor, or use count-fgnlls."
              .formatted(model.lag().filter().searchRange().describe()));
    }
    return report;
  }

  /** With instruments whose moments have the variance I at the given residuals. */
  private MomentObjective weightedAt(Minimum minimum) {
    double[] residuals = Vectors.plus(model.design().response(), -1, minimum.point().mean());
    List<double[]> axes = model.sandwich().variance(columns, residuals).axes();
    if (axes.size() < columns.size()) {
      throw new EstimationException(
          "The variance of the %s moments has rank %s, so they cannot be weighted: there are too few clusters, or some rows are fitted exactly. Use one step, or count-fgnlls."
              .formatted(columns.size(), axes.size()));
    }
    return new MomentObjective(
        model,
        axes.stream()
            .map(axis -> Vectors.scaled(1 / Vectors.dot(axis, axis), axis))
            .map(axis -> Vectors.combine(columns, axis, residuals.length))
            .toList());
  }
}
