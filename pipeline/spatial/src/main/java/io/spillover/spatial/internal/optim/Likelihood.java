package io.spillover.spatial.internal.optim;

/** A log-likelihood that is a sum over rows, each concave in the row's linear index. */
public interface Likelihood {
  /**
   * Returns the log-likelihood less that of the saturated model: minus half the deviance.
   * Overwrites {@code score} and {@code weight} with each row's first derivative and minus its
   * second.
   */
  double evaluate(double[] index, double[] score, double[] weight);

  /** The expectation of a row's {@code weight}. */
  double expectedWeight(double index);

  /** The log-likelihood of the saturated model. */
  double saturated();

  /** The same distribution for other responses. */
  Likelihood of(double[] responses);
}
