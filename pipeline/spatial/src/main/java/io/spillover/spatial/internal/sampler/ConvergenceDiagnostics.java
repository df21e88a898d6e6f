package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.internal.stats.SampleStatistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * Split R-hat and the effective sample size of one parameter. Each chain is split in two, and each
 * figure is the worse of those for the draws and for their distances from the median, so that
 * chains which agree on the centre but not on the spread are caught too.
 *
 * @param rhat the square root of the pooled variance over that within a half
 * @param ess the effective sample size, by Geyer's initial monotone sequence
 */
record ConvergenceDiagnostics(double rhat, double ess) {
  static final double MAX_RHAT = 1.05;
  static final double MIN_ESS = 100;

  /** Longer halves are averaged in batches, which bounds the cost of their autocovariances. */
  private static final int MAX_BATCHES = 1024;

  static ConvergenceDiagnostics of(double[][] chains) {
    int length = chains[0].length;
    List<double[]> halves = new ArrayList<>();
    for (double[] chain : chains) {
      halves.add(Arrays.copyOf(chain, length / 2));
      halves.add(Arrays.copyOfRange(chain, length - length / 2, length));
    }
    double median =
        SampleStatistics.median(Stream.of(chains).flatMapToDouble(Arrays::stream).toArray());
    return ofHalves(halves)
        .worse(
            ofHalves(
                halves.stream()
                    .map(half -> Arrays.stream(half).map(x -> Math.abs(x - median)).toArray())
                    .toList()));
  }

  ConvergenceDiagnostics worse(ConvergenceDiagnostics other) {
    return new ConvergenceDiagnostics(Math.max(rhat, other.rhat), Math.min(ess, other.ess));
  }

  boolean converged() {
    return rhat <= MAX_RHAT && ess >= MIN_ESS;
  }

  private static ConvergenceDiagnostics ofHalves(List<double[]> halves) {
    double within = within(halves);
    if (!(within > 0)) {
      return new ConvergenceDiagnostics(Double.POSITIVE_INFINITY, 0);
    }
    double pooled = pooled(halves);
    int batch = (halves.get(0).length + MAX_BATCHES - 1) / MAX_BATCHES;
    List<double[]> batches = halves.stream().map(half -> batchMeans(half, batch)).toList();
    double varianceOfMean =
        pooled(batches) * autocorrelationTime(batches) / (batches.size() * batches.get(0).length);
    double draws = (double) halves.size() * halves.get(0).length;
    return new ConvergenceDiagnostics(
        Math.sqrt(pooled / within),
        varianceOfMean > 0 ? Math.min(draws, pooled / varianceOfMean) : draws);
  }

  private static double[] batchMeans(double[] half, int batch) {
    double[] means = new double[half.length / batch];
    Arrays.setAll(means, b -> Arrays.stream(half, b * batch, (b + 1) * batch).sum() / batch);
    return means;
  }

  private static double within(List<double[]> halves) {
    return halves.stream().mapToDouble(SampleStatistics::variance).sum() / halves.size();
  }

  private static double pooled(List<double[]> halves) {
    double length = halves.get(0).length;
    return within(halves) * (length - 1) / length
        + SampleStatistics.variance(halves.stream().mapToDouble(SampleStatistics::mean).toArray());
  }

  /** 1 + 2·Σ autocorrelations, summed in pairs while these stay positive and do not rise. */
  private static double autocorrelationTime(List<double[]> halves) {
    int length = halves.get(0).length;
    double within = within(halves);
    double pooled = pooled(halves);
    List<double[]> centred = halves.stream().map(SampleStatistics::centred).toList();
    IntToDoubleFunction correlation =
        lag -> lag == 0 ? 1 : 1 - (within - autocovariance(centred, lag)) / pooled;
    double time = -1;
    double previous = Double.POSITIVE_INFINITY;
    for (int lag = 0; lag + 1 < length; lag += 2) {
      double pair = correlation.applyAsDouble(lag) + correlation.applyAsDouble(lag + 1);
      if (!(pair > 0)) {
        break;
      }
      previous = Math.min(previous, pair);
      time += 2 * previous;
    }
    return time;
  }

  private static double autocovariance(List<double[]> centred, int lag) {
    double sum = 0;
    for (double[] half : centred) {
      for (int t = lag; t < half.length; t++) {
        sum += half[t] * half[t - lag];
      }
    }
    return sum / (centred.size() * centred.get(0).length);
  }
}
