package io.spillover.spatial.internal.weights;

/**
 * The open interval around 0 in which a spatial coefficient keeps I − ρW invertible. Both ends are
 * infinite if every eigenvalue of W is 0.
 */
public record ParameterSpace(double lower, double upper) {
  public static final ParameterSpace ALL =
      new ParameterSpace(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /**
   * A search keeps this relative distance from each end, since the ends are known only to that
   * accuracy.
   */
  private static final double MARGIN = 1e-6;

  boolean bounded() {
    return Double.isFinite(upper);
  }

  ParameterSpace intersect(ParameterSpace other) {
    return new ParameterSpace(Math.max(lower, other.lower), Math.min(upper, other.upper));
  }

  /** The nearest value that may be evaluated. */
  public double clamp(double rho) {
    return Math.max(lower * (1 - MARGIN), Math.min(upper * (1 - MARGIN), rho));
  }

  public boolean admits(double rho) {
    return clamp(rho) == rho;
  }

  /** Whether an estimate is at an end or beyond it. */
  public boolean atBoundary(double rho) {
    return !admits(rho * (1 + MARGIN));
  }

  public String describe() {
    return "(" + (float) lower + ", " + (float) upper + ")";
  }
}
