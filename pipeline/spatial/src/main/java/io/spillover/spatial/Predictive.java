package io.spillover.spatial;

import io.spillover.spatial.internal.forecast.CountMixture;
import io.spillover.spatial.internal.forecast.EmpiricalDistribution;

/** The forecast distribution of a count Y. Immutable; an argument that is NaN gives NaN. */
public sealed interface Predictive permits CountMixture, EmpiricalDistribution {
  /**
   * Gives each value the same probability; one value makes a point forecast.
   *
   * @throws IllegalArgumentException if there is no value, or one is negative, infinite or NaN
   */
  static Predictive empirical(double... values) {
    return new EmpiricalDistribution(values);
  }

  /**
   * The Poisson distribution; a mean of 0 makes the point forecast 0.
   *
   * @throws IllegalArgumentException if the mean is negative, infinite or NaN
   */
  static Predictive poisson(double mean) {
    return CountMixture.poisson(mean);
  }

  /** The expected count. */
  double mean();

  /**
   * The smallest whole count k with P(Y ≤ k) ≥ p; infinite if there is none.
   *
   * @throws IllegalArgumentException if p is outside [0, 1]
   */
  double quantile(double p);

  /** P(Y ≥ count), with its relative accuracy kept in the far tail. */
  double atLeast(double count);

  /** The continuous ranked probability score ∫ (P(Y ≤ x) − [observed ≤ x])² dx. */
  double crps(double observed);

  /**
   * Minus the natural logarithm of P(Y = observed); infinite where that is 0. A fitted forecast
   * scores the nearest whole count.
   */
  double logScore(double observed);
}
