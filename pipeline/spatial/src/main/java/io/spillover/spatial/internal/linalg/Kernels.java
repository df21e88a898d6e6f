package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.internal.support.Workers;
import java.util.List;

/**
 * The inner loops of the factorisations. Every array is read from index 0, because the compiler
 * vectorises only loops whose arrays share one index; that changes no result.
 */
public final class Kernels {
  /** Columns handled together: enough to reuse them, few enough to stay in the cache. */
  public static final int PANEL = 32;

  /** From this length of lines on, a panel is worth processing in parallel. */
  public static final int MIN_PARALLEL_SIZE = 1000;

  private Kernels() {}

  /** target −= Σ factors[k]·columns[k] over k in [from, to), in the first {@code length} rows. */
  public static void subtract(
      double[] target, int length, double[][] columns, double[] factors, int from, int to) {
    int k = from;
    for (; k + 4 <= to; k += 4) {
      subtractFour(target, length, columns, factors, k);
    }
    for (; k < to; k++) {
      subtract(target, length, columns[k], factors[k]);
    }
  }

  public static void subtract(double[] target, int length, double[] column, double factor) {
    for (int i = 0; i < length; i++) {
      target[i] -= factor * column[i];
    }
  }

  private static void subtractFour(
      double[] target, int length, double[][] columns, double[] factors, int k) {
    double[] a = columns[k];
    double[] b = columns[k + 1];
    double[] c = columns[k + 2];
    double[] d = columns[k + 3];
    double fa = factors[k];
    double fb = factors[k + 1];
    double fc = factors[k + 2];
    double fd = factors[k + 3];
    for (int i = 0; i < length; i++) {
      target[i] -= (fa * a[i] + fb * b[i]) + (fc * c[i] + fd * d[i]);
    }
  }

  /** Four running sums, so that an addition need not wait for the last. */
  public static double dot(double[] x, double[] y, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 4 <= length; i += 4) {
      first += x[i] * y[i];
      second += x[i + 1] * y[i + 1];
      third += x[i + 2] * y[i + 2];
      fourth += x[i + 3] * y[i + 3];
    }
    for (; i < length; i++) {
      first += x[i] * y[i];
    }
    return (first + second) + (third + fourth);
  }

  /** The products of x with each of some columns. Four at a time share each load of x. */
  public static double[] dots(double[] x, List<double[]> columns, int length) {
    double[] sums = new double[columns.size()];
    int k = 0;
    for (; k + 4 <= sums.length; k += 4) {
      double[] a = columns.get(k);
      double[] b = columns.get(k + 1);
      double[] c = columns.get(k + 2);
      double[] d = columns.get(k + 3);
      double sa = 0;
      double sb = 0;
      double sc = 0;
      double sd = 0;
      for (int i = 0; i < length; i++) {
        sa += x[i] * a[i];
        sb += x[i] * b[i];
        sc += x[i] * c[i];
        sd += x[i] * d[i];
      }
      sums[k] = sa;
      sums[k + 1] = sb;
      sums[k + 2] = sc;
      sums[k + 3] = sd;
    }
    for (; k < sums.length; k++) {
      sums[k] = dot(x, columns.get(k), length);
    }
    return sums;
  }

  /**
   * Rounds to 0 what is so small that its products would be subnormal, and a hundredfold slower.
   */
  public static double flushToZero(double x) {
    return Math.abs(x) < 1e-140 ? 0 : x;
  }

  /** Runs the work of a panel, in parallel if its lines are long enough. */
  public static void runPanel(int length, Workers workers, Workers.PartitionedTask task) {
    if (length < MIN_PARALLEL_SIZE) {
      task.run(0, 1);
    } else {
      workers.runPartitioned(task);
    }
  }
}
