package io.spillover.spatial;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Tests for a high value among high neighbours: a large local Moran's I at a unit above the mean.
 * Skewed counts put the normal approximation far off in the tail, so the other units' values are
 * dealt to the neighbours at random, until enough deals match (Besag and Clifford 1991).
 */
public final class HotSpots {
  private static final int MATCHES = 20;
  private static final int MOST_DEALS = 200_000;

  private HotSpots() {}

  /** Each unit's one-sided p-value; 1 for a unit that is not above the mean or has no neighbour. */
  public static double[] pValues(double[] values, Weights weights, long seed) {
    int n = values.length;
    double mean = Arrays.stream(values).average().orElse(0);
    double[] around = weights.times(values);
    int[] deck = IntStream.range(0, n).toArray();
    SplittableRandom random = new SplittableRandom(seed);
    double[] p = Vectors.filled(n, 1);
    for (int unit = 0; unit < n; unit++) {
      if (values[unit] > mean) {
        Interrupts.check();
        int matches = 0;
        int deals = 0;
        for (; matches < MATCHES && deals < MOST_DEALS; deals++) {
          matches +=
              deal(values, weights, unit, deck, random)
                      >= around[unit] - 1e-12 * Math.abs(around[unit])
                  ? 1
                  : 0;
        }
        p[unit] = matches == MATCHES ? (double) matches / deals : (matches + 1.0) / (deals + 1);
      }
    }
    return p;
  }

  /** The unit's lag if its neighbours were drawn, without replacement, from all the others. */
  private static double deal(
      double[] values, Weights weights, int unit, int[] deck, SplittableRandom random) {
    double sum = 0;
    int link = weights.rowStart(unit);
    for (int place = 0; link < weights.rowStart(unit + 1); place++) {
      int other = place + random.nextInt(deck.length - place);
      int card = deck[other];
      deck[other] = deck[place];
      deck[place] = card;
      if (card != unit) {
        sum += weights.weight(link++) * values[card];
      }
    }
    return sum;
  }
}
