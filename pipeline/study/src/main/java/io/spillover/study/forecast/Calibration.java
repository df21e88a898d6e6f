package io.spillover.study.forecast;

import io.spillover.spatial.Predictive;
import io.spillover.study.result.ResultTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** One period's bins of a PIT histogram and of reliability diagrams. They add up over periods. */
final class Calibration {
  private static final int PIT_BINS = 10;

  /** The bins are finer near 0, where most probabilities of rare events lie. */
  private static final double[] RELIABILITY_EDGES = {
    0, 0.001, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1
  };

  private final double[] outcomes;
  private final List<Bin> bins = new ArrayList<>();

  private record Bin(
      String diagram,
      String threshold,
      int index,
      double lower,
      double upper,
      double rows,
      double expected,
      double observed) {}

  Calibration(double[] outcomes) {
    this.outcomes = outcomes;
  }

  /**
   * The non-randomised probability integral transform (Czado, Gneiting and Held 2009): an outcome y
   * spreads its mass evenly from P(Y &lt; y) to P(Y ≤ y).
   */
  void addPit(List<Predictive> distributions) {
    double[] mass = new double[PIT_BINS];
    for (int row = 0; row < outcomes.length; row++) {
      double count = Math.rint(outcomes[row]);
      double from = PIT_BINS * (1 - distributions.get(row).atLeast(count));
      double to = PIT_BINS * (1 - distributions.get(row).atLeast(count + 1));
      if (to <= from) {
        mass[Math.min(PIT_BINS - 1, (int) from)]++;
      }
      for (int bin = (int) from; bin < to && from < to; bin++) {
        mass[bin] += (Math.min(to, bin + 1) - Math.max(from, bin)) / (to - from);
      }
    }
    double rows = outcomes.length;
    for (int bin = 0; bin < PIT_BINS && rows > 0; bin++) {
      double lower = (double) bin / PIT_BINS;
      double upper = (bin + 1.0) / PIT_BINS;
      bins.add(new Bin("pit", "", bin, lower, upper, rows, rows / PIT_BINS, mass[bin]));
    }
  }

  /** Empty bins are left out. */
  void addReliability(int threshold, double[] probabilities) {
    int size = RELIABILITY_EDGES.length - 1;
    double[] rows = new double[size];
    double[] expected = new double[size];
    double[] observed = new double[size];
    for (int row = 0; row < outcomes.length; row++) {
      int bin = 0;
      while (bin < size - 1 && probabilities[row] >= RELIABILITY_EDGES[bin + 1]) {
        bin++;
      }
      rows[bin]++;
      expected[bin] += probabilities[row];
      observed[bin] += outcomes[row] >= threshold ? 1 : 0;
    }
    for (int bin = 0; bin < size; bin++) {
      if (rows[bin] > 0) {
        bins.add(
            new Bin(
                "reliability",
                Integer.toString(threshold),
                bin,
                RELIABILITY_EDGES[bin],
                RELIABILITY_EDGES[bin + 1],
                rows[bin],
                expected[bin],
                observed[bin]));
      }
    }
  }

  ResultTable.Part part(int horizon) {
    return new ResultTable.Part(
        Integer.toString(horizon),
        List.of(
            bins.stream().map(Bin::diagram).toList(),
            bins.stream().map(Bin::threshold).toList(),
            bins.stream().map(bin -> Integer.toString(bin.index())).toList()),
        Stream.<ToDoubleFunction<Bin>>of(
                Bin::lower, Bin::upper, Bin::rows, Bin::expected, Bin::observed)
            .map(column -> bins.stream().mapToDouble(column).toArray())
            .toList());
  }
}
