package io.spillover.spatial.internal.od;

import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.latent.TobitSolution;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.NumericalMaximum;
import io.spillover.spatial.internal.support.Workers;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.ToDoubleFunction;

/** Maximises the profile likelihood of Eaton and Tamura's threshold a, over ln a. */
final class ThresholdSearch {
  private static final int GRID = 16;

  /** How far in ln a the grid reaches beyond the least and the greatest positive response. */
  private static final double MARGIN = 6;

  private static final double SPACING = 1e-3;

  private final QrDecomposition basis;
  private final double[] response;

  ThresholdSearch(QrDecomposition basis, double[] response) {
    this.basis = basis;
    this.response = response;
  }

  static ObservationRule rule(double logThreshold) {
    return new ObservationRule(ResponseLink.THRESHOLD, Math.exp(logThreshold));
  }

  private TobitSolution at(double logThreshold) {
    return TobitSolution.of(basis, response, rule(logThreshold));
  }

  /**
   * Maximises from the best point of a grid; a likelihood that rises to either end is a boundary.
   */
  NumericalMaximum maximise() {
    DoubleSummaryStatistics positive =
        Arrays.stream(response).filter(y -> y > 0).map(Math::log).summaryStatistics();
    double lowest = positive.getMin() - MARGIN;
    double highest = positive.getMax() + MARGIN;
    ToDoubleFunction<double[]> profile =
        x -> x[0] < lowest || x[0] > highest ? Double.NEGATIVE_INFINITY : at(x[0]).logLikelihood();
    double[] start = {lowest};
    double best = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < GRID; k++) {
      double[] point = {lowest + (highest - lowest) * (k + 0.5) / GRID};
      double value = profile.applyAsDouble(point);
      if (value > best) {
        best = value;
        start = point;
      }
    }
    return NumericalMaximum.of(profile, start, SPACING, 1e-9, Workers.ONE);
  }

  /** Adds a to the estimates given a, and its uncertainty to theirs, as they move along with it. */
  Coefficients coefficients(NumericalMaximum maximum, Coefficients given) {
    double logThreshold = maximum.point()[0];
    double[] threshold = {Math.exp(logThreshold)};
    double[] change =
        Vectors.plus(
            at(logThreshold + SPACING).estimates().values(),
            -1,
            at(logThreshold - SPACING).estimates().values());
    double[] derivative = Vectors.joined(Vectors.scaled(0.5 / SPACING, change), threshold);
    CholeskyFactor information = maximum.information();
    return new Coefficients(
        Vectors.joined(given.values(), threshold),
        g ->
            Vectors.joined(
                given.root().apply(Arrays.copyOf(g, change.length)),
                information == null
                    ? new double[0]
                    : information.solve(new double[] {Vectors.dot(derivative, g)})));
  }
}
