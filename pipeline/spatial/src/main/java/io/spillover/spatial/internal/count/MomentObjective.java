package io.spillover.spatial.internal.count;

import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Half the squared norm of Z′(y − μ), with any weighting already in the instruments Z. Without
 * instruments Z = I, which is non-linear least squares.
 *
 * <p>Its derivative by the log means is r = −μ·ZZ′(y − μ). In a basis B the Hessian is J′J +
 * B′·diag(r)·B, with J = Z′·diag(μ)·B. A Newton step is damped until it lowers the objective.
 */
final class MomentObjective implements SpatialCountObjective {
  private static final int MAX_ITERATIONS = 150;

  /**
   * The tolerance of each log mean, relative to its size. The step is still taken, which squares
   * the error.
   */
  private static final double SMALL_MOVE = 1e-6;

  /** Over so short a move the quadratic model holds, and a loss is only rounding. */
  private static final double TRUSTED_MOVE = 1e-4;

  /** Damping starts at this share of the Hessian's largest cell, and stops at its reciprocal. */
  private static final double LEAST_DAMPING = 1e-14;

  private final double[] response;
  private final double[] offset;
  private final @Nullable List<double[]> instruments;

  /** The norm of the moments when every mean is 0. */
  private final double scale;

  private record Point(double[] coordinates, double[] index, double[] mean, double value) {}

  MomentObjective(SpatialCountModel model, @Nullable List<double[]> instruments) {
    response = model.design().response();
    offset = model.offset();
    this.instruments = instruments;
    scale = Vectors.norm(moments(response));
  }

  /** Returns Z′v. */
  private double[] moments(double[] v) {
    if (instruments == null) {
      return v;
    }

    Interrupts.check();
    return instruments.stream().mapToDouble(z -> Kernels.dot(z, v, v.length)).toArray();
  }

  /** Returns Z·m. */
  private double[] byRow(double[] moments) {
    return instruments == null ? moments : Vectors.combine(instruments, moments, response.length);
  }

  @Override
  public double[] gradient(double[] mean) {
    return Vectors.product(mean, byRow(moments(Vectors.plus(mean, -1, response))));
  }

  private List<double[]> jacobian(List<double[]> derivatives, double[] mean) {
    return derivatives.stream().map(d -> moments(Vectors.product(mean, d))).toList();
  }

  @Override
  public Equations equations(List<double[]> derivatives, double[] mean) {
    List<double[]> jacobian = jacobian(derivatives, mean);
    return new Equations(
        jacobian.stream().map(this::byRow).toList(), QrDecomposition.of(jacobian).root());
  }

  @Override
  public boolean convex() {
    return false;
  }

  /** The moments are known to a share of their scale, whatever is left of them. */
  @Override
  public double resolution(double value) {
    double noise = 1e-12 * scale;
    return noise * (Math.sqrt(2 * value) + noise);
  }

  /** Whether a value stands for moments that are all 0. */
  boolean vanishes(double value) {
    return Math.sqrt(2 * value) <= 1e-7 * scale;
  }

  private Point at(QrDecomposition basis, double[] coordinates) {
    double[] index = Vectors.combine(basis.columns(), coordinates, response.length);
    double[] mean = new double[index.length];
    for (int i = 0; i < index.length; i++) {
      index[i] += offset[i];
      mean[i] = Math.exp(index[i]);
    }
    double[] moments = moments(Vectors.plus(response, -1, mean));
    return new Point(coordinates, index, mean, Vectors.dot(moments, moments) / 2);
  }

  @Override
  public Descent descend(QrDecomposition basis, double[] start) {
    Point point = at(basis, start);
    if (!Double.isFinite(point.value)) {
      return Descent.overflowed(start);
    }
    double damping = 0;
    boolean converged = false;
    for (int round = 0; round < MAX_ITERATIONS && !converged; round++) {
      double[] byIndex = gradient(point.mean);
      double[] gradient = basis.coordinates(byIndex);
      DMatrixRMaj hessian = hessian(basis, point.mean, byIndex);
      double least = LEAST_DAMPING * Vectors.maxAbs(hessian.data);
      for (double tried = 0; ; tried = Math.max(Math.max(least, damping / 10), 10 * tried)) {
        Interrupts.check();
        double[] step =
            CholeskyFactor.cholesky(hessian, tried)
                .map(root -> root.solveNormalEquations(gradient))
                .orElse(null);
        if (step != null) {
          Point trial = at(basis, Vectors.plus(point.coordinates, -1, step));
          double move =
              NewtonRaphson.relativeMove(point.index, Vectors.plus(trial.index, -1, point.index));
          if (trial.value < point.value || (tried == 0 && move <= TRUSTED_MOVE)) {
            converged = tried == 0 && move <= SMALL_MOVE;
            damping = tried;
            point = trial;
            break;
          }
        }
        if (!(least > 0 && tried * LEAST_DAMPING * LEAST_DAMPING < least)) {
          return new Descent(point.coordinates, point.index, point.value, false);
        }
      }
    }
    return new Descent(point.coordinates, point.index, point.value, converged);
  }

  private DMatrixRMaj hessian(QrDecomposition basis, double[] mean, double[] byIndex) {
    List<double[]> jacobian = jacobian(basis.columns(), mean);
    DMatrixRMaj hessian = new DMatrixRMaj(basis.size(), basis.size());
    for (int j = 0; j < basis.size(); j++) {

      Interrupts.check();
      double[] weighted = Vectors.product(byIndex, basis.columns().get(j));
      double[] column = jacobian.get(j);
      for (int k = 0; k <= j; k++) {
        double cell =
            Kernels.dot(column, jacobian.get(k), column.length)
                + Kernels.dot(weighted, basis.columns().get(k), weighted.length);
        hessian.set(j, k, cell);
        hessian.set(k, j, cell);
      }
    }
    return hessian;
  }
}
