package io.spillover.spatial;

import io.spillover.spatial.internal.forecast.ProbabilityScores;

/**
 * Scores of probability forecasts. An outcome above 0 is an event, and a pair with a NaN is left
 * out. Arrays of unequal length, or a probability outside [0, 1], are an {@link
 * IllegalArgumentException}.
 */
public final class RiskScores {
  private RiskScores() {}

  /** The mean squared distance between probability and event (1 or 0); NaN without pairs. */
  public static double brier(double[] probabilities, double[] outcomes) {
    return ProbabilityScores.brier(probabilities, outcomes);
  }

  /**
   * The mean, over events, of the share of events among the rows with at least that event's
   * probability. Tied rows thus count together, in any order. NaN without events.
   */
  public static double averagePrecision(double[] probabilities, double[] outcomes) {
    return ProbabilityScores.averagePrecision(probabilities, outcomes);
  }
}
