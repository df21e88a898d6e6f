package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.TaylorExpansion;
import io.spillover.spatial.internal.support.Workers;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Metropolis-Hastings moves of x: the free ρ, then the logarithm of a scale. The log-density is ln
 * det A, which is expensive and is cached, plus a cheap part that changes with the latent values.
 *
 * <p>The main move is Hamiltonian, with a mass matrix P near minus the Hessian, and lasts almost
 * half a period. So it lands on the far side of the conditional mode, which doubles the rate at
 * which ρ and the latent values move together. A random walk now and then moves a chain out of
 * regions with steep gradients.
 */
final class HamiltonianUpdate {
  private static final int LEAPFROG_STEPS = 3;

  /**
   * Three leapfrog steps of this length advance the trajectory of a normal distribution by 0.88π.
   */
  private static final double MAX_STEP_SIZE = 0.89;

  private static final double SPACING = 1e-6;
  private static final double CURVATURE_SPACING = 1e-4;

  /** The free ρ with ln det A and its gradient. */
  private record Point(double[] free, double logDeterminant, double[] slope) {}

  private final RandomGenerator random;
  private final StepSizeAdapter hamiltonian =
      new StepSizeAdapter(MAX_STEP_SIZE / 2, MAX_STEP_SIZE, 0.8);
  private final StepSizeAdapter randomWalk = new StepSizeAdapter(1, 5, 0.3);
  private final DMatrixRMaj massMatrix;
  private final double ridge;
  private InterpolatedLogDeterminant determinant;
  private CholeskyFactor root;
  private Point point;
  private int adaptations;

  HamiltonianUpdate(
      double[] free,
      double bound,
      InterpolatedLogDeterminant determinant,
      int rows,
      RandomGenerator random) {
    // The precision of the uniform prior, which keeps proposals in reach if the data say little.
    ridge = 3 / (bound * bound);
    this.determinant = determinant;
    this.random = random;
    massMatrix = new DMatrixRMaj(free.length + 1, free.length + 1);
    root = CholeskyFactor.dampedCholesky(massMatrix, rows);
    point = point(free, determinant.at(free));
  }

  double[] free() {
    return point.free;
  }

  void use(InterpolatedLogDeterminant replacement) {
    determinant = replacement;
    point = point(point.free, determinant.at(point.free));
  }

  private Point point(double[] free, double logDeterminant) {
    return new Point(free, logDeterminant, determinant.slope(free));
  }

  private double[] position(double logScale) {
    return Vectors.joined(point.free, new double[] {logScale});
  }

  private double[] freeOf(double[] x) {
    return Arrays.copyOf(x, x.length - 1);
  }

  /** Returns L⁻¹∇, where P = L·L′. Any fixed function of x would keep the chain exact. */
  private double[] scaledGradient(
      ToDoubleFunction<double[]> rest, double[] x, double value, double[] slope) {
    double[] gradient = Arrays.copyOf(slope, x.length);
    for (int j = 0; j < x.length; j++) {
      gradient[j] += (rest.applyAsDouble(Vectors.moved(x, j, SPACING)) - value) / SPACING;
    }
    return root.solve(gradient);
  }

  private double[] noise() {
    double[] noise = new double[point.free.length + 1];
    Arrays.setAll(noise, j -> random.nextGaussian());
    return noise;
  }

  /** Makes the Hamiltonian move, and returns the new log-scale. */
  double hamiltonian(ToDoubleFunction<double[]> rest, double logScale) {
    double stepSize = hamiltonian.size() * random.nextDouble(0.9, 1.1);
    double[] x = position(logScale);
    double[] momentum = noise();
    double[] slope = point.slope;
    double value = rest.applyAsDouble(x);
    double before = point.logDeterminant + value - Vectors.dot(momentum, momentum) / 2;
    Vectors.addScaled(momentum, stepSize / 2, scaledGradient(rest, x, value, slope));
    for (int left = LEAPFROG_STEPS; left > 0; left--) {
      Vectors.addScaled(x, stepSize, root.solveTransposed(momentum));
      slope = determinant.slope(freeOf(x));
      value = rest.applyAsDouble(x);
      Vectors.addScaled(
          momentum, left > 1 ? stepSize : stepSize / 2, scaledGradient(rest, x, value, slope));
    }
    double logDeterminant = determinant.at(freeOf(x));
    double after = logDeterminant + value - Vectors.dot(momentum, momentum) / 2;
    if (!hamiltonian.accepts(after - before, random)) {
      return logScale;
    }
    point = new Point(freeOf(x), logDeterminant, slope);
    return x[x.length - 1];
  }

  /**
   * Whether the bounds of the prior have made the leapfrog step so short that a random walk does
   * better.
   */
  boolean nearBoundary() {
    return hamiltonian.size() < MAX_STEP_SIZE / 2;
  }

  /** Makes a step of the random walk, and returns the new log-scale. */
  double randomWalk(ToDoubleFunction<double[]> rest, double logScale) {
    double[] from = position(logScale);
    double[] to = Vectors.plus(from, randomWalk.size(), root.solveTransposed(noise()));
    double logDeterminant = determinant.at(freeOf(to));
    double gain = rest.applyAsDouble(to) - rest.applyAsDouble(from);
    if (!randomWalk.accepts(logDeterminant - point.logDeterminant + gain, random)) {
      return logScale;
    }
    point = point(freeOf(to), logDeterminant);
    return to[to.length - 1];
  }

  /**
   * Averages the negative Hessian at the current point into P, with more weight on later calls.
   * Only for burn-in.
   */
  void adaptMassMatrix(ToDoubleFunction<double[]> rest, double logScale) {
    Optional<TaylorExpansion> here =
        TaylorExpansion.of(
            x -> determinant.at(freeOf(x)) + rest.applyAsDouble(x),
            position(logScale),
            CURVATURE_SPACING,
            Workers.ONE);
    if (here.isPresent()
        && CholeskyFactor.cholesky(here.get().negativeHessian(), ridge).isPresent()) {
      double share = 3.0 / (3 + adaptations++);
      CommonOps_DDRM.add(1 - share, massMatrix, share, here.get().negativeHessian(), massMatrix);
      root = CholeskyFactor.dampedCholesky(massMatrix, ridge);
    }
  }

  /** The step sizes, by the names of their acceptance statistics. */
  Map<String, StepSizeAdapter> stepSizes() {
    return new TreeMap<>(Map.of("rho", hamiltonian, "rho_walk", randomWalk));
  }
}
