package io.spillover.spatial.internal.weights;

import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.support.LruCache;

/** The spatial multiplier S = (I − ρW)⁻¹ at one ρ, held as a factorisation. Thread-safe. */
public interface SpatialMultiplier extends LruCache.Sized {
  /** Returns S·b. */
  double[] times(double[] b);

  /** Returns S′·b. */
  double[] transposedTimes(double[] b);

  /** The entries of S on the pattern of I + W + W′. */
  SparseMatrix selected();

  /** Returns ln det(I − ρW). */
  double logDeterminant();
}
