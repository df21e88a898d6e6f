package io.spillover.benchmarks;

import io.spillover.benchmarks.SimulatedPanel.Truth;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Weights;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.io.file.PathUtils;

/** Times SARAR models with unit effects, each on new data and on a map whose ids are new. */
final class PanelBenchmark {
  private static final int SIDE = 55;
  private static final int PERIODS = 20;
  private static final int REGRESSORS = 4;
  private static final int WARM_UP = 5;

  private static final String STUDY =
      """
      study: panel
      period: year
      from: 2020
      series:
        y: {shape: unit, kind: value, file: units.csv, time: year}
        x1: {shape: unit, kind: value, file: units.csv, time: year}
        x2: {shape: unit, kind: value, file: units.csv, time: year}
        x3: {shape: unit, kind: value, file: units.csv, time: year}
        x4: {shape: unit, kind: value, file: units.csv, time: year}
        w: {shape: directed, kind: value, file: links.csv}
      models:
        m: {estimator: sarar-ml, formula: y ~ x1 + x2 + x3 + x4, weights: w, error_weights: w,
            window: 20, fixed_effects: [unit], limited_predictor: %s}
      """;

  private PanelBenchmark() {}

  static void run(int fits, PrintStream out) throws IOException {
    Weights weights = SimulatedPanel.lattice(SIDE, 1);
    Truth truth = new Truth(List.of(weights), List.of(0.4), 0.3, 0, true, false, false);
    Random random = new Random(1);
    Path directory = Files.createTempDirectory("spillover-benchmark");
    MarkdownTable table = new MarkdownTable(out, "`limited_predictor`", "Time");
    try {
      for (boolean limited : new boolean[] {true, false}) {
        Timings timings = new Timings();
        for (int fit = -WARM_UP; fit < fits; fit++) {
          write(
              directory, SimulatedPanel.draw(truth, PERIODS, REGRESSORS, random), weights, random);
          TimedFit timed =
              TimedFit.of(
                  Files.writeString(directory.resolve("study.yaml"), STUDY.formatted(limited)));
          if (timed.fit().status() != Fit.Status.OK) {
            throw new IllegalStateException("a fit is not ok: " + timed.fit().message());
          }
          if (fit >= 0) {
            timings.add(timed.millis());
          }
        }
        table.row("`" + limited + "`", timings.describe());
      }
    } finally {
      PathUtils.deleteDirectory(directory);
    }
  }

  private static void write(Path directory, SimulatedPanel panel, Weights weights, Random random)
      throws IOException {
    List<Integer> ids = new ArrayList<>(IntStream.range(0, weights.size()).boxed().toList());
    Collections.shuffle(ids, random);
    StringBuilder units = new StringBuilder("unit,year,y,x1,x2,x3,x4\n");
    StringBuilder links = new StringBuilder("source,target,w\n");
    for (int i = 0; i < weights.size(); i++) {
      for (int t = 0; t < PERIODS; t++) {
        units
            .append(ids.get(i))
            .append(',')
            .append(2001 + t)
            .append(',')
            .append(panel.responses().get(t + 1)[i]);
        for (double[] column : panel.regressors().get(t)) {
          units.append(',').append(column[i]);
        }
        units.append('\n');
      }
      for (int link = weights.rowStart(i); link < weights.rowStart(i + 1); link++) {
        links.append(ids.get(i)).append(',').append(ids.get(weights.column(link))).append(",1\n");
      }
    }
    Files.writeString(directory.resolve("units.csv"), units);
    Files.writeString(directory.resolve("links.csv"), links);
  }
}
