package io.spillover.spatial.internal.count;

import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.List;

/**
 * Half the Poisson deviance, whose minimum is least squares weighted by 1/μ at its own solution.
 */
final class QuasiPoissonObjective implements SpatialCountObjective {
  private static final int MAX_ITERATIONS = 100;

  private final SpatialCountModel model;

  QuasiPoissonObjective(SpatialCountModel model) {
    this.model = model;
  }

  @Override
  public Descent descend(QrDecomposition basis, double[] start) {
    return descend(basis, start, MAX_ITERATIONS);
  }

  Descent descend(QrDecomposition basis, double[] start, int iterations) {
    try {
      NewtonRaphson.Result end =
          new NewtonRaphson(basis, model.offset(), iterations).maximise(model.poisson(), start);
      return new Descent(end.coordinates(), end.index(), -end.value(), end.converged());
    } catch (EstimationException tooExtreme) {
      // Another ρ may do; the search fails only if none does.
      return Descent.overflowed(start);
    }
  }

  @Override
  public double[] gradient(double[] mean) {
    return Vectors.plus(mean, -1, model.design().response());
  }

  @Override
  public Equations equations(List<double[]> derivatives, double[] mean) {
    return new Equations(derivatives, CholeskyFactor.ofCrossProduct(derivatives, mean));
  }

  @Override
  public boolean convex() {
    return true;
  }

  @Override
  public double resolution(double value) {
    return 1e-11 * value;
  }
}
