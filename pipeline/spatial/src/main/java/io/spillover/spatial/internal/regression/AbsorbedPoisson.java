package io.spillover.spatial.internal.regression;

import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.effects.Demeaner;
import io.spillover.spatial.internal.effects.Groups;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.Arrays;
import java.util.List;

/**
 * Maximises the Poisson pseudo-likelihood with absorbed effects, on rows that are not separated.
 *
 * <p>The effects are held only as their part of the index η. Each iteration scales every group's
 * means μ to its total count, which is cheap and never overshoots, and then takes a Newton step.
 * The step needs the terms net of the effects under the weights μ. A column less any combination of
 * dummies has the same slope, so the design's columns are demeaned in place, and only roughly until
 * the end.
 */
final class AbsorbedPoisson {
  /** The accuracy of each Newton step, and so about the rate of the last iterations. */
  private static final double STEP_TOLERANCE = 1e-2;

  /** The accuracy of the columns that give the standard errors. */
  private static final double FINAL_TOLERANCE = 1e-8;

  /** The search ends after a step that changes no mean by more than this share. */
  private static final double CONVERGED = 1e-6;

  /** Up to this change of the index, a Newton step is sure to raise the likelihood. */
  private static final double SAFE_STEP = 1;

  private final double[] counts;
  private final List<double[]> columns;
  private final Demeaner demeaner;
  private final List<Groups> effects;
  private final List<double[]> totals;
  private final double total;
  private final double[] slopes;
  private final double[] index;
  private final double[] mean;
  private int iterations;
  private boolean converged;

  AbsorbedPoisson(Design design, int maxIterations) {
    counts = design.response();
    columns = design.columns();
    demeaner = design.absorption().orElseThrow().demeaner();
    effects = design.absorbed();
    totals = effects.stream().map(groups -> groups.sums(counts)).toList();
    total = Arrays.stream(counts).sum();
    slopes = new double[columns.size()];
    index = design.offset();
    double largest = Arrays.stream(index).max().orElseThrow();
    Arrays.setAll(index, i -> index[i] - largest);
    mean = Arrays.stream(index).map(Math::exp).toArray();
    for (int sweep = 0; sweep < 3; sweep++) {
      matchTotals();
    }
    while (!converged && iterations < maxIterations) {
      iterations++;
      converged = newtonStep() < CONVERGED;
      matchTotals();
    }
    demean(FINAL_TOLERANCE);
  }

  private void matchTotals() {
    for (int k = 0; k < effects.size(); k++) {
      int[] group = effects.get(k).ofRow();
      double[] wanted = totals.get(k);
      double[] factor = effects.get(k).sums(mean);
      double[] shift = new double[factor.length];
      for (int g = 0; g < factor.length; g++) {
        factor[g] = wanted[g] > 0 ? wanted[g] / factor[g] : 1;
        shift[g] = Math.log(factor[g]);
      }
      for (int i = 0; i < group.length; i++) {
        mean[i] *= factor[group[i]];
        index[i] += shift[group[i]];
      }
    }
  }

  private void demean(double tolerance) {
    demeaner.weigh(mean);
    columns.forEach(column -> demeaner.demean(column, tolerance));
  }

  /** Returns the greatest change of the index that the whole step would make. */
  private double newtonStep() {
    demean(STEP_TOLERANCE / 10);
    double[] scores = Vectors.plus(counts, -1, mean);
    double[] step = demeaner.newtonStep(scores, STEP_TOLERANCE, 1e-26 * total);
    for (int i = 0; i < scores.length; i++) {
      scores[i] -= mean[i] * step[i];
    }
    double[] change =
        information()
            .solveNormalEquations(
                columns.stream().mapToDouble(x -> Vectors.dot(x, scores)).toArray());
    for (int j = 0; j < change.length; j++) {
      Vectors.addScaled(step, change[j], columns.get(j));
    }
    double largest = Vectors.maxAbs(step);
    if (!Double.isFinite(largest)) {
      throw new EstimationException(
          "The fitted means are too large or too small to compute. Look for outliers among the"
              + " terms and the exposure, or rescale them.");
    }
    double length = 1;
    while (length * largest > SAFE_STEP && !(gain(step, length) > 0)) {
      length /= 2;
    }
    Vectors.addScaled(slopes, length, change);
    for (int i = 0; i < index.length; i++) {
      index[i] += length * step[i];
      mean[i] = Math.exp(index[i]);
    }
    return largest;
  }

  /** A lower bound of the likelihood's rise, which spares the exponential of most rows. */
  private double gain(double[] step, double length) {
    double sum = 0;
    for (int i = 0; i < step.length; i++) {
      double d = length * step[i];
      double excess = Math.abs(d) <= SAFE_STEP ? 0.72 * d * d : Math.exp(d) - 1 - d;
      sum += (counts[i] - mean[i]) * d - mean[i] * excess;
    }
    return sum;
  }

  /** The Cholesky factor of the slopes' information, net of the effects. */
  CholeskyFactor information() {
    return CholeskyFactor.ofCrossProduct(columns, mean);
  }

  double[] slopes() {
    return slopes;
  }

  /** With the effects and the log of any exposure. */
  double[] index() {
    return index;
  }

  int iterations() {
    return iterations;
  }

  boolean converged() {
    return converged;
  }
}
