package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sarar.SararLikelihood.Derivatives;
import io.spillover.spatial.internal.sarar.SararLikelihood.Point;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.weights.ParameterSpace;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * Newton's method on the concentrated likelihood, damped where it is not concave. Progress is
 * measured by the decrement g′H⁻¹g: the squared distance to the maximum, in standard errors.
 */
public final class SararNewton {
  public static final int MAX_ITERATIONS = 200;

  private static final double CONVERGED = 1e-18;

  /**
   * From here full steps are taken without a line search: their gain may be below the likelihood's
   * rounding.
   */
  private static final double NEAR = 1e-4;

  /** A decrement under this that has stopped shrinking is rounding in the gradient. */
  private static final double STALLED = 1e-8;

  /** A Cholesky pivot under this share of its diagonal cell marks a flat direction. */
  private static final double FLAT = 1e-9;

  /**
   * Where the iteration ended.
   *
   * @param outer the free outer parameters, without those held at a boundary
   */
  record Maximum(Point point, double value, int[] outer, int iterations, boolean converged) {}

  private final SararModel model;
  private final SararLikelihood likelihood;
  private final int maxIterations;

  SararNewton(SararModel model, SararLikelihood likelihood, int maxIterations) {
    this.model = model;
    this.likelihood = likelihood;
    this.maxIterations = maxIterations;
  }

  Maximum maximise(double[] start) {
    Point point = likelihood.profile(start);
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; ; iteration++) {
      Interrupts.check();
      int[] outer = movable(point);
      Derivatives derivatives = likelihood.derivatives(point, outer);
      Optional<CholeskyFactor> root = root(derivatives.information(), 0);
      boolean concave = root.isPresent();
      for (double damping = 1e-6; root.isEmpty() && damping < 1e12; damping *= 4) {
        root = root(derivatives.information(), damping);
      }
      boolean converged = false;
      Optional<Point> next = Optional.empty();
      if (root.isPresent()) {
        double[] step = root.get().solveNormalEquations(derivatives.gradient());
        double decrement = Vectors.dot(step, derivatives.gradient());
        converged = decrement < CONVERGED || (decrement < STALLED && decrement > previous / 2);
        previous = decrement;
        if (!converged && iteration < maxIterations) {
          next = lineSearch(point, outer, step, concave && decrement < NEAR);
        }
      }
      if (next.isEmpty()) {
        return new Maximum(point, likelihood.value(point), outer, iteration, converged);
      }
      point = next.get();
    }
  }

  /** The free outer parameters, less any whose gradient pushes a coefficient past its boundary. */
  private int[] movable(Point point) {
    double[] parameters = point.parameters();
    int[] free = likelihood.constraints().free(model.width(), parameters.length);
    double[] gradient = likelihood.derivatives(point, free).gradient();
    IntStream.Builder movable = IntStream.builder();
    for (int a = 0; a < free.length; a++) {
      double[] direction = likelihood.constraints().direction(free[a]);
      boolean held = false;
      for (int p = 0, j = model.width(); p < model.processes().size(); p++, j++) {
        held |=
            model.range(p).atBoundary(parameters[j])
                && gradient[a] * direction[j] * parameters[j] > 0;
      }
      if (!held) {
        movable.add(free[a]);
      }
    }
    return movable.build().toArray();
  }

  /**
   * Halves the step until the likelihood rises. No step covers more than 90% of the way to a
   * boundary.
   */
  private Optional<Point> lineSearch(Point from, int[] outer, double[] step, boolean trusted) {
    double floor = trusted ? Double.NEGATIVE_INFINITY : likelihood.value(from);
    for (double share = 1; share > 1e-12; share /= 2) {
      double[] parameters = from.parameters().clone();
      for (int a = 0; a < outer.length; a++) {
        int p = outer[a] - model.width();
        double now = parameters[outer[a]];
        ParameterSpace range = p < model.processes().size() ? model.range(p) : ParameterSpace.ALL;
        parameters[outer[a]] += 0.9 * (range.clamp(now + share * step[a] / 0.9) - now);
      }
      if (likelihood.determinants().admits(likelihood.constraints().complete(parameters))) {
        Point candidate = likelihood.profile(parameters);
        if (likelihood.value(candidate) > floor) {
          return Optional.of(candidate);
        }
      }
    }
    return Optional.empty();
  }

  /** The estimates with their covariance; empty if the likelihood is not strictly concave there. */
  Optional<Coefficients> coefficients(Maximum maximum) {
    Derivatives derivatives = likelihood.derivatives(maximum.point, maximum.outer);
    return root(derivatives.information(), 0)
        .map(
            root ->
                likelihood.coefficients(
                    maximum.point, maximum.outer, derivatives.innerResponse(), root));
  }

  /** The Cholesky factor after each diagonal cell has grown by a share of its size. */
  private static Optional<CholeskyFactor> root(DMatrixRMaj information, double damping) {
    int size = information.numRows;
    DMatrixRMaj root = information.copy();
    for (int a = 0; a < size; a++) {
      root.add(a, a, damping * Math.abs(root.get(a, a)));
    }
    boolean definite = size == 0 || DecompositionFactory_DDRM.chol(size, true).decompose(root);
    for (int a = 0; a < size; a++) {
      definite &= root.get(a, a) * root.get(a, a) > FLAT * information.get(a, a);
    }
    return definite ? Optional.of(new CholeskyFactor(root)) : Optional.empty();
  }
}
