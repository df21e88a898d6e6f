package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The likelihood of the linear model with β and σ² concentrated out. With c = (1, −ρ) and E the
 * residuals of y and its lags on X, the sum of squares is |E·c|², so it costs nothing per row.
 */
final class FlowLikelihood {
  private static final double SPACING = 1e-4;

  /** Residuals under this share of the response's length are rounding. */
  private static final double EXACT_FIT = 1e-10;

  private final FlowModel model;
  private final Feedback feedback;
  private final int rows;
  private final List<double[]> coordinates = new ArrayList<>();
  private final List<double[]> residuals = new ArrayList<>();
  // The columns of R in E = QR, which give |E·c| without the cancellation of E′E.
  private final List<double[]> reduced = new ArrayList<>();

  FlowLikelihood(FlowModel model) {
    this.model = model;
    feedback = model.feedback();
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
    requireVariance(sigma(new double[feedback.free()]), EXACT_FIT * size);
  }

  private double[] reduced(double[] factors) {
    return Vectors.combine(reduced, factors, reduced.size());
  }

  private double sigma(double[] free) {
    return Vectors.norm(reduced(Feedback.factors(feedback.rho(free)))) / Math.sqrt(rows);
  }

  private void requireVariance(double sigma, double least) {
    if (!(sigma > least)) {
      throw new UnfitException(
          "The response %s follows exactly, or nearly, from the terms and its lags, so there is no residual variance to give errors. Drop any term that restates the response."
              .formatted(model.design().sample().response()));
    }
  }

  /** The log-likelihood less ln det A. */
  private double fit(double[] free) {
    return -rows * (Math.log(sigma(free)) + Normal.LOG_ROOT_TWO_PI + 0.5);
  }

  /**
   * Climbs under the guide to ln det A, then under the exact one. A search that runs into the edge
   * is repeated behind a fading barrier, which lets it slide along to any peak inside.
   */
  Ascent maximise(Workers workers) {
    FlowDeterminant determinant = model.determinant();
    double[] origin = new double[feedback.free()];
    double[] start = climb(determinant::guide, 1e-2, origin, 1e-6, Workers.ONE).point();
    double tolerance = determinant.cheap() || determinant.guideIsExact() ? 1e-9 : 1e-2;
    Ascent peak = climb(determinant::exact, 0, start, tolerance, workers);
    if (peak.status() != Fit.Status.OK) {
      start = origin;
      for (double barrier : new double[] {10, 0.3, 1e-2}) {
        start = climb(determinant::exact, barrier, start, 1e-2, workers).point();
      }
      peak = climb(determinant::exact, 0, start, tolerance, workers);
    }
    if (peak.status() != Fit.Status.OK) {
      // The search cannot resolve a spike that is narrower than its differences.
      requireVariance(sigma(peak.point()), 10 * SPACING * sigma(origin));
    }
    return peak;
  }

  private Ascent climb(
      ToDoubleFunction<double[]> logDeterminant,
      double barrier,
      double[] start,
      double tolerance,
      Workers workers) {
    return Ascent.of(
        free ->
            feedback.admits(feedback.rho(free))
                ? logDeterminant.applyAsDouble(free)
                    + fit(free)
                    + barrier * feedback.barrier(feedback.rho(free))
                : Double.NEGATIVE_INFINITY,
        start,
        SPACING,
        tolerance,
        workers);
  }

  /** The innovations ε = A·y − Xβ. */
  double[] innovations(double[] free) {
    return Vectors.combine(residuals, Feedback.factors(feedback.rho(free)), rows);
  }

  /**
   * The inverse of the observed information is the covariance of β and σ² given ρ, plus J·V·J′,
   * where V is that of the free ρ and J holds the derivatives by them of all estimates.
   */
  Coefficients coefficients(Ascent peak) {
    double[] free = peak.point();
    double[] rho = feedback.rho(free);
    double[] factors = Feedback.factors(rho);
    double sigma = sigma(free);
    List<double[]> derivatives = new ArrayList<>();
    for (int j = 0; j < free.length; j++) {
      double[] ofRho = feedback.derivative(free, j);
      double[] ofFactors = Vectors.joined(new double[1], Vectors.scaled(-1, ofRho));
      double[] ofVariance = {2 * Vectors.dot(reduced(factors), reduced(ofFactors)) / rows};
      derivatives.add(Vectors.joined(Vectors.joined(beta(ofFactors), ofRho), ofVariance));
    }
    int columns = model.basis().size();
    Triangular information = peak.information();
    return new Coefficients(
        new Parameters(beta(factors), rho, sigma, Observation.LINEAR).vector(),
        g -> {
          double[] byBeta =
              Vectors.scaled(sigma, model.basis().root().solve(Arrays.copyOf(g, columns)));
          double[] byVariance = {g[g.length - 1] * sigma * sigma * Math.sqrt(2.0 / rows)};
          double[] byRho = derivatives.stream().mapToDouble(d -> Vectors.dot(d, g)).toArray();
          return Vectors.joined(
              Vectors.joined(byBeta, byVariance),
              information == null ? new double[0] : information.solve(byRho));
        });
  }

  private double[] beta(double[] factors) {
    return model.basis().coefficients(Vectors.combine(coordinates, factors, model.basis().size()));
  }
}
