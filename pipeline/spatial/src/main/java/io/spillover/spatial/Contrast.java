package io.spillover.spatial;

/**
 * Changed minus baseline expected response in a sample's last slice, as a function of the
 * coefficients, which are in the order of the fit. An instance belongs to one {@link Scenario} and
 * is not thread-safe.
 */
public interface Contrast {
  /** Whether these coefficients are in the model's parameter space. */
  boolean admits(double[] coefficients);

  /** The differences in all rows, computed as exactly as possible. */
  double[] at(double[] coefficients);

  /**
   * The differences in rows {@code from} up to {@code to}. They may be interpolated, since this is
   * called for every draw.
   */
  double[] at(double[] coefficients, int from, int to);
}
