package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Sample;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.inference.Sandwich;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.List;
import org.ejml.data.DMatrix2x2;

/**
 * The steps of generalised spatial two-stage least squares; without an error process, only the
 * first.
 *
 * <ol>
 *   <li>2SLS of y on Z.
 *   <li>ρ̃ minimises the moments' sum of squares at its residuals.
 *   <li>2SLS of (I − ρ̃M)y on (I − ρ̃M)Z gives δ̂.
 *   <li>ρ̂ minimises the moments at the new residuals, weighted by Ψ(ρ̃)⁻¹.
 * </ol>
 */
public final class Gs2sls {
  /** Staiger and Stock's rule of thumb. */
  private static final double WEAK_F = 10;

  private final SararModel model;
  private final Instruments instruments;
  private final boolean heteroskedastic;

  Gs2sls(SararModel model, Instruments instruments, boolean heteroskedastic) {
    this.model = model;
    this.instruments = instruments;
    this.heteroskedastic = heteroskedastic;
  }

  public static Fit fit(Sample sample, int powers, boolean heteroskedastic) {
    SararModel model = SararModel.of(sample, 0, null);
    return new Gs2sls(model, new Instruments(model, powers, true), heteroskedastic).fit();
  }

  Fit fit() {
    Design design = model.design();
    Collinearity.independentBasis(design);
    model.requireResidual(model.regressors(), design.response());
    if (instruments.span().size() >= design.rows() - design.absorbedRank()) {
      throw new EstimationException(
          "The instruments are as many as the %s, so they reproduce every term and correct nothing. Lower powers, drop terms or widen the window."
              .formatted(Messages.count(design.rows(), "row")));
    }
    TwoStageLeastSquares first = new TwoStageLeastSquares(model, instruments, 0);
    SpatialProcess error = model.error();
    SararReport report = error == null ? withoutError(first) : withError(first, error);
    describeInstruments(report.builder());
    return report.finish();
  }

  private SararReport withoutError(TwoStageLeastSquares stage) {
    double[] delta = stage.estimate();
    double[] residuals = model.disturbances(delta);
    Gs2slsVariance variance = new Gs2slsVariance(stage, residuals, heteroskedastic);
    Sandwich sandwich = Sandwich.of(model.design());
    SararReport report =
        sandwich.requested()
            ? new SararReport(
                model, delta, index -> stage.report(sandwich, delta, residuals, index))
            : new SararReport(model, model.names(), variance.coefficients(delta));
    report.builder().statistic("sigma2", variance.sigma2());
    int overidentifying = instruments.span().size() - delta.length;
    if (overidentifying > 0 && !heteroskedastic && !sandwich.requested()) {
      double[] explained = instruments.span().coordinates(residuals);
      report
          .builder()
          .chiSquared(
              "sargan", Vectors.dot(explained, explained) / variance.sigma2(), overidentifying);
    }
    return report;
  }

  private SararReport withError(TwoStageLeastSquares first, SpatialProcess error) {
    ErrorMoments moments = new ErrorMoments(error.stacked(), heteroskedastic);
    double[] firstDelta = first.estimate();
    double firstRho =
        moments
            .conditions(model.disturbances(firstDelta))
            .minimiser(new DMatrix2x2(1, 0, 0, 1), error.range());

    TwoStageLeastSquares second = new TwoStageLeastSquares(model, instruments, firstRho);
    double[] delta = second.estimate();
    double[] u = model.disturbances(delta);
    ErrorMoments.Conditions conditions = moments.conditions(u);
    DMatrix2x2 omega =
        new Gs2slsVariance(second, error.filtered(firstRho, u), heteroskedastic).weighting(moments);
    double rho = conditions.minimiser(omega, error.range());

    Gs2slsVariance variance =
        new Gs2slsVariance(
            new TwoStageLeastSquares(model, instruments, rho),
            error.filtered(rho, u),
            heteroskedastic);
    List<String> names = model.names();
    SararReport report =
        new SararReport(
            model, names, variance.coefficients(delta, rho, moments, conditions.jacobian(rho)));
    FitBuilder fit = report.builder();
    fit.statistic("sigma2", variance.sigma2());
    for (int j = 0; j < names.size(); j++) {
      if (!model.design().isDummy(j)) {
        fit.statistic("first_step:" + names.get(j), j < delta.length ? firstDelta[j] : firstRho);
      }
    }
    if (error.range().atBoundary(firstRho) && !error.range().atBoundary(rho)) {
      fit.end(
          Fit.Status.BOUNDARY,
          "The first-step estimate of spatial_error, on which the coefficients rest, is at the edge of its range %s. Look for a missing trend, or use sarar-ml."
              .formatted(error.range().describe()));
    }
    return report;
  }

  private void describeInstruments(FitBuilder fit) {
    fit.statistic("instruments", instruments.span().size());
    instruments.notes().forEach(fit::note);
    List<double[]> regressors = model.regressors();
    for (int j : instruments.endogenous()) {
      String name = model.names().get(j);
      double f = instruments.firstStageF(regressors.get(j));
      fit.statistic("first_stage_f:" + name, f);
      if (f < WEAK_F) {
        fit.note(
            "The instruments of %s are weak (first-stage F under 10), so its estimate may be biased and its interval too narrow."
                .formatted(name));
      }
      if (j < model.width()) {
        fit.note("Impacts and predictions take the endogenous term " + name + " as given.");
      }
    }
  }
}
