package io.spillover.spatial.internal.moran;

import io.spillover.spatial.HotSpots;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The conditional permutation test, with sequential stopping, of {@link HotSpots}. */
public final class LocalMoranPermutation {
  private static final int EXCEEDANCES = 20;

  private static final int MAX_PERMUTATIONS = 200_000;

  private LocalMoranPermutation() {}

  public static double[] pValues(double[] values, Weights weights, long seed) {
    int n = values.length;
    double mean = Arrays.stream(values).average().orElse(0);
    double[] lag = weights.times(values);
    int[] units = IntStream.range(0, n).toArray();
    SplittableRandom random = new SplittableRandom(seed);
    double[] p = Vectors.filled(n, 1);
    for (int unit = 0; unit < n; unit++) {
      if (values[unit] > mean) {
        Interrupts.check();
        int exceedances = 0;
        int permutations = 0;
        for (; exceedances < EXCEEDANCES && permutations < MAX_PERMUTATIONS; permutations++) {
          double permuted = permutedLag(values, weights, unit, units, random);
          exceedances += permuted >= lag[unit] - 1e-12 * Math.abs(lag[unit]) ? 1 : 0;
        }
        p[unit] =
            exceedances == EXCEEDANCES
                ? (double) exceedances / permutations
                : (exceedances + 1.0) / (permutations + 1);
      }
    }
    return p;
  }

  /** The unit's lag if its neighbours were drawn, without replacement, from all the others. */
  private static double permutedLag(
      double[] values, Weights weights, int unit, int[] units, SplittableRandom random) {
    double sum = 0;
    int link = weights.rowStart(unit);
    for (int position = 0; link < weights.rowStart(unit + 1); position++) {
      int other = position + random.nextInt(units.length - position);
      int drawn = units[other];
      units[other] = units[position];
      units[position] = drawn;
      if (drawn != unit) {
        sum += weights.weight(link++) * values[drawn];
      }
    }
    return sum;
  }
}
