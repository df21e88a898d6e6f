package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.Predictive;
import java.util.Arrays;
import org.hipparchus.random.RandomDataGenerator;

/** Seeded counts with known distributions. */
final class CountPanels {
  static final double POISSON = Double.POSITIVE_INFINITY;

  private final RandomDataGenerator random;

  CountPanels(long seed) {
    random = new RandomDataGenerator(seed);
  }

  /** Spread evenly on the log scale. */
  static double[] means(int rows, double least, double most) {
    double[] means = new double[rows];
    Arrays.setAll(means, row -> least * Math.pow(most / least, (row + 0.5) / rows));
    return means;
  }

  /** A negative binomial count: arrivals up to a gamma time, or a normal where they are many. */
  double draw(double mean, double size) {
    double rate = size == POISSON ? mean : mean * random.nextGamma(size, 1 / size);
    if (rate > 1e4) {
      return Math.rint(rate + Math.sqrt(rate) * random.nextGaussian());
    }
    int count = -1;
    for (double time = 0; time <= rate; time -= Math.log(random.nextDouble())) {
      count++;
    }
    return count;
  }

  double[] period(double[] means, double size) {
    return Arrays.stream(means).map(mean -> draw(mean, size)).toArray();
  }

  double[][] window(int periods, double[] means, double size) {
    double[][] window = new double[periods][];
    Arrays.setAll(window, t -> period(means, size));
    return window;
  }

  double gaussian() {
    return random.nextGaussian();
  }

  long[] seeds(int rows) {
    long[] seeds = new long[rows];
    Arrays.setAll(seeds, row -> random.nextLong());
    return seeds;
  }

  /** P(Y ≥ count) with ties broken at random: uniform if the forecast is the true distribution. */
  double upperTail(Predictive forecast, double count) {
    double u = random.nextDouble();
    return u * forecast.atLeast(count) + (1 - u) * forecast.atLeast(count + 1);
  }
}
