package io.spillover.spatial;

import java.util.function.ToDoubleFunction;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Dense formulas and numerical derivatives, as independent answers. */
final class Slow {
  private Slow() {}

  static RealMatrix columns(double[]... columns) {
    return MatrixUtils.createRealMatrix(columns).transpose();
  }

  static RealMatrix covariance(Fit fit) {
    int size = fit.coefficients().size();
    RealMatrix covariance = MatrixUtils.createRealMatrix(size, size);
    for (int j = 0; j < size; j++) {
      int row = j;
      covariance.setRow(j, Samples.column(size, k -> fit.covariance(row, k)));
    }
    return covariance;
  }

  /** Of (intercept, x, z, λ, ρ, σ²). */
  static double logLikelihood(World world, double[] theta) {
    RealMatrix a = Maps.filter(world.w(), theta[3]);
    RealMatrix b = Maps.filter(world.m(), theta[4]);
    double[] ay = a.operate(world.y());
    double[] e =
        b.operate(
            Samples.column(
                ay.length,
                i -> ay[i] - theta[0] - theta[1] * world.x()[i] - theta[2] * world.z()[i]));
    return Math.log(
            new LUDecomposition(a).getDeterminant() * new LUDecomposition(b).getDeterminant())
        - ay.length * Math.log(2 * Math.PI * theta[5]) / 2
        - Vectors.dot(e, e) / (2 * theta[5]);
  }

  static double[] gradient(ToDoubleFunction<double[]> function, double[] at, double step) {
    return Samples.column(
        at.length,
        j -> {
          double[] unit = Samples.column(at.length, k -> k == j ? 1 : 0);
          return (function.applyAsDouble(Vectors.plus(at, step, unit))
                  - function.applyAsDouble(Vectors.plus(at, -step, unit)))
              / (2 * step);
        });
  }

  static RealMatrix hessian(ToDoubleFunction<double[]> function, double[] at) {
    double[][] rows = new double[at.length][];
    for (int j = 0; j < at.length; j++) {
      int row = j;
      rows[j] = gradient(point -> gradient(function, point, 1e-4)[row], at, 1e-4);
    }
    return MatrixUtils.createRealMatrix(rows);
  }
}
