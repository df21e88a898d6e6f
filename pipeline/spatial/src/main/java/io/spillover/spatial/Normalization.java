package io.spillover.spatial;

import io.spillover.spatial.internal.weights.WeightScaling;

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
      case ROW -> WeightScaling.byRow(raw);
      case MINMAX -> WeightScaling.byMinMax(raw);
      case SPECTRAL -> WeightScaling.byPerronRoot(raw);
      case NONE -> raw;
    };
  }
}
