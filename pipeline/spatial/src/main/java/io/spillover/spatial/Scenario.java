package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What a change in the last slice does to each row's expected response, with the coefficients held.
 * The arrays have one value for each row of that slice.
 *
 * @param estimate changed minus baseline, at the fit's estimates; for a sampler, its posterior mean
 * @param p25 with {@code p50} and {@code p75}, its quartiles over draws of the coefficients; NaN if
 *     there are no draws
 * @param refusedShare of all draws made, those that put a spatial coefficient outside its range
 * @param message any caution about the quartiles, or why there are none despite draws
 */
public record Scenario(
    double[] estimate,
    double[] p25,
    double[] p50,
    double[] p75,
    double refusedShare,
    String message) {
  /** Drawn values held at once: 32 MiB. Rows are taken in as many passes as that needs. */
  private static final int MAX_HELD = 1 << 22;

  /** Drawn coefficients held at once: 256 MiB. */
  private static final long MAX_DRAWN = 1L << 25;

  /** With more rows, a solve for each draw is too slow, and draws of ρ lie close together. */
  private static final int MANY_DYADS = 3000;

  private static final int ATTEMPTS_PER_DRAW = 100;

  /**
   * Works out a scenario, with normal draws around the fit's estimates. A refused draw is replaced.
   * A sampler's scenario rests on the draws behind its predictions instead, whatever {@code seed}
   * is and however many {@code draws} above 0 are asked for.
   *
   * @param fit what the estimator returned for the sample
   * @param changed the sample's last slice with other values, or other weights, in the same rows
   * @param draws how many to keep; 0 for the estimate alone
   * @throws IllegalArgumentException if the fit has no usable coefficients or the rows differ
   */
  public static Scenario of(
      Estimator estimator, Sample sample, Fit fit, Slice changed, int draws, long seed) {
    requireUsable(sample, fit, changed, draws);
    if (changed.rows().size() == 0) {
      return withoutQuartiles(new double[0], 0, "");
    }
    try {
      Contrast contrast = estimator.contrast(sample, fit, changed);
      if (fit.posterior() != null && contrast instanceof FlowContrast flows) {
        return fromPosterior(flows.over(fit.posterior()), fit, draws > 0);
      }
      if (!contrast.admits(fit.values())) {
        throw new IllegalArgumentException(
            "the fit's spatial coefficient is outside the range that the scenario's weights allow,"
                + " so the model gives no expected response");
      }
      return withNormalDraws(contrast, fit, draws, new Random(seed));
    } catch (UnfitException unfit) {
      throw new IllegalArgumentException(unfit.getMessage(), unfit);
    }
  }

  /**
   * Means of {@code estimate} over sets of dyads; NaN for a set that is empty.
   *
   * @param asOrigin over the dyads that some chosen units send
   * @param asDestination over those that they receive
   * @param involved over those that they send or receive
   */
  public record Means(double asOrigin, double asDestination, double involved, double all) {}

  /** The means for the units that the scenario changed, given the rows of its slice. */
  public Means means(Rows rows, Set<String> units) {
    if (rows.size() != estimate.length) {
      throw new IllegalArgumentException(
          "the scenario has " + estimate.length + " rows, not " + rows.size());
    }
    IntPredicate sent = row -> units.contains(rows.units().get(rows.source(row)));
    IntPredicate received = row -> units.contains(rows.units().get(rows.target(row)));
    return new Means(mean(sent), mean(received), mean(sent.or(received)), mean(row -> true));
  }

  private double mean(IntPredicate rows) {
    return IntStream.range(0, estimate.length)
        .filter(rows)
        .mapToDouble(row -> estimate[row])
        .average()
        .orElse(Double.NaN);
  }

  private static Scenario fromPosterior(FlowContrast.Table table, Fit fit, boolean withQuartiles) {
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
      Interrupts.check();
      int row = i;
      Arrays.setAll(values, d -> draws.get(d)[row]);
      setQuartiles(quartiles, row, values);
    }
    return new Scenario(
        mean, quartiles[0], quartiles[1], quartiles[2], table.refusedShare(), caution);
  }

  /** Sorts the values in place. */
  private static void setQuartiles(double[][] quartiles, int row, double[] values) {
    Arrays.sort(values);
    for (int q = 0; q < quartiles.length; q++) {
      quartiles[q][row] = quantile(values, (q + 1) / 4.0);
    }
  }

  private static void requireUsable(Sample sample, Fit fit, Slice changed, int draws) {
    if (fit.coefficients().isEmpty()) {
      throw new IllegalArgumentException("the model has no coefficients to hold: " + fit.message());
    }
    long most = Math.min(MAX_HELD, MAX_DRAWN / fit.coefficients().size());
    if (draws < 0 || draws > most) {
      throw new IllegalArgumentException("draws is " + draws + "; give from 0 to " + most);
    }
    Rows before = sample.slices().get(sample.slices().size() - 1).rows();
    Rows after = changed.rows();
    if (before.size() != after.size()
        || !IntStream.range(0, after.size())
            .allMatch(i -> before.label(i).equals(after.label(i)))) {
      throw new IllegalArgumentException(
          "the changed slice must have the rows of the sample's last slice, in the same order");
    }
  }

  private static Scenario withNormalDraws(Contrast contrast, Fit fit, int draws, Random random) {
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

  private static Scenario withoutQuartiles(double[] estimate, double refusedShare, String message) {
    double[] none = Vectors.filled(estimate.length, Double.NaN);
    return new Scenario(estimate, none, none, none, refusedShare, message);
  }

  /** Quartiles over any draws of the coefficients, such as a sampler's. */
  static Scenario fromDraws(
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

  /** Linear between neighbouring order statistics, as R's default. */
  static double quantile(double[] sorted, double probability) {
    double position = probability * (sorted.length - 1);
    double below = sorted[(int) Math.floor(position)];
    double above = sorted[(int) Math.ceil(position)];
    double share = position - Math.floor(position);
    return below == above ? below : (1 - share) * below + share * above;
  }
}
