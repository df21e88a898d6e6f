package io.spillover.spatial.internal.effects;

import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.List;

/**
 * Weighted least squares on the dummies D = [D₁, D₂] of fixed effects, for one thread.
 *
 * <p>The first effect is removed exactly, by its group means. With M₁ the matrix that does so, the
 * others solve D₂′WM₁D₂·α = D₂′WM₁·x by conjugate gradients, preconditioned by the diagonal of
 * D₂′WD₂. An iteration is one pass over the rows, which are held in the order of the first effect.
 * The system is singular but consistent, which does no harm above the level of rounding.
 */
public final class Demeaner {
  /** The tolerance for results that are reported; rounding lies about a thousand times lower. */
  public static final double TIGHT = 1e-12;

  private static final int MAX_ITERATIONS = 50_000;

  private final Effects effects;
  private final int[] order;

  /** Where each group of the first effect begins in {@link #order}. */
  private final int[] start;

  /** The columns of D₂ in that order, counted from the first of them. */
  private final int[][] others;

  private final double[] sortedWeights;
  private final double[] inverseTotals;
  private final double[] inverseDiagonal;
  private final double[] scratch;
  private double[] weights;

  /** With weights of 1. */
  public Demeaner(Effects effects) {
    this.effects = effects;
    Groups first = effects.parts().get(0);
    int groups = Arrays.stream(first.ofRow()).max().orElse(-1) + 1;
    Effects.ByLevel sorted = Effects.ByLevel.of(List.of(new Groups(groups, first.ofRow())));
    order = sorted.rows();
    start = sorted.start();
    others = new int[effects.parts().size() - 1][];
    for (int k = 0; k < others.length; k++) {
      others[k] = effects.parts().get(k + 1).select(order).ofRow();
      for (int i = 0; i < order.length; i++) {
        others[k][i] -= groups;
      }
    }
    sortedWeights = new double[order.length];
    scratch = new double[order.length];
    inverseTotals = new double[groups];
    inverseDiagonal = new double[effects.levels() - groups];
    weights = Vectors.filled(order.length, 1);
    weigh(weights);
  }

  /** Sets the weights, which may be 0. The array is kept, and must not change while it is used. */
  public void weigh(double[] rowWeights) {
    weights = rowWeights;
    for (int g = 0; g < inverseTotals.length; g++) {
      double total = 0;
      for (int i = start[g]; i < start[g + 1]; i++) {
        sortedWeights[i] = weights[order[i]];
        total += sortedWeights[i];
      }
      inverseTotals[g] = inverse(total);
    }
    Arrays.fill(inverseDiagonal, 0);
    scatter(sortedWeights, inverseDiagonal);
    Arrays.setAll(inverseDiagonal, level -> inverse(inverseDiagonal[level]));
  }

  private static double inverse(double total) {
    return total > 1e-290 ? 1 / total : 0;
  }

  double[] weights() {
    return weights;
  }

  /** Returns Σ w·a·b. */
  double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += weights[i] * a[i] * b[i];
    }
    return sum;
  }

  /**
   * Replaces a column by its residuals, also in rows without weight.
   *
   * @param tolerance about the share of its weighted length that may be left unexplained in error
   */
  public void demean(double[] x, double tolerance) {
    double squares = 0;
    for (int i = 0; i < order.length; i++) {
      double value = x[order[i]];
      scratch[i] = sortedWeights[i] * value;
      squares += scratch[i] * value;
    }
    addFitted(x, -1, 0, tolerance * tolerance * squares);
  }

  /**
   * Returns D·α for the α with D′WD·α = D′s, which is Newton's step for the scores s.
   *
   * @param reduction the share of the first residual at which to stop
   * @param floor the squared residual, in the units of s²/w, below which all is rounding
   */
  public double[] newtonStep(double[] scores, double reduction, double floor) {
    for (int i = 0; i < order.length; i++) {
      scratch[i] = scores[order[i]];
    }
    double[] step = new double[scores.length];
    addFitted(step, 1, reduction, floor);
    return step;
  }

  /** Solves for the sorted scores in {@link #scratch}, and adds a multiple of D·α to a column. */
  private void addFitted(double[] target, double sign, double reduction, double floor) {
    double[] means = new double[inverseTotals.length];
    for (int g = 0; g < means.length; g++) {
      means[g] = centre(g);
    }
    double[] residual = new double[inverseDiagonal.length];
    scatter(scratch, residual);
    gather(solve(residual, reduction, floor));
    for (int g = 0; g < means.length; g++) {
      double sum = 0;
      for (int i = start[g]; i < start[g + 1]; i++) {
        sum += sortedWeights[i] * scratch[i];
      }
      double own = means[g] - sum * inverseTotals[g];
      for (int i = start[g]; i < start[g + 1]; i++) {
        target[order[i]] += sign * (own + scratch[i]);
      }
    }
  }

  /** Makes a group's weighted values in {@link #scratch} sum to 0, and returns their mean. */
  private double centre(int g) {
    double sum = 0;
    for (int i = start[g]; i < start[g + 1]; i++) {
      sum += scratch[i];
    }
    double mean = sum * inverseTotals[g];
    for (int i = start[g]; i < start[g + 1]; i++) {
      scratch[i] -= sortedWeights[i] * mean;
    }
    return mean;
  }

  private double[] solve(double[] residual, double reduction, double floor) {
    int size = residual.length;
    double[] alpha = new double[size];
    double[] direction = Vectors.product(inverseDiagonal, residual);
    double[] image = new double[size];
    double squares = Kernels.dot(residual, direction, size);
    double goal = Math.max(floor, reduction * reduction * squares);
    for (int iteration = 0; squares > goal; iteration++) {
      Interrupts.check();
      if (iteration == MAX_ITERATIONS) {
        throw new EstimationException(
            "The fixed effects are too weakly connected to be told apart. Drop one of them, or"
                + " make it coarser.");
      }
      multiply(direction, image);
      double curvature = Kernels.dot(direction, image, size);
      if (!(curvature > 0)) {
        break;
      }
      double step = squares / curvature;
      double next = 0;
      for (int j = 0; j < size; j++) {
        alpha[j] += step * direction[j];
        residual[j] -= step * image[j];
        next += residual[j] * residual[j] * inverseDiagonal[j];
      }
      double carried = next / squares;
      for (int j = 0; j < size; j++) {
        direction[j] = inverseDiagonal[j] * residual[j] + carried * direction[j];
      }
      squares = next;
    }
    return alpha;
  }

  /** Sets the image to D₂′WM₁D₂·α. */
  private void multiply(double[] alpha, double[] image) {
    Arrays.fill(image, 0);
    if (others.length <= 2) {
      multiplyInOnePass(others[0], others[others.length - 1], alpha, image);
      return;
    }
    gather(alpha);
    for (int i = 0; i < scratch.length; i++) {
      scratch[i] *= sortedWeights[i];
    }
    for (int g = 0; g < inverseTotals.length; g++) {
      centre(g);
    }
    scatter(scratch, image);
  }

  /** For two or three effects, where most of a fit's time goes. One part may stand for both. */
  private void multiplyInOnePass(int[] second, int[] third, double[] alpha, double[] image) {
    double[] w = sortedWeights;
    double share = others.length == 1 ? 0.25 : 1;
    for (int g = 0; g < inverseTotals.length; g++) {
      int from = start[g];
      int to = start[g + 1];
      double sum = 0;
      for (int i = from; i < to; i++) {
        sum += w[i] * (alpha[second[i]] + alpha[third[i]]);
      }
      double mean = sum * inverseTotals[g];
      for (int i = from; i < to; i++) {
        double value = share * w[i] * (alpha[second[i]] + alpha[third[i]] - mean);
        image[second[i]] += value;
        image[third[i]] += value;
      }
    }
  }

  /** Sets {@link #scratch} to D₂·α. */
  private void gather(double[] alpha) {
    Arrays.fill(scratch, 0);
    for (int[] level : others) {
      for (int i = 0; i < level.length; i++) {
        scratch[i] += alpha[level[i]];
      }
    }
  }

  /** Adds D₂′·x to the sums. */
  private void scatter(double[] sorted, double[] sums) {
    for (int[] level : others) {
      for (int i = 0; i < level.length; i++) {
        sums[level[i]] += sorted[i];
      }
    }
  }

  public Effects effects() {
    return effects;
  }
}
