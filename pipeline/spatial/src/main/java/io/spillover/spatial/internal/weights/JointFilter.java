package io.spillover.spatial.internal.weights;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.BiCgStab;
import io.spillover.spatial.internal.linalg.FillInException;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sparse.AssemblyTree;
import io.spillover.spatial.internal.sparse.MultifrontalFactor;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * The matrices A = I − Σ λᵣ·Wᵣ of several weights among the same units. Thread-safe.
 *
 * <p>A counts as stable where every pivot of its LU factorisation is positive. If no λ is negative,
 * that holds exactly while Σ λᵣ·Wᵣ has no real eigenvalue of 1 or more. Methods that factorise may
 * throw {@link FillInException}.
 */
public final class JointFilter {
  /** The step of finite differences, relative to the scale on which A⁻¹ changes. */
  private static final double STEP = 1e-3;

  /** The first and second derivatives of ln det A by λ. */
  public record Derivatives(double[] slopes, double[][] curvatures) {}

  /** Each Wᵣ on the whole pattern. */
  private final List<double[]> parts;

  /** I, on the pattern of I + Σ(Wᵣ + Wᵣ′). */
  private final SparseMatrix identity;

  /** The largest absolute row sum of each Wᵣ. */
  private final double[] norms;

  private final Optional<AssemblyTree> fronts;

  public JointFilter(List<SparseMatrix> matrices) {
    SparseMatrix pattern = SparseMatrix.identity(matrices.get(0).size());
    for (SparseMatrix matrix : matrices) {
      pattern = pattern.plus(0, matrix.plusTranspose());
    }
    identity = pattern;
    SparseMatrix zero = pattern.withValues(new double[pattern.value().length]);
    parts = matrices.stream().map(matrix -> zero.plus(1, matrix).value()).toList();
    norms =
        parts.stream()
            .mapToDouble(part -> Vectors.maxAbs(identity.withValues(absolute(part)).rowSums()))
            .toArray();
    fronts = AssemblyTree.of(AdjacencyGraph.of(pattern));
  }

  public static JointFilter of(List<Weights> weights) {
    return new JointFilter(weights.stream().map(WeightMatrices::matrix).toList());
  }

  private static double[] absolute(double[] values) {
    return Arrays.stream(values).map(Math::abs).toArray();
  }

  /** A, with a cell wherever it or its transpose can have one. */
  public SparseMatrix matrix(double[] lambda) {
    return identity.withValues(Vectors.plus(identity.value(), -1, combined(lambda)));
  }

  private double[] combined(double[] lambda) {
    return Vectors.combine(parts, lambda, identity.value().length);
  }

  /** A⁻¹; empty if A is not stable. */
  public Optional<SpatialMultiplier> multiplier(double[] lambda) {
    return MultifrontalFactor.ofGeneral(fronts.orElseThrow(FillInException::new), matrix(lambda))
        .map(factor -> new SparseMultiplier(factor, identity, Vectors.filled(identity.size(), 1)));
  }

  /** A⁻¹, which must exist. */
  public SpatialMultiplier stableMultiplier(double[] lambda) {
    return multiplier(lambda)
        .orElseThrow(
            () ->
                new EstimationException(
                    "The weights give no stable model at the spatial coefficients %s. Drop one of the lags."
                        .formatted(Arrays.toString(lambda))));
  }

  /**
   * Whether A is stable, mostly without factorising: it is if some positive x has |Σ λᵣ·Wᵣ|·x < x.
   */
  public boolean admits(double[] lambda) {
    if (Vectors.dot(absolute(lambda), norms) < 1) {
      return true;
    }
    SparseMatrix bound =
        identity.withValues(Vectors.plus(identity.value(), -1, absolute(combined(lambda))));
    return BiCgStab.solve(bound, Vectors.filled(identity.size(), 1))
            .filter(x -> Arrays.stream(x).allMatch(value -> value > 0))
            .isPresent()
        || multiplier(lambda).isPresent();
  }

  /** Returns A⁻¹b for a λ that comes only once, such as a draw. */
  public double[] solve(double[] lambda, double[] b) {
    return BiCgStab.solve(matrix(lambda), b).orElseGet(() -> stableMultiplier(lambda).times(b));
  }

  /** Returns ln det A, or −∞ if A is not stable. */
  public double logDeterminant(double[] lambda) {
    return multiplier(lambda)
        .map(SpatialMultiplier::logDeterminant)
        .orElse(Double.NEGATIVE_INFINITY);
  }

  /** For each λᵣ, a step of central differences that leaves about six digits. */
  public double[] steps(SpatialMultiplier multiplier) {
    int n = identity.size();
    double[] signs = new SplittableRandom(0).ints(n, 0, 2).mapToDouble(k -> 2 * k - 1).toArray();
    double growth =
        Math.max(
            Vectors.maxAbs(multiplier.times(Vectors.filled(n, 1))),
            Vectors.maxAbs(multiplier.times(signs)));
    return Arrays.stream(norms)
        .map(norm -> STEP / ((norm > 0 ? norm : 1) * Math.max(1, growth)))
        .toArray();
  }

  /** The slopes −tr(A⁻¹Wᵣ) are exact, and the curvatures are central differences of ln det A. */
  public Derivatives derivatives(double[] lambda) {
    SpatialMultiplier multiplier = stableMultiplier(lambda);
    double[] transposed = multiplier.selected().transpose().value();
    double[] slopes = parts.stream().mapToDouble(part -> -Vectors.dot(transposed, part)).toArray();
    double[] steps = steps(multiplier);
    int count = lambda.length;
    double[][] second = new double[count][count];
    for (int r = 0; r < count; r++) {
      for (int s = r; s >= 0; s--) {
        double[] move = new double[count];
        move[r] = steps[r];
        move[s] = steps[s];
        second[r][s] = secondDifference(lambda, move, multiplier.logDeterminant());
      }
    }
    double[][] curvatures = new double[count][count];
    for (int r = 0; r < count; r++) {
      for (int s = 0; s <= r; s++) {
        double mixed = r == s ? second[r][r] : (second[r][s] - second[r][r] - second[s][s]) / 2;
        curvatures[r][s] = mixed / (steps[r] * steps[s]);
        curvatures[s][r] = curvatures[r][s];
      }
    }
    return new Derivatives(slopes, curvatures);
  }

  /** Returns d′Hd for a move d, which is shortened while it leaves the stable region. */
  private double secondDifference(double[] lambda, double[] move, double centre) {
    for (double share = 1; share > 1e-6; share /= 16) {
      double ends =
          logDeterminant(Vectors.plus(lambda, share, move))
              + logDeterminant(Vectors.plus(lambda, -share, move));
      if (Double.isFinite(ends)) {
        return (ends - 2 * centre) / (share * share);
      }
    }
    throw new EstimationException(
        "The likelihood rises to the edge of the region in which the model is stable. Drop one of"
            + " the lags, or add terms that explain the dependence.");
  }
}
