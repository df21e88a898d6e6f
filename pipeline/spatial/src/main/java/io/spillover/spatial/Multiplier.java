package io.spillover.spatial;

/** The spatial multiplier S = (I − ρW)⁻¹ at one ρ, held as a factorisation. Thread-safe. */
interface Multiplier extends Memo.Sized {
  /** Returns S·b. */
  double[] times(double[] b);

  /** Returns S′·b. */
  double[] transposedTimes(double[] b);

  /** The entries of S on the pattern of I + W + W′. */
  SparseMatrix selected();

  /** Returns ln det(I − ρW). */
  double logDeterminant();
}
