package io.spillover.tools;

import io.spillover.spatial.CountHistory;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.random.RandomDataGenerator;

/**
 * Simulated counts whose means never change. Real series of conflict and disease all have extremes,
 * so from them alone the prior could not learn that a steady panel has none.
 */
final class SteadyCounts {
  private static final int ROWS = 100;
  private static final int PERIODS = 60;
  private static final double LEAST_MEAN = 0.1;
  private static final double GREATEST_MEAN = 100;
  private static final int SIZE = 20;
  private static final long SEED = 1;

  private SteadyCounts() {}

  /** A Poisson panel and a negative binomial one; the same at every call. */
  static List<CountHistory> panels() {
    RandomDataGenerator random = new RandomDataGenerator(SEED);
    return List.of(
        panel(random::nextPoisson),
        panel(mean -> random.nextPoisson(random.nextGamma(SIZE, mean / SIZE))));
  }

  private static CountHistory panel(DoubleUnaryOperator draw) {
    double[][] counts = new double[PERIODS][ROWS];
    for (double[] period : counts) {
      Arrays.setAll(
          period,
          row ->
              draw.applyAsDouble(
                  LEAST_MEAN * Math.pow(GREATEST_MEAN / LEAST_MEAN, (row + 0.5) / ROWS)));
    }
    return CountHistory.of(counts, null);
  }
}
