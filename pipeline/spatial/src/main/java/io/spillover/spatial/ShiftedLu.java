package io.spillover.spatial;

import java.util.Arrays;

/**
 * Sparse LU factors of σI − W, for one σ after another. Above W's spectral radius this is an
 * M-matrix, on which elimination is stable without pivoting.
 */
final class ShiftedLu {
  private final Weights weights;
  private final EliminationOrder order;
  private final int[][] earlier;
  private final double[][] lower;
  private final double[][] upper;
  private final double[] pivot;

  ShiftedLu(Weights weights, EliminationOrder order) {
    this.weights = weights;
    this.order = order;
    int n = weights.size();
    int[] count = new int[n];
    Arrays.stream(order.later()).flatMapToInt(Arrays::stream).forEach(j -> count[j]++);
    earlier = new int[n][];
    lower = new double[n][];
    upper = new double[n][];
    pivot = new double[n];
    for (int k = n - 1; k >= 0; k--) {
      earlier[k] = new int[count[k]];
      lower[k] = new double[count[k]];
      upper[k] = new double[order.later()[k].length];
      for (int j : order.later()[k]) {
        earlier[j][--count[j]] = k;
      }
    }
  }

  /** Factors row by row; false at the first pivot that is not positive. */
  boolean factor(double shift) {
    double[] row = new double[pivot.length];
    for (int i = 0; i < pivot.length; i++) {
      Interrupts.check();
      int unit = order.unit()[i];
      for (int link = weights.rowStart(unit); link < weights.rowStart(unit + 1); link++) {
        row[order.step()[weights.column(link)]] = -weights.weight(link);
      }
      for (int e = 0; e < earlier[i].length; e++) {
        int k = earlier[i][e];
        double multiplier = row[k] / pivot[k];
        lower[i][e] = multiplier;
        row[k] = 0;
        int[] columns = order.later()[k];
        double[] values = upper[k];
        for (int c = 0; c < columns.length; c++) {
          row[columns[c]] -= multiplier * values[c];
        }
      }
      pivot[i] = shift + row[i];
      row[i] = 0;
      if (!(pivot[i] > 0)) {
        return false;
      }
      for (int c = 0; c < upper[i].length; c++) {
        upper[i][c] = row[order.later()[i][c]];
        row[order.later()[i][c]] = 0;
      }
    }
    return true;
  }

  /** Returns (σI − W)⁻¹b, after a successful {@link #factor}. */
  double[] solve(double[] b) {
    double[] x = new double[b.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = b[order.unit()[i]] - gather(lower[i], earlier[i], x);
    }
    double[] byUnit = new double[b.length];
    for (int i = x.length - 1; i >= 0; i--) {
      x[i] = (x[i] - gather(upper[i], order.later()[i], x)) / pivot[i];
      byUnit[order.unit()[i]] = x[i];
    }
    return byUnit;
  }

  private static double gather(double[] values, int[] columns, double[] x) {
    double sum = 0;
    for (int c = 0; c < columns.length; c++) {
      sum += values[c] * x[columns[c]];
    }
    return sum;
  }
}
