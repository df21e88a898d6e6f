package io.spillover.spatial.internal.interpolation;

import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * Polynomial interpolation in up to three variables, through nodes chosen from a set of candidate
 * points. Gaussian elimination with row pivoting on the candidates' Vandermonde matrix picks
 * discrete Leja points, which reach the set's boundary and keep the error small throughout it.
 */
public final class LejaInterpolation {
  private static final int MAX_DEGREE = 10;

  /** A monomial whose pivot is no greater than this is dropped. */
  private static final double MIN_PIVOT = 1e-7;

  private final Ellipsoid frame;
  private final int degree;
  private final List<int[]> powers = new ArrayList<>();
  private final List<double[]> nodes = new ArrayList<>();
  // From the values at the nodes to the coefficients of the monomials.
  private final DMatrixRMaj inverse;

  /** Uses the highest total degree that needs no more than so many nodes. */
  public LejaInterpolation(List<double[]> points, int mostNodes) {
    int dimension = points.get(0).length;
    frame = Ellipsoid.around(points, 1, 1e-6).enclosing(points, 1);
    int highest = 0;
    while (highest < MAX_DEGREE
        && CombinatoricsUtils.binomialCoefficient(highest + 1 + dimension, dimension)
            <= mostNodes) {
      highest++;
    }
    degree = highest;
    for (int total = 0; total <= degree; total++) {
      addPowers(new int[dimension], 0, total);
    }
    chooseNodes(points);
    inverse = new DMatrixRMaj(nodes.stream().map(this::monomials).toArray(double[][]::new));
    CommonOps_DDRM.invert(inverse);
  }

  private void addPowers(int[] chosen, int variable, int left) {
    boolean last = variable == chosen.length - 1;
    for (int power = last ? left : 0; power <= left; power++) {
      chosen[variable] = power;
      if (last) {
        powers.add(chosen.clone());
      } else {
        addPowers(chosen, variable + 1, left - power);
      }
    }
  }

  private void chooseNodes(List<double[]> points) {
    double[][] rows = points.stream().map(this::monomials).toArray(double[][]::new);
    List<int[]> kept = new ArrayList<>();
    for (int k = 0; k < powers.size(); k++) {
      Interrupts.check();
      int best = 0;
      for (int r = 1; r < rows.length; r++) {
        best = Math.abs(rows[r][k]) > Math.abs(rows[best][k]) ? r : best;
      }
      double[] pivot = rows[best].clone();
      if (Math.abs(pivot[k]) > MIN_PIVOT) {
        kept.add(powers.get(k));
        nodes.add(points.get(best));
        for (double[] row : rows) {
          Vectors.addScaled(row, -row[k] / pivot[k], pivot);
        }
      }
    }
    powers.retainAll(kept);
  }

  private double[] monomials(double[] point) {
    double[] x = frame.standardised(point);
    double[] table = new double[x.length * (degree + 1)];
    for (int j = 0, cell = 0; j < x.length; j++) {
      table[cell++] = 1;
      for (int power = 1; power <= degree; power++, cell++) {
        table[cell] = table[cell - 1] * x[j];
      }
    }
    double[] monomials = new double[powers.size()];
    for (int k = 0; k < monomials.length; k++) {
      int[] power = powers.get(k);
      double product = 1;
      for (int j = 0; j < x.length; j++) {
        product *= table[j * (degree + 1) + power[j]];
      }
      monomials[k] = product;
    }
    return monomials;
  }

  public List<double[]> nodes() {
    return nodes;
  }

  /** The weight of each node's value in the interpolated value at a point. */
  public double[] nodeWeights(double[] point) {
    DMatrixRMaj monomials = DMatrixRMaj.wrap(nodes.size(), 1, monomials(point));
    return CommonOps_DDRM.multTransA(inverse, monomials, null).data;
  }

  /** The polynomial with these values at the nodes. */
  public ToDoubleFunction<double[]> polynomial(double[] values) {
    double[] coefficients =
        CommonOps_DDRM.mult(inverse, DMatrixRMaj.wrap(values.length, 1, values), null).data;
    return point -> Kernels.dot(coefficients, monomials(point), coefficients.length);
  }
}
