package io.spillover.spatial.internal.count;

import io.spillover.spatial.internal.count.SpatialCountModel.ReducedForm;
import io.spillover.spatial.internal.count.SpatialCountObjective.Descent;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * The profile of an objective, its minimum over β as a function of ρ, and the starting values from
 * which that is sought.
 */
final class SpatialCountProfile {
  /** Poisson steps that turn a guess from the log counts into a start. */
  private static final int POISSON_STEPS = 3;

  /** A fall in the log mean that leaves a row no influence. */
  private static final double NEGLIGIBLE_LOG_MEAN = 30;

  private final SpatialCountModel model;
  private final SpatialCountObjective objective;
  private final QuasiPoissonObjective poisson;
  private final double[] shiftedCounts;
  private final double[] logCounts;

  /** The best β found at one ρ, with the profile's derivative. */
  record Point(double rho, Descent descent, double slope) {
    double value() {
      return descent.value();
    }

    double[] mean() {
      return Arrays.stream(descent.index()).map(Math::exp).toArray();
    }
  }

  SpatialCountProfile(SpatialCountModel model, SpatialCountObjective objective) {
    this.model = model;
    this.objective = objective;
    poisson = new QuasiPoissonObjective(model);
    double shift = Math.min(0.5, model.design().meanResponse());
    shiftedCounts = Arrays.stream(model.design().response()).map(y -> y + shift).toArray();
    logCounts = Arrays.stream(shiftedCounts).map(Math::log).toArray();
  }

  /** Starts near the Poisson fit. */
  Descent fromCounts(ReducedForm reducedForm) {
    QrDecomposition basis = reducedForm.basis();
    double[] guess = model.closest(basis, logCounts, shiftedCounts);
    return objective.descend(
        basis,
        objective.convex() ? guess : poisson.descend(basis, guess, POISSON_STEPS).coordinates());
  }

  /**
   * Starts from a fit to a random few of the larger counts. Squared errors have a minimum for each
   * set of large counts that can be matched at the others' expense.
   */
  Descent fromSomeCounts(ReducedForm reducedForm, Random random) {
    double largest = Vectors.maxAbs(shiftedCounts);
    double power = 1 + 5 * random.nextDouble();
    double noise = 4 * random.nextDouble();
    double[] weights = new double[shiftedCounts.length];
    Arrays.setAll(
        weights,
        i -> Math.pow(shiftedCounts[i] / largest, power) * Math.exp(noise * random.nextGaussian()));
    return objective.descend(
        reducedForm.basis(), model.closest(reducedForm.basis(), logCounts, weights));
  }

  /** Starts from fits with means near 0 in all rows with one value of a two-valued term. */
  List<Descent> fromGroups(ReducedForm reducedForm) {
    Design design = model.design();
    List<Descent> descents = new ArrayList<>();
    for (int j = 0; j < design.sample().terms().size(); j++) {
      double[] column = design.columns().get(j);
      double[] values = Arrays.stream(column).distinct().limit(3).toArray();
      for (int v = 0; values.length == 2 && v < 2; v++) {
        double dropped = values[v];
        double[] target = new double[column.length];
        Arrays.setAll(target, i -> logCounts[i] - (column[i] == dropped ? NEGLIGIBLE_LOG_MEAN : 0));
        descents.add(
            objective.descend(
                reducedForm.basis(), model.closest(reducedForm.basis(), target, shiftedCounts)));
      }
    }
    return descents;
  }

  /** Starts from the β that best reproduces the larger means of a solution at another ρ. */
  Descent warmStart(ReducedForm reducedForm, Descent other) {
    double top = Arrays.stream(other.index()).max().orElseThrow();
    double[] weights = new double[shiftedCounts.length];
    Arrays.setAll(weights, i -> Math.exp(other.index()[i] - top) + 1e-9);
    return objective.descend(
        reducedForm.basis(), model.closest(reducedForm.basis(), other.index(), weights));
  }

  /**
   * At a minimum in β the profile's derivative is the objective's. The part of the index's slope
   * that β could undo adds only rounding, which near the ends of the range is large.
   */
  Point point(ReducedForm reducedForm, Descent descent) {
    if (!descent.finite()) {
      return new Point(reducedForm.rho(), descent, Double.NaN);
    }
    double[] slope = model.indexSlope(reducedForm, descent.index());
    Vectors.removeProjection(slope, reducedForm.basis().columns());
    double[] mean = Arrays.stream(descent.index()).map(Math::exp).toArray();
    return new Point(reducedForm.rho(), descent, Vectors.dot(objective.gradient(mean), slope));
  }

  /** See {@link SpatialCountObjective#resolution}. */
  double resolution(double value) {
    return objective.resolution(value);
  }
}
