package io.spillover.spatial.internal.count;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Prediction;
import io.spillover.spatial.internal.count.SpatialCountModel.ReducedForm;
import io.spillover.spatial.internal.count.SpatialCountObjective.Equations;
import io.spillover.spatial.internal.count.SpatialCountSearch.Minimum;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.regression.Glm;
import io.spillover.spatial.internal.sarar.SpatialProcess;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds the fit from the minimum of a count objective: standard errors, statistics, impacts and
 * predictions.
 */
final class SpatialCountReport {
  /** Residuals under this share of the counts' length are the search's own error. */
  private static final double EXACT_FIT = 1e-8;

  /** A fit is not ok if the means of a larger share of the positive counts have vanished. */
  private static final double MAX_VANISHED_SHARE = 2.0 / 3;

  /** Nor is it if some have, and fewer rows than this are left for each parameter. */
  private static final int ROWS_PER_PARAMETER = 5;

  private final SpatialCountModel model;
  private final Design design;
  private final Minimum minimum;
  private final double[] mean;
  private final double[] xb;
  private final FitBuilder fit;

  SpatialCountReport(SpatialCountModel model, SpatialCountObjective objective, Minimum minimum) {
    SpatialCountSeparation.refuse(model, minimum, "objective");
    this.model = model;
    this.minimum = minimum;
    design = model.design();
    mean = minimum.point().mean();
    double[] residuals = Vectors.plus(design.response(), -1, mean);
    refuseExactFit(residuals);
    ReducedForm reducedForm = model.at(minimum.point().rho(), false);
    double[] beta = reducedForm.basis().coefficients(minimum.point().descent().coordinates());
    xb = Vectors.plus(model.offset(), 1, design.linearPredictor(beta));
    fit = withSandwich(objective, reducedForm, beta, residuals);
  }

  private void refuseExactFit(double[] residuals) {
    if (Vectors.norm(residuals) <= EXACT_FIT * Vectors.norm(design.response())) {
      throw new EstimationException(
          "The model gives %s exactly, so there is no residual variance to give standard errors. Drop any term that restates the response."
              .formatted(design.sample().response()));
    }
  }

  /** The sandwich of the estimating equations. At a boundary, ρ is held where it is. */
  private FitBuilder withSandwich(
      SpatialCountObjective objective, ReducedForm reducedForm, double[] beta, double[] residuals) {
    List<double[]> derivatives =
        new ArrayList<>(design.columns().stream().map(reducedForm.multiplier()).toList());
    if (!minimum.atBoundary()) {
      derivatives.add(model.indexSlope(reducedForm, minimum.point().descent().index()));
    }
    QrDecomposition basis = QrDecomposition.of(derivatives);
    if (!(basis.relativePivot(basis.size() - 1) > Collinearity.TOLERANCE)) {
      throw SpatialCountModel.unidentified();
    }
    Equations equations = objective.equations(basis.columns(), mean);
    CholeskyFactor information = equations.information();
    Coefficients bread =
        new Coefficients(
            Vectors.joined(beta, new double[] {reducedForm.rho()}),
            g -> information.solve(basis.root().solve(Arrays.copyOf(g, basis.size()))));
    List<String> names =
        Stream.concat(design.names().stream(), Stream.of(SpatialProcess.LAG)).toList();
    return model
        .sandwich()
        .report(names, bread, information.solveRows(equations.directions()), residuals, xb);
  }

  /** For the estimator's own statistics and remarks. */
  FitBuilder builder() {
    return fit;
  }

  /** Says where the objective has other minima. */
  void describe(List<Minimum> minima) {
    double value = minimum.point().value();
    List<String> lags =
        formattedLags(
            minima.stream()
                .filter(
                    other ->
                        other.equals(minimum)
                            || (!other.atBoundary() && other.point().value() >= value))
                .toList());
    fit.statistic("minima", lags.size());
    if (lags.size() > 1) {
      fit.note(
          "The objective has minima at a spatial_lag of %s; the first is the lowest of these, and the errors describe it alone."
              .formatted(Messages.list(lags)));
    }
    if (minima.stream().anyMatch(other -> other.point().value() < value)) {
      fit.note(
          "The objective is lower still where huge coefficients match a handful of counts and send"
              + " all other means to 0; that estimates nothing, and was passed over.");
    }
  }

  static List<String> formattedLags(List<Minimum> minima) {
    return minima.stream()
        .map(minimum -> String.format(Locale.ROOT, "%.4g", minimum.point().rho()))
        .distinct()
        .toList();
  }

  static double deviance(SpatialCountModel model, Minimum minimum) {
    double[] index = minimum.point().descent().index();
    return -2 * model.poisson().evaluate(index, new double[index.length], new double[index.length]);
  }

  /** Reports positive counts whose fitted means are nearly 0. */
  private void reportVanishedMeans() {
    double[] y = design.response();
    double least = SpatialCountSeparation.leastMean(design);
    long positive = Arrays.stream(y).filter(count -> count > 0).count();
    long vanished = IntStream.range(0, y.length).filter(i -> y[i] > 0 && mean[i] < least).count();
    String warning =
        "The means ran to 0 for %s of the %s positive counts: the fit follows the largest counts alone, and its errors are likely too small. Use count-fgnlls or negbin."
            .formatted(vanished, positive);
    long left = Arrays.stream(mean).filter(mu -> mu >= least).count();
    boolean fewRowsLeft = left < (long) ROWS_PER_PARAMETER * fit.estimates().values().length;
    if (vanished > MAX_VANISHED_SHARE * positive || (vanished > 0 && fewRowsLeft)) {
      fit.end(Fit.Status.BOUNDARY, warning);
    } else if (vanished > 0) {
      fit.note(warning);
    }
  }

  Fit finish() {
    double[] y = design.response();
    double[] index = minimum.point().descent().index();
    fit.statistic("sum_of_squares", Math.pow(Vectors.norm(Vectors.plus(y, -1, mean)), 2));
    fit.statistic("deviance", deviance(model, minimum));
    fit.testResiduals(
        tests -> tests.addMoran(fit, Glm.devianceResiduals(model.poisson(), y, index)));
    reportVanishedMeans();
    if (minimum.atBoundary()) {
      fit.dropStdError(design.columns().size());
      fit.end(
          Fit.Status.BOUNDARY,
          "spatial_lag ran to the edge of its range %s, so there are no impacts or predictions, and the other standard errors take it as known. Look for a missing trend or regressor, or use other weights."
              .formatted(model.lag().filter().searchRange().describe()));
    }
    if (!minimum.converged() || !minimum.point().descent().converged()) {
      fit.end(
          Fit.Status.NOT_CONVERGED,
          "The estimates had not converged when the search ended; do not rely on them. Look for"
              + " outliers, or drop terms that rest on few rows.");
    }
    if (minimum.atBoundary() || !fit.wantsEffects()) {
      return fit.build(List.of());
    }
    fit.impacts(new SpatialCountImpacts(design, fit.estimates(), fit.inference()).averages());
    return fit.build(
        List.of(
            new Prediction("xb", design.inLast(xb)),
            new Prediction("reduced", design.inLast(mean))));
  }
}
