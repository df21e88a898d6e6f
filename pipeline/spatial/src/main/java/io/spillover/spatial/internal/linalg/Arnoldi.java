package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * Restarted Arnoldi iteration, for weights whose factorisation has too much fill-in and whose
 * spectral gap is too small for power iteration. Large, well-connected clusters with weak links
 * between them are an example.
 */
public final class Arnoldi {
  private static final int DIMENSION = 40;
  private static final int RESTARTS = 200;
  private static final double TOLERANCE = 1e-13;

  private Arnoldi() {}

  /** The eigenvalue with the greatest real part, which for weights is the spectral radius. */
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

  private static double[] ritzVector(Weights weights, double[] start) {
    List<double[]> basis = new ArrayList<>();
    DMatrixRMaj hessenberg = new DMatrixRMaj(DIMENSION + 1, DIMENSION);
    double[] next = start;
    double length = Vectors.norm(next);
    double negligible = 0;
    for (int j = 0; j < DIMENSION && length > negligible; j++) {
      Interrupts.check();
      basis.add(Vectors.scaled(1 / length, next));
      next = weights.times(basis.get(j));
      negligible = Math.ulp(Vectors.norm(next));
      double[] coordinates = Vectors.removeProjection(next, basis);
      length = Vectors.norm(next);
      for (int i = 0; i <= j; i++) {
        hessenberg.set(i, j, coordinates[i]);
      }
      hessenberg.set(j + 1, j, length);
    }
    int size = basis.size();
    double[] coordinates = rightmostVector(CommonOps_DDRM.extract(hessenberg, 0, size, 0, size));
    return Vectors.combine(basis, coordinates, start.length);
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
