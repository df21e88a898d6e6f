package io.spillover.spatial.internal.weights;

import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sparse.MultifrontalFactor;
import io.spillover.spatial.internal.sparse.SelectedInverse;
import io.spillover.spatial.internal.support.Workers;
import java.util.Arrays;

/**
 * S = D⁻¹·F⁻¹·D, for the factorised matrix F = D·(I − ρW)·D⁻¹.
 *
 * @param pattern that of I + W + W′
 * @param scale the diagonal of D: what makes F symmetric, or else ones
 */
record SparseMultiplier(MultifrontalFactor factor, SparseMatrix pattern, double[] scale)
    implements SpatialMultiplier {
  @Override
  public double[] times(double[] b) {
    return unscaled(factor.solve(Vectors.product(b, scale)));
  }

  @Override
  public double[] transposedTimes(double[] b) {
    return Vectors.product(factor.solveTransposed(unscaled(b)), scale);
  }

  private double[] unscaled(double[] x) {
    double[] result = new double[x.length];
    Arrays.setAll(result, i -> x[i] / scale[i]);
    return result;
  }

  @Override
  public SparseMatrix selected() {
    SparseMatrix inverse = SelectedInverse.of(factor, pattern, Workers.ONE);
    for (int i = 0; i < scale.length; i++) {
      for (int e = pattern.start()[i]; e < pattern.start()[i + 1]; e++) {
        inverse.value()[e] *= scale[pattern.column()[e]] / scale[i];
      }
    }
    return inverse;
  }

  @Override
  public double logDeterminant() {
    return factor.logDeterminant();
  }

  @Override
  public long bytes() {
    return factor.bytes() + pattern.bytes() + 8L * scale.length;
  }
}
