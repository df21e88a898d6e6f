package io.spillover.spatial.internal.simulation;

import io.spillover.spatial.Contrast;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Scenario;
import io.spillover.spatial.Slice;
import io.spillover.spatial.internal.inference.Fits;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.od.OdContrast;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Finds a {@link Scenario}'s quartiles, from normal draws or from a sampler's. */
public final class ScenarioDraws {
  /** Drawn values held at once: 32 MiB. Rows are taken in as many passes as that needs. */
  private static final int MAX_HELD = 1 << 22;

  /** With more rows, a solve for each draw is too slow, and draws of ρ lie close together. */
  private static final int MANY_DYADS = 3000;

  private static final int ATTEMPTS_PER_DRAW = 100;

  /** Drawn coefficients held at once: 256 MiB. */
  private static final long MAX_DRAWN = 1L << 25;

  private ScenarioDraws() {}

  /** See {@link Scenario#of}. */
  public static Scenario run(
      Estimator estimator, Sample sample, Fit fit, Slice changed, int draws, long seed) {
    requireUsable(sample, fit, changed, draws);
    if (changed.rows().size() == 0) {
      return withoutQuartiles(new double[0], 0, "");
    }

    Contrast contrast = estimator.contrast(sample, fit, changed);
    if (fit.posterior() != null && contrast instanceof OdContrast odContrast) {
      return fromPosterior(odContrast.over(fit.posterior()), fit, draws > 0);
    }
    if (!contrast.admits(fit.values())) {
      throw new IllegalArgumentException(
          "the fit's spatial coefficient is outside the range that the scenario's weights allow,"
              + " so the model gives no expected response");
    }
    return withNormalDraws(contrast, fit, draws, new Random(seed));
  }

  private static void requireUsable(Sample sample, Fit fit, Slice changed, int draws) {
    if (fit.coefficients().isEmpty()) {
      throw new IllegalArgumentException("the model has no coefficients to hold: " + fit.message());
    }
    long most = Math.min(MAX_HELD, MAX_DRAWN / fit.coefficients().size());
    if (draws < 0 || draws > most) {
      throw new IllegalArgumentException("draws is " + draws + "; give from 0 to " + most);
    }
    Rows before = sample.lastSlice().rows();
    Rows after = changed.rows();
    if (before.size() != after.size()
        || !IntStream.range(0, after.size())
            .allMatch(i -> before.label(i).equals(after.label(i)))) {
      throw new IllegalArgumentException(
          "the changed slice must have the rows of the sample's last slice, in the same order");
    }
  }

  private static Scenario fromPosterior(OdContrast.Table table, Fit fit, boolean withQuartiles) {
    List<double[]> draws = table.differences();
    int rows = draws.get(0).length;
    double[] mean = Vectors.combine(draws, Vectors.filled(draws.size(), 1.0 / draws.size()), rows);
    if (!Double.isFinite(Vectors.maxAbs(mean))) {
      throw new EstimationException("the scenario's expected responses are too large to compute");
    }
    String warning =
        fit.status() == Fit.Status.OK ? "" : "The model's fit is not ok. See the fit's message.";
    if (!withQuartiles) {
      return withoutQuartiles(mean, table.refusedShare(), warning);
    }
    double[][] quartiles = new double[3][rows];
    double[] values = new double[draws.size()];
    for (int i = 0; i < rows; i++) {
      int row = i;
      Arrays.setAll(values, d -> draws.get(d)[row]);
      setQuartiles(quartiles, row, values);
    }
    return new Scenario(
        mean, quartiles[0], quartiles[1], quartiles[2], table.refusedShare(), warning);
  }

  /** Sorts the values in place. */
  private static void setQuartiles(double[][] quartiles, int row, double[] values) {
    Interrupts.check();
    Arrays.sort(values);
    for (int q = 0; q < quartiles.length; q++) {
      quartiles[q][row] = SampleStatistics.quantile(values, (q + 1) / 4.0);
    }
  }

  private static Scenario withNormalDraws(Contrast contrast, Fit fit, int draws, Random random) {
    double[] values = fit.values();
    double[] estimate = contrast.at(values);
    if (draws == 0) {
      return withoutQuartiles(estimate, 0, "");
    }
    double[][] root = Fits.covarianceRoot(fit, IntStream.range(0, values.length).toArray());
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
    String warning =
        fit.status() == Fit.Status.OK
            ? ""
            : "The model's fit is not ok, and any coefficient without a standard error is held at"
                + " its estimate. See the fit's message.";
    if (estimate.length > MANY_DYADS && contrast instanceof OdContrast odContrast) {
      odContrast.interpolateOver(kept);
    }
    return fromDraws(contrast, estimate, kept, refused, warning);
  }

  private static Scenario withoutQuartiles(double[] estimate, double refusedShare, String message) {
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
