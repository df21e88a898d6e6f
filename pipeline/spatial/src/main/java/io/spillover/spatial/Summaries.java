package io.spillover.spatial;

import java.util.Arrays;

/** Descriptive statistics of plain arrays. */
final class Summaries {
  private Summaries() {}

  static double mean(double[] values) {
    return Arrays.stream(values).sum() / values.length;
  }

  static double[] centred(double[] values) {
    double mean = mean(values);
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  /** With the divisor n − 1. */
  static double variance(double[] values) {
    double[] centred = centred(values);
    return Vectors.dot(centred, centred) / (values.length - 1);
  }

  static double deviation(double[] values) {
    return Math.sqrt(variance(values));
  }

  static double median(double[] values) {
    return Scenario.quantile(Arrays.stream(values).sorted().toArray(), 0.5);
  }
}
