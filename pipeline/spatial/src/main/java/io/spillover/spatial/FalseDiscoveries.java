package io.spillover.spatial;

import io.spillover.spatial.internal.stats.BenjaminiHochberg;

/** The Benjamini–Hochberg procedure. */
public final class FalseDiscoveries {
  private FalseDiscoveries() {}

  /** Which tests to reject so that at most the given share of them is false, on average. */
  public static boolean[] flag(double[] pValues, double rate) {
    return BenjaminiHochberg.flag(pValues, rate, pValues.length);
  }
}
