package io.spillover.spatial;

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
  /** Drawn coefficients held at once: 256 MiB. */
  private static final long MAX_DRAWN = 1L << 25;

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
      return ScenarioDraws.withoutQuartiles(new double[0], 0, "");
    }
    try {
      Contrast contrast = estimator.contrast(sample, fit, changed);
      if (fit.posterior() != null && contrast instanceof FlowContrast flows) {
        return ScenarioDraws.fromPosterior(flows.over(fit.posterior()), fit, draws > 0);
      }
      if (!contrast.admits(fit.values())) {
        throw new IllegalArgumentException(
            "the fit's spatial coefficient is outside the range that the scenario's weights allow,"
                + " so the model gives no expected response");
      }
      return ScenarioDraws.withNormalDraws(contrast, fit, draws, new Random(seed));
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

  private static void requireUsable(Sample sample, Fit fit, Slice changed, int draws) {
    if (fit.coefficients().isEmpty()) {
      throw new IllegalArgumentException("the model has no coefficients to hold: " + fit.message());
    }
    long most = Math.min(ScenarioDraws.MAX_HELD, MAX_DRAWN / fit.coefficients().size());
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
}
