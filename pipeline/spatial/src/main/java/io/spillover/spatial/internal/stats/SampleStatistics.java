package io.spillover.spatial.internal.stats;

import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;

/** Descriptive statistics of plain arrays. */
public final class SampleStatistics {
  private SampleStatistics() {}

  public static double mean(double[] values) {
    return Arrays.stream(values).sum() / values.length;
  }

  public static double[] centred(double[] values) {
    double mean = mean(values);
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  /** With the divisor n − 1. */
  public static double variance(double[] values) {
    double[] centred = centred(values);
    return Vectors.dot(centred, centred) / (values.length - 1);
  }

  public static double stdDev(double[] values) {
    return Math.sqrt(variance(values));
  }

  public static double median(double[] values) {

    Interrupts.check();
    return quantile(Arrays.stream(values).sorted().toArray(), 0.5);
  }

  /** Linear between neighbouring order statistics, as R's default. */
  public static double quantile(double[] sorted, double probability) {
    double position = probability * (sorted.length - 1);
    double below = sorted[(int) Math.floor(position)];
    double above = sorted[(int) Math.ceil(position)];
    double share = position - Math.floor(position);
    return below == above ? below : (1 - share) * below + share * above;
  }
}
