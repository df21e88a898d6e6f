package io.spillover.spatial;

import io.spillover.spatial.internal.simulation.ScenarioDraws;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What a change in the last slice does to each row's expected response, with the coefficients held
 * fixed. The arrays have one value for each row of that slice.
 *
 * @param estimate changed minus baseline, at the fit's estimates; for a sampler, its posterior mean
 * @param p25 with {@code p50} and {@code p75}, its quartiles over draws of the coefficients; NaN if
 *     there are no draws
 * @param refusedShare of all draws made, those that put a spatial coefficient outside its range
 * @param message any warning about the quartiles, or why there are none despite draws
 */
public record Scenario(
    double[] estimate,
    double[] p25,
    double[] p50,
    double[] p75,
    double refusedShare,
    String message) {

  /**
   * Computes a scenario, with normal draws around the fit's estimates. A draw outside the parameter
   * space is replaced. A sampler's scenario rests on the draws behind its predictions instead,
   * whatever {@code seed} is and however many {@code draws} above 0 are asked for.
   *
   * @param estimator the estimator that made the fit
   * @param sample the baseline
   * @param fit what the estimator returned for the sample
   * @param changed the sample's last slice with other values, or other weights, in the same rows
   * @param draws how many to keep; 0 for the estimate alone
   * @param seed the seed of the draws
   * @throws IllegalArgumentException if the fit has no usable coefficients or the rows differ
   * @throws UnsupportedOperationException if the estimator has no scenarios
   */
  public static Scenario of(
      Estimator estimator, Sample sample, Fit fit, Slice changed, int draws, long seed) {
    return EstimationException.asIllegalArgument(
        () -> ScenarioDraws.run(estimator, sample, fit, changed, draws, seed));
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
}
