package io.spillover.spatial.internal.regression;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Sample;
import io.spillover.spatial.internal.design.Absorption;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.inference.Inference;
import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.inference.Sandwich;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.stats.StandardNormal;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.Arrays;

/** Fits {@link Ols} by a QR decomposition of the design matrix. */
public final class OlsEstimation {
  /** Residuals under this share of the terms' combined norm are rounding error. */
  private static final double EXACT_FIT = 1e-14;

  private OlsEstimation() {}

  public static Fit fit(Sample sample) {
    Design design = Absorption.ofLinear(sample, 0);
    design.requireVaryingResponse();
    QrDecomposition basis = Collinearity.independentBasis(design);
    double[] residuals = design.response().clone();
    double[] coordinates = Vectors.removeProjection(residuals, basis.columns());
    double[] beta = basis.coefficients(coordinates);
    double unexplained = Vectors.norm(residuals);
    refuseExactFit(design, basis.lengthsOf(beta), unexplained);

    int n = design.rows();
    int degrees = n - basis.size() - design.absorbedRank();
    double sigma = unexplained / Math.sqrt(degrees);
    double[] fitted = Vectors.combine(basis.columns(), coordinates, n);
    double[] index =
        design.absorbed().isEmpty() ? fitted : Vectors.plus(design.givenResponse(), -1, residuals);
    // V = σ²(R′R)⁻¹
    Coefficients estimates =
        new Coefficients(beta, g -> Vectors.scaled(sigma, basis.root().solve(g)));
    Sandwich sandwich = Sandwich.ofLeastSquares(design);
    FitBuilder fit =
        sandwich.requested()
            ? sandwich.report(
                design.names(),
                estimates,
                basis.columns(),
                Vectors.scaled(1 / sigma, residuals),
                index)
            : new FitBuilder(design, design.names(), estimates, index, sandwich.inference());
    double logLikelihood =
        -n * (Math.log(unexplained / Math.sqrt(n)) + StandardNormal.LOG_ROOT_TWO_PI + 0.5);
    fit.likelihood(logLikelihood, n - degrees + 1);
    fit.statistic("sigma2", sigma * sigma);
    fit.statistic("df_residual", degrees);
    addExplainedShare(fit, design, fitted, unexplained, degrees);
    fit.testResiduals(tests -> tests.addLeastSquaresTests(fit, basis, index, residuals));
    fit.impacts(Impact.Scale.RESPONSE, InverseLink.IDENTITY);
    return fit.build(InverseLink.IDENTITY);
  }

  private static void refuseExactFit(Design design, double[] lengths, double unexplained) {
    if (unexplained <= EXACT_FIT * Arrays.stream(lengths).sum()) {
      throw new EstimationException(
          "The response %s follows exactly from %s, so there is no residual variance to give standard errors. Drop any term that restates the response."
              .formatted(
                  design.sample().response(),
                  Messages.list(Collinearity.contributors(design::name, lengths))));
    }
  }

  /**
   * R² and F, about the mean if there is an intercept and about 0 if not. With absorbed effects, F
   * and the within R² concern what those leave.
   */
  private static void addExplainedShare(
      FitBuilder fit, Design design, double[] fitted, double unexplained, int degrees) {
    int slopes = design.slopes();
    double centre = design.hasIntercept() ? design.meanResponse() : 0;
    double explained =
        slopes == 0 ? 0 : Vectors.norm(Arrays.stream(fitted).map(y -> y - centre).toArray());
    double odds = Math.pow(explained / unexplained, 2);
    if (design.absorbed().isEmpty()) {
      fit.statistic("r_squared", odds / (1 + odds));
      fit.statistic("adj_r_squared", 1 - (degrees + slopes) / (degrees * (1 + odds)));
    } else {
      double[] response = design.givenResponse();
      double mean = SampleStatistics.mean(response);
      double spread = Vectors.norm(Arrays.stream(response).map(y -> y - mean).toArray());
      double left = Math.pow(unexplained / spread, 2);
      fit.statistic("r_squared", 1 - left);
      fit.statistic("adj_r_squared", 1 - left * (design.rows() - 1) / degrees);
      fit.statistic("within_r_squared", odds / (1 + odds));
    }
    if (slopes > 0 && design.sample().errors() == Sample.Errors.DEFAULT) {
      double f = odds * degrees / slopes;
      fit.statistic("f", f);
      fit.statistic("f_p_value", Inference.fTail(f, slopes, degrees));
    }
  }
}
