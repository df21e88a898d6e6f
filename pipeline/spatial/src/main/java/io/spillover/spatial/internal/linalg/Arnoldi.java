package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Arnoldi iteration, for single eigenvalues of large asymmetric matrices. */
public final class Arnoldi {
  private static final int DIMENSION = 40;
  private static final int RESTARTS = 200;
  private static final double TOLERANCE = 1e-13;

  /** An orthonormal basis of a Krylov space, and the operator's projection on it. */
  private record Krylov(List<double[]> basis, DMatrixRMaj hessenberg) {}

  private Arnoldi() {}

  /**
   * The eigenvalue with the greatest real part, which for weights is the spectral radius. This is
   * for weights whose factorisation has too much fill-in and whose spectral gap is too small for
   * power iteration, such as large, well-connected clusters with weak links between them.
   */
  public static double rightmostEigenvalue(Weights weights, double[] start) {
    double[] vector = start;
    for (int restart = 0; restart < RESTARTS; restart++) {
      vector = ritzVector(weights, vector);
      double[] residual = weights.times(vector);
      double value = compensatedDot(vector, residual) / compensatedDot(vector, vector);
      Vectors.addScaled(residual, -value, vector);
      if (Vectors.norm(residual) <= TOLERANCE * value * Vectors.norm(vector)) {
        return value;
      }
    }
    throw new IllegalArgumentException(
        "the largest eigenvalue of the weights is too close to the next ones to compute; normalize"
            + " by row or minmax instead");
  }

  /**
   * An estimate, from one pass, of an operator's eigenvalue with the largest modulus. It is exact
   * when that eigenvalue stands out. Empty if a product is.
   */
  public static Optional<Complex_F64> dominantEigenvalue(
      Function<double[], Optional<double[]>> operator, double[] start) {
    return project(operator, start)
        .flatMap(
            krylov -> {
              int size = krylov.basis.size();
              var eigen = DecompositionFactory_DDRM.eig(size, false, false);
              return eigen.decompose(krylov.hessenberg)
                  ? IntStream.range(0, size)
                      .mapToObj(eigen::getEigenvalue)
                      .max(Comparator.comparingDouble(Complex_F64::getMagnitude))
                  : Optional.empty();
            });
  }

  private static double[] ritzVector(Weights weights, double[] start) {
    Krylov krylov = project(x -> Optional.of(weights.times(x)), start).orElseThrow();
    return Vectors.combine(krylov.basis, rightmostVector(krylov.hessenberg), start.length);
  }

  private static Optional<Krylov> project(
      Function<double[], Optional<double[]>> operator, double[] start) {
    List<double[]> basis = new ArrayList<>();
    DMatrixRMaj hessenberg = new DMatrixRMaj(DIMENSION + 1, DIMENSION);
    double[] next = start;
    double length = Vectors.norm(next);
    double negligible = 0;
    for (int j = 0; j < DIMENSION && length > negligible; j++) {
      Interrupts.check();
      basis.add(Vectors.scaled(1 / length, next));
      Optional<double[]> product = operator.apply(basis.get(j));
      if (product.isEmpty()) {
        return Optional.empty();
      }
      next = product.get();
      negligible = Math.ulp(Vectors.norm(next));
      double[] coordinates = Vectors.removeProjection(next, basis);
      length = Vectors.norm(next);
      for (int i = 0; i <= j; i++) {
        hessenberg.set(i, j, coordinates[i]);
      }
      hessenberg.set(j + 1, j, length);
    }
    int size = basis.size();
    return Optional.of(new Krylov(basis, CommonOps_DDRM.extract(hessenberg, 0, size, 0, size)));
  }

  private static double[] rightmostVector(DMatrixRMaj matrix) {
    int size = matrix.numRows;
    var eigen = DecompositionFactory_DDRM.eig(size, false, false);
    if (!eigen.decompose(matrix.copy())) {
      throw new IllegalArgumentException(
          "the eigenvalues of the weights did not converge; normalize by row or minmax instead");
    }
    double rightmost =
        IntStream.range(0, size).mapToDouble(i -> eigen.getEigenvalue(i).real).max().orElseThrow();
    CommonOps_DDRM.addEquals(matrix, -rightmost, CommonOps_DDRM.identity(size));
    return SingularOps_DDRM.nullspaceSVD(matrix, 1).data;
  }

  /** With compensated summation: a plain sum of 10⁵ like terms can be off by 10⁻¹². */
  private static double compensatedDot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }
}
