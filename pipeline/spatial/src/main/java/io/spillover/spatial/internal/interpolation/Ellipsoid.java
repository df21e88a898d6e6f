package io.spillover.spatial.internal.interpolation;

import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The points centre + L·u with |u| ≤ 1. */
public record Ellipsoid(double[] centre, CholeskyFactor root) {
  /**
   * Centred on the mean of some points, with semi-axes of so many standard deviations and at least
   * {@code floor}.
   */
  public static Ellipsoid around(List<double[]> points, double stdDevs, double floor) {
    int d = points.get(0).length;
    double[] centre =
        Vectors.combine(points, Vectors.filled(points.size(), 1.0 / points.size()), d);
    DMatrixRMaj shape = new DMatrixRMaj(d, d);
    double share = stdDevs * stdDevs / points.size();
    for (double[] point : points) {
      for (int j = 0; j < d; j++) {
        for (int k = 0; k < d; k++) {
          shape.add(j, k, share * (point[j] - centre[j]) * (point[k] - centre[k]));
        }
      }
    }
    return new Ellipsoid(centre, CholeskyFactor.dampedCholesky(shape, floor * floor));
  }

  /** Returns u. */
  double[] standardised(double[] point) {
    return root.solve(Vectors.plus(point, -1, centre));
  }

  /** Returns |u|. */
  public double radius(double[] point) {
    double[] u = standardised(point);
    return Math.sqrt(Vectors.dot(u, u));
  }

  public Ellipsoid scaled(double factor) {
    DMatrixRMaj lower = root.lower().copy();
    CommonOps_DDRM.scale(factor, lower);
    return new Ellipsoid(centre, new CholeskyFactor(lower));
  }

  /** Enlarged, if need be, until none of the points is beyond the given radius. */
  public Ellipsoid enclosing(List<double[]> points, double radius) {
    return scaled(Math.max(1, points.stream().mapToDouble(this::radius).max().orElse(0) / radius));
  }

  /** A point at random, somewhat more often near the surface than a uniform one. */
  public double[] point(RandomGenerator random) {
    double[] u = new double[centre.length];
    Arrays.setAll(u, j -> random.nextGaussian());
    double length = Math.pow(random.nextDouble(), 1.0 / (u.length + 1)) / Vectors.norm(u);
    DMatrixRMaj offset = CommonOps_DDRM.mult(root.lower(), DMatrixRMaj.wrap(u.length, 1, u), null);
    return Vectors.plus(centre, length, offset.data);
  }
}
