package io.spillover.spatial.internal.weights;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.Lanczos;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.Complex_F64;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * Where the eigenvalues ω of W lie. The weights are not negative, so the greatest is real and is
 * also the largest in modulus.
 *
 * @param least the least real part of an eigenvalue, or a bound below it
 * @param real whether every eigenvalue is known to be real
 */
public record Spectrum(double least, double greatest, boolean real) {
  static Spectrum ofSymmetric(SparseMatrix weights, SymmetricForm form) {
    if (weights.value().length == 0) {
      return new Spectrum(0, 0, true);
    }
    Lanczos ends = Lanczos.extremes(form.matrix());
    return new Spectrum(
        -cappedAtRowSum(-ends.least(), weights), cappedAtRowSum(ends.greatest(), weights), true);
  }

  /** By Bendixson's theorem no real part is below the least eigenvalue of (W + W′)/2. */
  static Spectrum ofGeneral(Weights weights) {
    List<Weights> blocks = StrongComponents.blocks(weights);
    if (blocks.isEmpty()) {
      return new Spectrum(0, 0, true);
    }
    SparseMatrix cyclic = WeightMatrices.matrix(WeightMatrices.blockDiagonal(blocks));
    double greatest = cappedAtRowSum(radiusOrAbove(weights), cyclic);
    double least = Lanczos.extremes(cyclic.plusTranspose()).least() / 2;
    return new Spectrum(Math.max(least, -greatest), greatest, false);
  }

  private static double radiusOrAbove(Weights weights) {
    try {
      return PerronRoot.of(weights);
    } catch (IllegalArgumentException notConverged) {
      // The caller reduces this to the largest row sum, which gives a narrower range but a safe
      // one.
      return Double.POSITIVE_INFINITY;
    }
  }

  static Spectrum of(SparseMatrix weights, List<Complex_F64> eigenvalues) {
    return new Spectrum(
        -cappedAtRowSum(-eigenvalues.stream().mapToDouble(e -> e.real).min().orElse(0), weights),
        cappedAtRowSum(eigenvalues.stream().mapToDouble(e -> e.real).max().orElse(0), weights),
        eigenvalues.stream().allMatch(Complex_F64::isReal));
  }

  /**
   * The eigenvalues of small weights, or nothing if the solver does not converge. Links that lie on
   * no cycle are left out: they add only zeros, which rounding would scatter widely.
   */
  public static Optional<List<Complex_F64>> eigenvalues(Weights weights) {
    List<Complex_F64> eigenvalues = new ArrayList<>();
    for (Weights block : StrongComponents.blocks(weights)) {
      Interrupts.check();
      SparseMatrix matrix = WeightMatrices.matrix(block);
      Optional<SparseMatrix> symmetric = SymmetricForm.of(matrix).map(SymmetricForm::matrix);
      var solver = DecompositionFactory_DDRM.eig(block.size(), false, symmetric.isPresent());
      if (!Interrupts.decompose(solver, symmetric.orElse(matrix).toDense())) {
        return Optional.empty();
      }
      for (int k = 0; k < block.size(); k++) {
        Complex_F64 value = solver.getEigenvalue(k);
        eigenvalues.add(new Complex_F64(value.real, value.imaginary));
      }
    }
    return Optional.of(eigenvalues);
  }

  /** No modulus exceeds the largest row sum, and one that nearly reaches it is set equal to it. */
  private static double cappedAtRowSum(double modulus, SparseMatrix weights) {
    double bound = Vectors.maxAbs(weights.rowSums());
    return modulus > bound * (1 - 1e-7) ? bound : modulus;
  }

  /** The ρ for which every 1 − ρω is sure to have a positive real part. */
  ParameterSpace range() {
    return greatest == 0 ? ParameterSpace.ALL : new ParameterSpace(1 / least, 1 / greatest);
  }

  /**
   * A distance from ρ within which no 1/ω lies, in the complex plane; negative outside the range.
   */
  double distanceToSingularity(double rho) {
    if (real) {
      return Math.min(rho - 1 / least, 1 / greatest - rho);
    }
    // |ρ − 1/ω| = |1 − ρω|/|ω|; and no 1/ω is in the disc whose diameter runs from 1/least to 0.
    return Math.max(
        (1 - rho * (rho < 0 ? least : greatest)) / greatest, Math.min(rho - 1 / least, -rho));
  }
}
