package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Restriction;
import io.spillover.spatial.internal.design.Restrictions;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Linear restrictions solved for some of the parameters, so that the rest may move freely.
 *
 * <p>Gauss-Jordan elimination solves each restriction for a regression coefficient if it has one,
 * and otherwise for the last parameter in it. So a spatial coefficient never depends on a
 * regression coefficient or on σ², and those can still be concentrated out.
 */
final class LinearConstraints {
  /** What is left of a cancellation, as a share of the terms that cancelled. */
  private static final double ROUNDING = 1e-12;

  private final int size;
  // By the parameter solved for: an equation with 1 in that place and its constant at the end.
  private final List<double[]> equations = new ArrayList<>();
  private final List<Integer> solved = new ArrayList<>();

  /**
   * Solves the restrictions; those that repeat others are skipped.
   *
   * @param scales the lengths of the regressors, whose coefficients come first among the names
   */
  LinearConstraints(List<Restriction> restrictions, List<String> names, double[] scales) {
    size = names.size();
    for (Restriction restriction : restrictions) {
      Restrictions.requireKnown(restriction.multipliers().keySet(), names, "A constraint");
      double[] equation = Arrays.copyOf(Restrictions.row(restriction, names), size + 1);
      equation[size] = restriction.constant();
      for (int k = 0; k < equations.size(); k++) {
        eliminate(equation, equations.get(k), solved.get(k));
      }
      int pivot = pivot(equation, scales);
      if (pivot >= 0) {
        double divisor = equation[pivot];
        Arrays.setAll(equation, j -> equation[j] / divisor);
        equations.forEach(earlier -> eliminate(earlier, equation, pivot));
        equations.add(equation);
        solved.add(pivot);
      } else if (equation[size] != 0) {
        throw new EstimationException(
            "The constraint on "
                + Messages.list(List.copyOf(restriction.multipliers().keySet()))
                + " contradicts those before it. Remove one of them.");
      }
    }
  }

  private int pivot(double[] equation, double[] scales) {
    int best = -1;
    for (int j = 0; j < scales.length; j++) {
      if (equation[j] != 0
          && (best < 0
              || Math.abs(equation[j]) * scales[best] > Math.abs(equation[best]) * scales[j])) {
        best = j;
      }
    }
    for (int j = size - 1; j >= 0 && best < 0; j--) {
      best = equation[j] != 0 ? j : best;
    }
    return best;
  }

  private static void eliminate(double[] target, double[] equation, int pivot) {
    double factor = target[pivot];
    for (int j = 0; j < target.length; j++) {
      double rest = target[j] - factor * equation[j];
      target[j] = Math.abs(rest) > ROUNDING * Math.abs(target[j]) ? rest : 0;
    }
  }

  /** The free parameters from {@code from} up to {@code to}. */
  int[] free(int from, int to) {
    return IntStream.range(from, to).filter(j -> !solved.contains(j)).toArray();
  }

  boolean involves(int parameter) {
    return equations.stream().anyMatch(equation -> equation[parameter] != 0);
  }

  /** How all parameters move when a free one rises by 1. */
  double[] direction(int free) {
    double[] direction = new double[size];
    direction[free] = 1;
    for (int k = 0; k < equations.size(); k++) {
      direction[solved.get(k)] = -equations.get(k)[free];
    }
    return direction;
  }

  /** A copy in which the parameters that are not free obey the restrictions. */
  double[] complete(double[] parameters) {
    double[] completed = parameters.clone();
    for (int k = 0; k < equations.size(); k++) {
      completed[solved.get(k)] = 0;
      completed[solved.get(k)] = equations.get(k)[size] - Vectors.dot(completed, equations.get(k));
    }
    return completed;
  }
}
