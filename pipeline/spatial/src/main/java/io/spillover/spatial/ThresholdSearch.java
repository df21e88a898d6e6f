package io.spillover.spatial;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.ToDoubleFunction;

/** Maximises the profile likelihood of Eaton and Tamura's threshold a, over ln a. */
final class ThresholdSearch {
  private static final int GRID = 16;

  /** How far in ln a the grid reaches beyond the least and the greatest positive response. */
  private static final double REACH = 6;

  private static final double SPACING = 1e-3;

  private final Basis basis;
  private final double[] response;

  ThresholdSearch(Basis basis, double[] response) {
    this.basis = basis;
    this.response = response;
  }

  static Observation rule(double logThreshold) {
    return new Observation(Link.THRESHOLD, Math.exp(logThreshold));
  }

  private TobitSolution at(double logThreshold) {
    return TobitSolution.of(basis, response, rule(logThreshold));
  }

  /** Climbs from the best point of a grid; a likelihood that rises to either end is a boundary. */
  Ascent maximise() {
    DoubleSummaryStatistics positive =
        Arrays.stream(response).filter(y -> y > 0).map(Math::log).summaryStatistics();
    double lowest = positive.getMin() - REACH;
    double highest = positive.getMax() + REACH;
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
    return Ascent.of(profile, start, SPACING, 1e-9, Workers.ONE);
  }

  /** Adds a to the estimates given a, and its uncertainty to theirs, as they move along with it. */
  Coefficients coefficients(Ascent peak, Coefficients given) {
    double logThreshold = peak.point()[0];
    double[] threshold = {Math.exp(logThreshold)};
    double[] change =
        Vectors.plus(
            at(logThreshold + SPACING).estimates().values(),
            -1,
            at(logThreshold - SPACING).estimates().values());
    double[] derivative = Vectors.joined(Vectors.scaled(0.5 / SPACING, change), threshold);
    Triangular information = peak.information();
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
