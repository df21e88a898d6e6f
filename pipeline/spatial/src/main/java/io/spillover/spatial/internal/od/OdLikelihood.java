package io.spillover.spatial.internal.od;

import io.spillover.spatial.Fit;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.NumericalMaximum;
import io.spillover.spatial.internal.stats.StandardNormal;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The likelihood of the linear model with β and σ² concentrated out. With c = (1, −ρ) and E the
 * residuals of y and its lags on X, the sum of squares is |E·c|², so it costs nothing per row.
 */
final class OdLikelihood {
  private static final double SPACING = 1e-4;

  /** Residuals under this share of the response's length are rounding. */
  private static final double EXACT_FIT = 1e-10;

  private final OdModel model;
  private final OdParameterSpace parameterSpace;
  private final int rows;
  private final List<double[]> coordinates = new ArrayList<>();
  private final List<double[]> residuals = new ArrayList<>();
  // The columns of R in E = QR, which give |E·c| without the cancellation of E′E.
  private final List<double[]> reduced = new ArrayList<>();

  OdLikelihood(OdModel model) {
    this.model = model;
    parameterSpace = model.parameterSpace();
    rows = model.design().rows();
    List<double[]> lags = model.lags(model.design().response());
    List<double[]> span = new ArrayList<>();
    for (double[] lag : lags) {
      double[] residual = lag.clone();
      coordinates.add(Vectors.removeProjection(residual, model.basis().columns()));
      residuals.add(residual);
      double[] rest = residual.clone();
      double[] column = Arrays.copyOf(Vectors.removeProjection(rest, span), lags.size());
      double length = Vectors.norm(rest);
      column[span.size()] = length;
      span.add(Vectors.scaled(length > 0 ? 1 / length : 0, rest));
      reduced.add(column);
    }
    double size = Vectors.norm(model.design().response()) / Math.sqrt(rows);
    requireVariance(sigma(new double[parameterSpace.free()]), EXACT_FIT * size);
  }

  private double[] reduced(double[] factors) {
    return Vectors.combine(reduced, factors, reduced.size());
  }

  private double sigma(double[] free) {
    return Vectors.norm(reduced(OdParameterSpace.factors(parameterSpace.rho(free))))
        / Math.sqrt(rows);
  }

  private void requireVariance(double sigma, double least) {
    if (!(sigma > least)) {
      throw new EstimationException(
          "The response %s follows exactly, or nearly, from the terms and its lags, so there is no residual variance to give standard errors. Drop any term that restates the response."
              .formatted(model.design().sample().response()));
    }
  }

  /** The log-likelihood less ln det A. */
  private double gaussian(double[] free) {
    return -rows * (Math.log(sigma(free)) + StandardNormal.LOG_ROOT_TWO_PI + 0.5);
  }

  /**
   * Maximises with the approximate ln det A, then with the exact one. A search that reaches the
   * boundary is repeated with a decreasing log barrier, which leads it to any interior maximum.
   */
  NumericalMaximum maximise(Workers workers) {
    OdLogDeterminant determinant = model.determinant();
    double[] origin = new double[parameterSpace.free()];
    double[] start =
        maximiseFrom(determinant::approximation, 1e-2, origin, 1e-6, Workers.ONE).point();
    double tolerance = determinant.cheap() || determinant.approximationIsExact() ? 1e-9 : 1e-2;
    NumericalMaximum maximum = maximiseFrom(determinant::exact, 0, start, tolerance, workers);
    if (maximum.status() != Fit.Status.OK) {
      start = origin;
      for (double barrier : new double[] {10, 0.3, 1e-2}) {
        start = maximiseFrom(determinant::exact, barrier, start, 1e-2, workers).point();
      }
      maximum = maximiseFrom(determinant::exact, 0, start, tolerance, workers);
    }
    if (maximum.status() != Fit.Status.OK) {
      // The search cannot resolve a spike that is narrower than its differences.
      requireVariance(sigma(maximum.point()), 10 * SPACING * sigma(origin));
    }
    return maximum;
  }

  private NumericalMaximum maximiseFrom(
      ToDoubleFunction<double[]> logDeterminant,
      double barrier,
      double[] start,
      double tolerance,
      Workers workers) {
    return NumericalMaximum.of(
        free ->
            parameterSpace.admits(parameterSpace.rho(free))
                ? logDeterminant.applyAsDouble(free)
                    + gaussian(free)
                    + barrier * parameterSpace.barrier(parameterSpace.rho(free))
                : Double.NEGATIVE_INFINITY,
        start,
        SPACING,
        tolerance,
        workers);
  }

  /** The innovations ε = A·y − Xβ. */
  double[] innovations(double[] free) {
    return Vectors.combine(residuals, OdParameterSpace.factors(parameterSpace.rho(free)), rows);
  }

  /**
   * The inverse of the observed information is the covariance of β and σ² given ρ, plus J·V·J′,
   * where V is that of the free ρ and J holds the derivatives by them of all estimates.
   */
  Coefficients coefficients(NumericalMaximum maximum) {
    double[] free = maximum.point();
    double[] rho = parameterSpace.rho(free);
    double[] factors = OdParameterSpace.factors(rho);
    double sigma = sigma(free);
    List<double[]> derivatives = new ArrayList<>();
    for (int j = 0; j < free.length; j++) {
      double[] ofRho = parameterSpace.derivative(free, j);
      double[] ofFactors = Vectors.joined(new double[1], Vectors.scaled(-1, ofRho));
      double[] ofVariance = {2 * Vectors.dot(reduced(factors), reduced(ofFactors)) / rows};
      derivatives.add(Vectors.joined(beta(ofFactors), ofRho, ofVariance));
    }
    int columns = model.basis().size();
    CholeskyFactor information = maximum.information();
    return new Coefficients(
        new LatentParameters(beta(factors), rho, sigma, ObservationRule.LINEAR).vector(),
        g -> {
          double[] byBeta =
              Vectors.scaled(sigma, model.basis().root().solve(Arrays.copyOf(g, columns)));
          double[] byVariance = {g[g.length - 1] * sigma * sigma * Math.sqrt(2.0 / rows)};
          double[] byRho = derivatives.stream().mapToDouble(d -> Vectors.dot(d, g)).toArray();
          return Vectors.joined(
              byBeta, byVariance, information == null ? new double[0] : information.solve(byRho));
        });
  }

  private double[] beta(double[] factors) {
    return model.basis().coefficients(Vectors.combine(coordinates, factors, model.basis().size()));
  }
}
