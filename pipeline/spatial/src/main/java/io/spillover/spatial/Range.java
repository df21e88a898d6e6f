package io.spillover.spatial;

/**
 * The open interval around 0 in which a spatial coefficient keeps I − ρW invertible. Both ends are
 * infinite if every eigenvalue of W is 0.
 */
record Range(double lower, double upper) {
  static final Range ALL = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** A search stays this share of an end away from it: the ends are known only so well. */
  private static final double MARGIN = 1e-6;

  boolean bounded() {
    return Double.isFinite(upper);
  }

  Range intersect(Range other) {
    return new Range(Math.max(lower, other.lower), Math.min(upper, other.upper));
  }

  /** The nearest value that may be evaluated. */
  double clamp(double rho) {
    return Math.max(lower * (1 - MARGIN), Math.min(upper * (1 - MARGIN), rho));
  }

  boolean admits(double rho) {
    return clamp(rho) == rho;
  }

  /** Whether an estimate is at an end or beyond it. */
  boolean atEdge(double rho) {
    return !admits(rho * (1 + MARGIN));
  }

  String describe() {
    return "(" + (float) lower + ", " + (float) upper + ")";
  }
}
