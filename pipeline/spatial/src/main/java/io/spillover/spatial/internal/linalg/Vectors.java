package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.ejml.data.DMatrixRMaj;

/** Arithmetic on plain arrays, always in one order, so that results repeat bit for bit. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Adds factor·x to {@code target}. */
  public static void addScaled(double[] target, double factor, double[] x) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * x[i];
    }
  }

  /** Returns x + factor·y. */
  public static double[] plus(double[] x, double factor, double[] y) {
    double[] sum = x.clone();
    addScaled(sum, factor, y);
    return sum;
  }

  /** The parts, one after another. */
  public static double[] joined(double[]... parts) {
    double[] joined = new double[Arrays.stream(parts).mapToInt(part -> part.length).sum()];
    int offset = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, joined, offset, part.length);
      offset += part.length;
    }
    return joined;
  }

  public static double[] scaled(double factor, double[] x) {
    double[] result = new double[x.length];
    addScaled(result, factor, x);
    return result;
  }

  /** The product, element by element. */
  public static double[] product(double[] a, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] * b[i];
    }
    return result;
  }

  /** The largest magnitude; NaN if any element is. */
  public static double maxAbs(double[] x) {
    double largest = 0;
    for (double value : x) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** The Euclidean norm, rescaled where the squares would overflow or underflow. */
  public static double norm(double[] x) {
    double squares = dot(x, x);
    if (squares > 1e-280 && squares < 1e280) {
      return Math.sqrt(squares);
    }
    double scale = Math.max(maxAbs(x), Double.MIN_NORMAL);
    double[] shrunk = scaled(1 / scale, x);
    return scale * Math.sqrt(dot(shrunk, shrunk));
  }

  /** For each position, the sum of all other elements: a prefix plus a suffix, no subtraction. */
  public static double[] sumsOfOthers(double[] x) {
    double[] sums = new double[x.length];
    for (int i = 1; i < x.length; i++) {
      sums[i] = sums[i - 1] + x[i - 1];
    }
    double suffix = 0;
    for (int i = x.length - 1; i >= 0; i--) {
      sums[i] += suffix;
      suffix += x[i];
    }
    return sums;
  }

  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  /** Returns Σ factors[k]·columns[k]. */
  public static double[] combine(List<double[]> columns, double[] factors, int length) {

    Interrupts.check();
    double[] sum = new double[length];
    for (int k = 0; k < columns.size(); k++) {
      addScaled(sum, factors[k], columns.get(k));
    }
    return sum;
  }

  /**
   * Subtracts from x its projection on orthonormal columns, and returns the projection's
   * coordinates. The second pass of Gram-Schmidt removes what rounding left in the first.
   */
  public static double[] removeProjection(double[] x, List<double[]> orthonormal) {

    Interrupts.check();
    double[] coordinates = new double[orthonormal.size()];
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < coordinates.length; k++) {
        double along = dot(orthonormal.get(k), x);
        addScaled(x, -along, orthonormal.get(k));
        coordinates[k] += along;
      }
    }
    return coordinates;
  }

  /** The elements at the given positions, in that order. */
  public static double[] select(double[] x, int[] positions) {
    return Arrays.stream(positions).mapToDouble(position -> x[position]).toArray();
  }

  /** A copy with a step added to one element. */
  public static double[] moved(double[] point, int along, double step) {
    double[] moved = point.clone();
    moved[along] += step;
    return moved;
  }

  /** The symmetric matrix of the products of some columns with each other. */
  public static DMatrixRMaj gram(
      List<double[]> columns, ToDoubleBiFunction<double[], double[]> product) {
    DMatrixRMaj gram = new DMatrixRMaj(columns.size(), columns.size());
    for (int j = 0; j < columns.size(); j++) {
      Interrupts.check();
      for (int k = 0; k <= j; k++) {
        gram.set(j, k, product.applyAsDouble(columns.get(j), columns.get(k)));
        gram.set(k, j, gram.get(j, k));
      }
    }
    return gram;
  }
}
