package io.spillover.spatial.internal.forecast;

/** A covariate in standard deviations from its mean over the window, so its unit is immaterial. */
final class Covariate {
  /** The mean is exponential in a covariate, so one wild value would make a wild forecast. */
  private static final double LIMIT = 4;

  private final double[][] values;
  private final double mean;
  private final double stdDev;

  Covariate(double[][] values) {
    this.values = values;
    long count = 0;
    double average = 0;
    double squares = 0;
    for (double[] period : values) {
      for (double value : period) {
        if (Double.isInfinite(value)) {
          throw new IllegalArgumentException("A covariate is infinite; give NaN for no value.");
        }
        if (!Double.isNaN(value)) {
          double distance = value - average;
          average += distance / ++count;
          squares += distance * (value - average);
        }
      }
    }
    mean = average;
    stdDev = Math.sqrt(squares / count);
  }

  /** The row's last known value; 0 if it has none, or if the covariate is constant. */
  double at(int origin, int row) {
    for (int t = origin; t >= 0 && stdDev > 0 && Double.isFinite(stdDev); t--) {
      if (!Double.isNaN(values[t][row])) {
        return Math.max(-LIMIT, Math.min(LIMIT, (values[t][row] - mean) / stdDev));
      }
    }
    return 0;
  }
}
