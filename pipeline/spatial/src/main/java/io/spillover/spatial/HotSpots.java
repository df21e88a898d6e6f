package io.spillover.spatial;

import io.spillover.spatial.internal.moran.LocalMoranPermutation;

/**
 * Tests for a high value among high neighbours: a large local Moran's I at a unit above the mean.
 * The normal approximation is poor in the tail for skewed counts, so this is a conditional
 * permutation test. It stops early once enough permutations reach the observed statistic (Besag and
 * Clifford 1991).
 */
public final class HotSpots {

  private HotSpots() {}

  /**
   * Each unit's one-sided p-value; 1 for a unit that is not above the mean or has no neighbour.
   *
   * @param values one for each row of the weights
   * @param weights the links among the units
   * @param seed the seed of the permutations
   */
  public static double[] pValues(double[] values, Weights weights, long seed) {
    return LocalMoranPermutation.pValues(values, weights, seed);
  }
}
