package io.spillover.spatial.internal.optim;

import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * A function of a few variables to second order, by finite differences.
 *
 * @param negativeHessian minus the Hessian
 */
public record TaylorExpansion(double value, double[] gradient, DMatrixRMaj negativeHessian) {
  /** From 1 + d(d + 3)/2 values; empty if one of them is not finite. */
  public static Optional<TaylorExpansion> of(
      ToDoubleFunction<double[]> function, double[] point, double step, Workers workers) {
    int d = point.length;
    List<double[]> points = new ArrayList<>(List.of(point));
    for (int j = 0; j < d; j++) {
      points.add(Vectors.moved(point, j, step));
      points.add(Vectors.moved(point, j, -step));
    }
    for (int j = 0; j < d; j++) {
      for (int k = 0; k < j; k++) {
        points.add(Vectors.moved(Vectors.moved(point, j, step), k, step));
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
    return Optional.of(new TaylorExpansion(centre, gradient, curvature));
  }
}
