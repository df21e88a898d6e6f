package io.spillover.spatial.internal.weights;

import io.spillover.spatial.internal.linalg.Arnoldi;
import io.spillover.spatial.internal.linalg.BiCgStab;
import io.spillover.spatial.internal.linalg.FillInException;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sparse.AssemblyTree;
import io.spillover.spatial.internal.sparse.MultifrontalFactor;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.ejml.data.Complex_F64;
import org.jspecify.annotations.Nullable;

/**
 * The eigenvalue of (I − ρW)⁻¹W with the largest modulus. Each is ω/(1 − ρω) = 1/(1/ω − ρ), so it
 * belongs to the singularity 1/ω that is nearest to ρ.
 */
final class NearestSingularity {
  /** The largest backward error of a solution that counts as accurate. */
  private static final double ACCURATE = 1e-9;

  private NearestSingularity() {}

  static Optional<Complex_F64> among(List<Complex_F64> eigenvalues, double rho) {
    return eigenvalues.stream()
        .map(omega -> omega.divide(new Complex_F64(1 - rho * omega.real, -rho * omega.imaginary)))
        .max(Comparator.comparingDouble(Complex_F64::getMagnitude));
  }

  /**
   * By Arnoldi iteration; empty if I − ρW cannot be solved accurately, or has a negative
   * determinant.
   *
   * @param fronts null if the weights cannot be factorised
   */
  static Optional<Complex_F64> of(SparseMatrix weights, @Nullable AssemblyTree fronts, double rho) {
    SparseMatrix filter = weights.filter(rho);
    double[] start = new SplittableRandom(1).doubles(weights.size(), -0.5, 1).toArray();
    Optional<Function<double[], Optional<double[]>>> solver =
        fronts == null || 2 * fronts.entries() > FillInException.MAX_ENTRIES
            ? Optional.of(b -> BiCgStab.solve(filter, b))
            : MultifrontalFactor.ofIndefinite(fronts, filter)
                .filter(factor -> solves(factor, filter, start))
                .map(factor -> b -> Optional.of(factor.solve(b)));
    return solver.flatMap(
        solve -> Arnoldi.dominantEigenvalue(x -> solve.apply(weights.times(x)), start));
  }

  private static boolean solves(MultifrontalFactor factor, SparseMatrix filter, double[] b) {
    double[] x = factor.solve(b);
    return Vectors.norm(Vectors.plus(b, -1, filter.times(x)))
        <= ACCURATE * (Vectors.norm(b) + Vectors.norm(x));
  }
}
