package io.spillover.spatial;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The points centre + L·u with |u| ≤ 1. */
record Ellipsoid(double[] centre, Triangular root) {
  /** About a cloud's mean, reaching so many of its deviations, and at least {@code floor}. */
  static Ellipsoid around(List<double[]> cloud, double deviations, double floor) {
    int d = cloud.get(0).length;
    double[] centre = Vectors.combine(cloud, Vectors.filled(cloud.size(), 1.0 / cloud.size()), d);
    DMatrixRMaj shape = new DMatrixRMaj(d, d);
    double share = deviations * deviations / cloud.size();
    for (double[] point : cloud) {
      for (int j = 0; j < d; j++) {
        for (int k = 0; k < d; k++) {
          shape.add(j, k, share * (point[j] - centre[j]) * (point[k] - centre[k]));
        }
      }
    }
    return new Ellipsoid(centre, Expansion.dampedRoot(shape, floor * floor));
  }

  /** Returns u. */
  double[] standardised(double[] point) {
    return root.solve(Vectors.plus(point, -1, centre));
  }

  /** Returns |u|. */
  double radius(double[] point) {
    double[] u = standardised(point);
    return Math.sqrt(Vectors.dot(u, u));
  }

  Ellipsoid scaled(double factor) {
    DMatrixRMaj lower = root.lower().copy();
    CommonOps_DDRM.scale(factor, lower);
    return new Ellipsoid(centre, new Triangular(lower));
  }

  /** Grown, if need be, until no point of a cloud is beyond the given radius. */
  Ellipsoid reaching(List<double[]> cloud, double radius) {
    return scaled(Math.max(1, cloud.stream().mapToDouble(this::radius).max().orElse(0) / radius));
  }

  /** A point at random, somewhat more often near the surface than a uniform one. */
  double[] point(RandomGenerator random) {
    double[] u = new double[centre.length];
    Arrays.setAll(u, j -> random.nextGaussian());
    double length = Math.pow(random.nextDouble(), 1.0 / (u.length + 1)) / Vectors.norm(u);
    DMatrixRMaj offset = CommonOps_DDRM.mult(root.lower(), DMatrixRMaj.wrap(u.length, 1, u), null);
    return Vectors.plus(centre, length, offset.data);
  }
}
