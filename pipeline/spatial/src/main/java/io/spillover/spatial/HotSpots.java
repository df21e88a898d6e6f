package io.spillover.spatial;

import io.spillover.spatial.internal.moran.LocalMoranPermutation;

/**
 * Tests for a high value among high neighbours: a large local Moran's I at a unit above the mean.
 * Skewed counts put the normal approximation far off in the tail, so the other units' values are
 * dealt to the neighbours at random, until enough deals match (Besag and Clifford 1991).
 */
public final class HotSpots {

  private HotSpots() {}

  /** Each unit's one-sided p-value; 1 for a unit that is not above the mean or has no neighbour. */
  public static double[] pValues(double[] values, Weights weights, long seed) {
    return LocalMoranPermutation.pValues(values, weights, seed);
  }
}
