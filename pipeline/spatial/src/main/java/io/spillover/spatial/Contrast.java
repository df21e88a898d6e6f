package io.spillover.spatial;

/**
 * Changed minus baseline expected response in a sample's last slice, as a function of the
 * coefficients, which are in the order of the fit. It serves one {@link Scenario}, on one thread.
 */
public interface Contrast {
  /** Whether the model exists at these coefficients. */
  boolean admits(double[] coefficients);

  /** The differences in all rows, by the most exact means. */
  double[] at(double[] coefficients);

  /** Those in rows {@code from} up to {@code to}, by means that suit thousands of calls. */
  double[] at(double[] coefficients, int from, int to);
}
