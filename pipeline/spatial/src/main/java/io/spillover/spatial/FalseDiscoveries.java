package io.spillover.spatial;

import io.spillover.spatial.internal.stats.BenjaminiHochberg;

/** The Benjamini–Hochberg procedure. */
public final class FalseDiscoveries {
  private FalseDiscoveries() {}

  /**
   * Chooses the hypotheses to reject so that the false discovery rate is controlled.
   *
   * @param pValues one for each test
   * @param rate the false discovery rate, such as 0.05
   * @return for each test, whether its hypothesis is rejected
   */
  public static boolean[] flag(double[] pValues, double rate) {
    return BenjaminiHochberg.flag(pValues, rate, pValues.length);
  }
}
