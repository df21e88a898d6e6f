package io.spillover.spatial;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * A function of a few variables to second order, by finite differences.
 *
 * @param curvature minus the Hessian
 */
record Expansion(double value, double[] gradient, DMatrixRMaj curvature) {
  /** From 1 + d(d + 3)/2 values; empty if one of them is not finite. */
  static Optional<Expansion> of(
      ToDoubleFunction<double[]> function, double[] point, double step, Workers workers) {
    int d = point.length;
    List<double[]> points = new ArrayList<>(List.of(point));
    for (int j = 0; j < d; j++) {
      points.add(moved(point, j, step));
      points.add(moved(point, j, -step));
    }
    for (int j = 0; j < d; j++) {
      for (int k = 0; k < j; k++) {
        points.add(moved(moved(point, j, step), k, step));
      }
    }
    List<Double> values = workers.map(points.size(), k -> function.applyAsDouble(points.get(k)));
    if (!values.stream().allMatch(Double::isFinite)) {
      return Optional.empty();
    }
    double centre = values.get(0);
    double[] gradient = new double[d];
    DMatrixRMaj curvature = new DMatrixRMaj(d, d);
    int next = 1 + 2 * d;
    for (int j = 0; j < d; j++) {
      double up = values.get(1 + 2 * j) - centre;
      double down = values.get(2 + 2 * j) - centre;
      gradient[j] = (up - down) / (2 * step);
      curvature.set(j, j, -(up + down) / (step * step));
      for (int k = 0; k < j; k++) {
        double cell = (up + (values.get(1 + 2 * k) - values.get(next++))) / (step * step);
        curvature.set(j, k, cell);
        curvature.set(k, j, cell);
      }
    }
    return Optional.of(new Expansion(centre, gradient, curvature));
  }

  static double[] moved(double[] point, int along, double step) {
    double[] moved = point.clone();
    moved[along] += step;
    return moved;
  }

  /** The Cholesky factor of a symmetric matrix plus ridge·I; empty unless that is positive. */
  static Optional<Triangular> root(DMatrixRMaj matrix, double ridge) {
    DMatrixRMaj root = matrix.copy();
    for (int j = 0; j < root.numRows; j++) {
      root.add(j, j, ridge);
    }
    return DecompositionFactory_DDRM.chol(root.numRows, true).decompose(root)
        ? Optional.of(new Triangular(root))
        : Optional.empty();
  }

  /** The same, with the ridge raised until it suffices. */
  static Triangular dampedRoot(DMatrixRMaj matrix, double ridge) {
    return root(matrix, ridge).orElseGet(() -> dampedRoot(matrix, Math.max(1e-3, 4 * ridge)));
  }
}
