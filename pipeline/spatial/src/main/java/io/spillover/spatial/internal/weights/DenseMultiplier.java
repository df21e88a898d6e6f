package io.spillover.spatial.internal.weights;

import io.spillover.spatial.internal.linalg.SparseMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * S written out, for small weights. Rows are exchanged while inverting, so it holds over the whole
 * range that the eigenvalues allow.
 *
 * @param pattern that of I + W + W′
 */
record DenseMultiplier(DMatrixRMaj inverse, SparseMatrix pattern, double logDeterminant)
    implements SpatialMultiplier {
  static DenseMultiplier of(SparseMatrix filter, SparseMatrix pattern, double logDeterminant) {
    DMatrixRMaj inverse = filter.toDense();
    CommonOps_DDRM.invert(inverse);
    return new DenseMultiplier(inverse, pattern, logDeterminant);
  }

  @Override
  public double[] times(double[] b) {
    return CommonOps_DDRM.mult(inverse, DMatrixRMaj.wrap(b.length, 1, b), null).data;
  }

  @Override
  public double[] transposedTimes(double[] b) {
    return CommonOps_DDRM.multTransA(inverse, DMatrixRMaj.wrap(b.length, 1, b), null).data;
  }

  @Override
  public SparseMatrix selected() {
    double[] values = new double[pattern.column().length];
    for (int i = 0; i < pattern.size(); i++) {
      for (int e = pattern.start()[i]; e < pattern.start()[i + 1]; e++) {
        values[e] = inverse.get(i, pattern.column()[e]);
      }
    }
    return pattern.withValues(values);
  }

  @Override
  public long bytes() {
    return 8L * inverse.data.length + pattern.bytes();
  }
}
