package io.spillover.spatial;

import java.util.Arrays;

/** The Benjamini–Hochberg procedure. */
public final class FalseDiscoveries {
  private FalseDiscoveries() {}

  /** Which tests to reject so that at most the given share of them is false, on average. */
  public static boolean[] flag(double[] pValues, double rate) {
    return flag(pValues, rate, pValues.length);
  }

  /** As above, with {@code tests} counting also those whose p-value is NaN for now. */
  static boolean[] flag(double[] pValues, double rate, long tests) {
    double[] ascending = Arrays.stream(pValues).filter(p -> p < 1).sorted().toArray();
    int rank = ascending.length;
    while (rank > 0 && ascending[rank - 1] > rank * (rate / tests)) {
      rank--;
    }
    boolean[] flagged = new boolean[pValues.length];
    for (int i = 0; rank > 0 && i < flagged.length; i++) {
      flagged[i] = pValues[i] <= ascending[rank - 1];
    }
    return flagged;
  }
}
