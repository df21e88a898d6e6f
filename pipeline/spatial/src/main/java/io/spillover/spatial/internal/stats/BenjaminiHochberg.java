package io.spillover.spatial.internal.stats;

import java.util.Arrays;

/** The step-up procedure that controls the false discovery rate. */
public final class BenjaminiHochberg {

  private BenjaminiHochberg() {}

  /** Which hypotheses to reject; {@code tests} counts also those whose p-value is NaN for now. */
  public static boolean[] flag(double[] pValues, double rate, long tests) {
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
