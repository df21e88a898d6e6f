package io.spillover.spatial.internal.effects;

import io.spillover.spatial.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * An orthonormal basis of some columns net of fixed effects, under the weights that a {@link
 * Demeaner} has. It tells which columns the effects and the earlier columns explain.
 */
public final class WithinBasis {
  /** Enough to tell a column from rounding, since one that shrinks is treated again. */
  private static final double ROUGH = 1e-7;

  /** A column is explained if less than this share of its spread is left. */
  private static final double EXPLAINED = 1e-9;

  /** Or if less than this share of its size is left, which is what rounding leaves. */
  private static final double ROUNDING = 1e-13;

  private final Demeaner demeaner;
  private final List<double[]> basis = new ArrayList<>();

  public WithinBasis(Demeaner demeaner) {
    this.demeaner = demeaner;
  }

  /**
   * Replaces a column by its residuals, and adds it unless it is explained.
   *
   * @return whether it was added
   */
  public boolean add(double[] column) {
    double length = reduce(column, ROUGH);
    if (length > 0) {
      basis.add(Vectors.scaled(1 / length, column));
    }
    return length > 0;
  }

  /**
   * Replaces a column by its residuals on the effects and the basis.
   *
   * @return their weighted length; 0 if they are only rounding
   */
  public double reduce(double[] x, double tolerance) {
    double size = length(x);
    centre(x);
    double after = length(x);
    double least = Math.max(EXPLAINED * after, ROUNDING * size);
    for (double before = Double.POSITIVE_INFINITY; after < before / 10 && after > least / 100; ) {
      before = after;
      demeaner.demean(x, tolerance);
      basis.forEach(q -> Vectors.addScaled(x, -demeaner.dot(q, x), q));
      after = length(x);
    }
    return after > least ? after : 0;
  }

  private double length(double[] x) {
    return Math.sqrt(demeaner.dot(x, x));
  }

  private void centre(double[] x) {
    double[] weights = demeaner.weights();
    double sum = 0;
    double total = 0;
    for (int i = 0; i < x.length; i++) {
      sum += weights[i] * x[i];
      total += weights[i];
    }
    double mean = total > 0 ? sum / total : 0;
    for (int i = 0; i < x.length; i++) {
      x[i] -= mean;
    }
  }
}
