package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Finds a {@link Scenario}'s quartiles, from normal draws or from a sampler's. */
final class ScenarioDraws {
  /** Drawn values held at once: 32 MiB. Rows are taken in as many passes as that needs. */
  static final int MAX_HELD = 1 << 22;

  /** With more rows, a solve for each draw is too slow, and draws of ρ lie close together. */
  private static final int MANY_DYADS = 3000;

  private static final int ATTEMPTS_PER_DRAW = 100;

  private ScenarioDraws() {}

  static Scenario fromPosterior(FlowContrast.Table table, Fit fit, boolean withQuartiles) {
    List<double[]> draws = table.differences();
    int rows = draws.get(0).length;
    double[] mean = Vectors.combine(draws, Vectors.filled(draws.size(), 1.0 / draws.size()), rows);
    if (!Double.isFinite(Vectors.maxAbs(mean))) {
      throw new UnfitException("the scenario's expected responses are too large to compute");
    }
    String caution =
        fit.status() == Fit.Status.OK ? "" : "The model's fit is not ok. See the fit's message.";
    if (!withQuartiles) {
      return withoutQuartiles(mean, table.refusedShare(), caution);
    }
    double[][] quartiles = new double[3][rows];
    double[] values = new double[draws.size()];
    for (int i = 0; i < rows; i++) {
      int row = i;
      Arrays.setAll(values, d -> draws.get(d)[row]);
      setQuartiles(quartiles, row, values);
    }
    return new Scenario(
        mean, quartiles[0], quartiles[1], quartiles[2], table.refusedShare(), caution);
  }

  /** Sorts the values in place. */
  private static void setQuartiles(double[][] quartiles, int row, double[] values) {
    Interrupts.check();
    Arrays.sort(values);
    for (int q = 0; q < quartiles.length; q++) {
      quartiles[q][row] = Summaries.quantile(values, (q + 1) / 4.0);
    }
  }

  static Scenario withNormalDraws(Contrast contrast, Fit fit, int draws, Random random) {
    double[] values = fit.values();
    double[] estimate = contrast.at(values);
    if (draws == 0) {
      return withoutQuartiles(estimate, 0, "");
    }
    double[][] root = CovarianceRoot.of(fit, IntStream.range(0, values.length).toArray());
    List<double[]> kept = new ArrayList<>();
    double[] noise = new double[values.length];
    int made = 0;
    for (; kept.size() < draws && made < ATTEMPTS_PER_DRAW * draws; made++) {
      Interrupts.check();
      Arrays.setAll(noise, j -> random.nextGaussian());
      double[] draw = new double[values.length];
      Arrays.setAll(draw, j -> values[j] + Kernels.dot(root[j], noise, j + 1));
      if (contrast.admits(draw)) {
        kept.add(draw);
      }
    }
    double refused = (made - kept.size()) / (double) made;
    if (kept.size() < draws) {
      return withoutQuartiles(
          estimate,
          refused,
          "There are no quartiles, because nearly every draw puts the spatial coefficient outside"
              + " its range.");
    }
    String caution =
        fit.status() == Fit.Status.OK
            ? ""
            : "The model's fit is not ok, and any coefficient without an error is held at its"
                + " estimate. See the fit's message.";
    if (estimate.length > MANY_DYADS && contrast instanceof FlowContrast flows) {
      flows.interpolateOver(kept);
    }
    return fromDraws(contrast, estimate, kept, refused, caution);
  }

  static Scenario withoutQuartiles(double[] estimate, double refusedShare, String message) {
    double[] none = Vectors.filled(estimate.length, Double.NaN);
    return new Scenario(estimate, none, none, none, refusedShare, message);
  }

  /** Quartiles over draws of the coefficients. */
  private static Scenario fromDraws(
      Contrast contrast,
      double[] estimate,
      List<double[]> draws,
      double refusedShare,
      String message) {
    int rows = estimate.length;
    double[][] quartiles = new double[3][rows];
    int pass = Math.max(1, Math.min(rows, MAX_HELD / draws.size()));
    double[][] held = new double[pass][draws.size()];
    for (int from = 0; from < rows; from += pass) {
      int to = Math.min(rows, from + pass);
      for (int d = 0; d < draws.size(); d++) {
        Interrupts.check();
        double[] differences = contrast.at(draws.get(d), from, to);
        for (int i = 0; i < differences.length; i++) {
          held[i][d] = differences[i];
        }
      }
      for (int i = from; i < to; i++) {
        setQuartiles(quartiles, i, held[i - from]);
      }
    }
    return new Scenario(estimate, quartiles[0], quartiles[1], quartiles[2], refusedShare, message);
  }
}
