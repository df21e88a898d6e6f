package io.spillover.spatial;

import java.util.stream.IntStream;

/** How a model rescales its weights. Empty rows stay empty. */
public enum Normalization {
  /** Each row is divided by its sum. */
  ROW,
  /** All links are divided by the lesser of the largest row sum and the largest column sum. */
  MINMAX,
  /** All links are divided by the largest modulus of an eigenvalue. */
  SPECTRAL,
  /** The weights stay as they are. */
  NONE;

  /**
   * Returns the normalised weights.
   *
   * @throws IllegalArgumentException for {@code SPECTRAL}, if there are links but every eigenvalue
   *     is 0, or if the largest cannot be found
   */
  public Weights apply(Weights raw) {
    if (raw.links() == 0) {
      return raw;
    }
    return switch (this) {
      case ROW -> byRow(raw);
      case MINMAX -> byMinMax(nearOne(raw));
      case SPECTRAL -> byPerronRoot(nearOne(raw));
      case NONE -> raw;
    };
  }

  /** Rescales by a power of two, which is exact, so that sums and products stay in range. */
  static Weights nearOne(Weights raw) {
    double largest = Vectors.maxAbs(raw.matrix().value());
    return divided(raw, Math.scalb(1.0, Math.getExponent(largest)));
  }

  private static Weights byRow(Weights raw) {
    double[] shares = new double[raw.links()];
    for (int i = 0; i < raw.size(); i++) {

      Interrupts.check();
      int from = raw.rowStart(i);
      int to = raw.rowStart(i + 1);
      double largest = IntStream.range(from, to).mapToDouble(raw::weight).max().orElse(1);
      double sum = 0;
      for (int link = from; link < to; link++) {
        shares[link] = Math.scalb(raw.weight(link), -Math.getExponent(largest));
        sum += shares[link];
      }
      for (int link = from; link < to; link++) {
        shares[link] /= sum;
      }
    }
    return raw.withWeights(shares);
  }

  private static Weights byMinMax(Weights weights) {
    double[] ones = Vectors.filled(weights.size(), 1);
    double byRows = Vectors.maxAbs(weights.times(ones));
    double byColumns = Vectors.maxAbs(weights.transpose().times(ones));
    return divided(weights, Math.min(byRows, byColumns));
  }

  private static Weights byPerronRoot(Weights weights) {
    double root = PerronRoot.of(weights);
    if (root == 0) {
      throw new IllegalArgumentException(
          "no chain of links leads back to its start, so every eigenvalue of the weights is 0 and"
              + " spectral normalisation is undefined; normalize by row or minmax instead");
    }
    return divided(weights, root);
  }

  private static Weights divided(Weights weights, double divisor) {
    double[] shares = new double[weights.links()];
    for (int link = 0; link < shares.length; link++) {
      shares[link] = weights.weight(link) / divisor;
    }
    return weights.withWeights(shares);
  }
}
