package io.spillover.spatial.internal.lags;

import io.spillover.spatial.SpatialLag.Exclusion;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Arrays;

/**
 * The sums Σ ω·y_km of every dyad (i, j) at once, in O(n·links). Tables are n×n by rows, with 0 on
 * the diagonal and in missing cells; the diagonal of a result means nothing.
 *
 * <p>Excluded terms are left out, not subtracted from a total that they might dominate. Each sum is
 * built source by source: the row of k adds to the row of every i with a weight on k. As w_ii = 0,
 * k = i never arises; k = j is the special case, since that row holds the reverse dyad (j, i).
 */
final class DyadicLagSums {
  private final int n;
  private final Weights weights;

  /** Row k lists the units with a weight on k. */
  private final Weights incoming;

  private final Exclusion exclusion;
  private final boolean withoutReverse;

  DyadicLagSums(Weights weights, Exclusion exclusion, boolean withoutReverse) {
    this.n = weights.size();
    this.weights = weights;
    this.incoming = WeightMatrices.transpose(weights);
    this.exclusion = exclusion;
    this.withoutReverse = withoutReverse;
  }

  /** With ω = w_ik; if {@code specific}, only over m = j. */
  double[] bySource(double[] y, boolean specific) {
    double[][] sums = new double[n][n];
    for (int k = 0; k < n; k++) {
      double[] row = row(y, k);
      if (specific) {
        spread(k, row, sums);
      } else if (exclusion == Exclusion.BOTH_UNITS) {
        spreadWithoutBothUnits(k, row, sums);
      } else {
        double[] share =
            exclusion == Exclusion.SAME_ROLE
                ? Vectors.sumsOfOthers(row)
                : Vectors.filled(n, Arrays.stream(row).sum());
        spreadWithReverse(k, share, row, sums);
      }
    }
    return Vectors.joined(sums);
  }

  /** With ω = w_jm: the same sums with the roles swapped. */
  double[] byTarget(double[] y, boolean specific) {
    return transpose(bySource(transpose(y), specific));
  }

  /** With ω = w_ik·w_jm, which is 0 on the dyads that {@code SAME_ROLE} would leave out. */
  double[] byProduct(double[] y) {
    double[][] sums = new double[n][n];
    double[][] columns = new double[n][n];
    for (int m = 0; m < n; m++) {
      for (int link = incoming.rowStart(m); link < incoming.rowStart(m + 1); link++) {
        columns[m][incoming.column(link)] = incoming.weight(link);
      }
    }
    for (int k = 0; k < n; k++) {
      double[] row = row(y, k);
      if (exclusion == Exclusion.BOTH_UNITS) {
        sweep(k, row, columns, true, sums);
        sweep(k, row, columns, false, sums);
      } else {
        double[] share = new double[n];
        for (int m = 0; m < n; m++) {
          addColumn(share, row[m], m, columns);
        }
        double[] reverseTerms = new double[n];
        for (int link = weights.rowStart(k); link < weights.rowStart(k + 1); link++) {
          reverseTerms[weights.column(link)] = weights.weight(link) * row[weights.column(link)];
        }
        spreadWithReverse(k, share, reverseTerms, sums);
      }
    }
    return Vectors.joined(sums);
  }

  /** Adds w_ik·share_j to every (i, j). */
  private void spread(int k, double[] share, double[][] sums) {
    for (int link = incoming.rowStart(k); link < incoming.rowStart(k + 1); link++) {
      Vectors.addScaled(sums[incoming.column(link)], incoming.weight(link), share);
    }
  }

  /** As {@link #spread}; share_k is the sum of {@code terms}, whose i-th is the reverse dyad's. */
  private void spreadWithReverse(int k, double[] share, double[] terms, double[][] sums) {
    if (withoutReverse) {
      share[k] = 0;
      double[] others = Vectors.sumsOfOthers(terms);
      for (int link = incoming.rowStart(k); link < incoming.rowStart(k + 1); link++) {
        sums[incoming.column(link)][k] += incoming.weight(link) * others[incoming.column(link)];
      }
    }
    spread(k, share, sums);
  }

  /**
   * Spreads the sum of the row without its cells i and j. Subtracting y_ki is safe while the row's
   * largest cell stays in the sum; where that cell is i or j, the sum is built without it.
   */
  private void spreadWithoutBothUnits(int k, double[] row, double[][] sums) {
    int peak = 0;
    for (int m = 1; m < n; m++) {
      peak = Math.abs(row[m]) > Math.abs(row[peak]) ? m : peak;
    }
    double[] withPeak = Vectors.sumsOfOthers(row);
    row[peak] = 0;
    double[] withoutPeak = Vectors.sumsOfOthers(row);
    double[] share = new double[n];
    for (int link = incoming.rowStart(k); link < incoming.rowStart(k + 1); link++) {
      int i = incoming.column(link);
      double[] withoutTarget = i == peak ? withoutPeak : withPeak;
      double own = row[i];
      for (int j = 0; j < n; j++) {
        share[j] = withoutTarget[j] - own;
      }
      share[peak] = withoutPeak[i];
      share[k] = 0;
      Vectors.addScaled(sums[i], incoming.weight(link), share);
    }
  }

  /** Adds w_ik·Σ w_jm·y_km over the m before i, or after it, to every (i, j) with j ≠ k. */
  private void sweep(int k, double[] row, double[][] columns, boolean ascending, double[][] sums) {
    double[] passed = new double[n];
    for (int step = 0; step < n; step++) {
      int m = ascending ? step : n - 1 - step;
      if (columns[k][m] > 0) {
        passed[k] = 0;
        Vectors.addScaled(sums[m], columns[k][m], passed);
      }
      addColumn(passed, row[m], m, columns);
    }
  }

  /** Adds factor·w_jm to each target_j, by the dense column where that is quicker. */
  private void addColumn(double[] target, double factor, int m, double[][] columns) {
    int from = incoming.rowStart(m);
    int to = incoming.rowStart(m + 1);
    if (to - from > n / 4) {
      Vectors.addScaled(target, factor, columns[m]);
    } else {
      for (int link = from; link < to; link++) {
        target[incoming.column(link)] += factor * incoming.weight(link);
      }
    }
  }

  private double[] row(double[] table, int k) {
    Interrupts.check();
    return Arrays.copyOfRange(table, k * n, (k + 1) * n);
  }

  private double[] transpose(double[] table) {
    double[] swapped = new double[table.length];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        swapped[j * n + i] = table[i * n + j];
      }
    }
    return swapped;
  }
}
