package io.spillover.spatial.internal.weights;

import java.util.function.DoubleSupplier;

/**
 * The open interval around 0 in which a spatial coefficient keeps I − ρW invertible. Both ends are
 * infinite if every eigenvalue of W is 0.
 *
 * <p>For asymmetric weights the lower end is costly, so it is sought only when a value below {@code
 * innerLower} is asked about.
 *
 * @param innerLower the lower end, or a bound between it and 0
 */
public record ParameterSpace(double innerLower, double upper, DoubleSupplier lowerEnd) {
  public static final ParameterSpace ALL =
      new ParameterSpace(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /**
   * A search keeps this relative distance from each end, since the ends are known only to that
   * accuracy.
   */
  private static final double MARGIN = 1e-6;

  ParameterSpace(double lower, double upper) {
    this(lower, upper, () -> lower);
  }

  public double lower() {
    return lowerEnd.getAsDouble();
  }

  boolean bounded() {
    return Double.isFinite(upper);
  }

  ParameterSpace intersect(ParameterSpace other) {
    return new ParameterSpace(
        Math.max(innerLower, other.innerLower),
        Math.min(upper, other.upper),
        () -> Math.max(lower(), other.lower()));
  }

  /** The same upper end, and no lower one. */
  public ParameterSpace unboundedBelow() {
    return new ParameterSpace(Double.NEGATIVE_INFINITY, upper);
  }

  boolean contains(double rho) {
    return rho < upper && (rho > innerLower || rho > lower());
  }

  /** The nearest value that may be evaluated. */
  public double clamp(double rho) {
    return rho < innerLower * (1 - MARGIN)
        ? Math.max(lower() * (1 - MARGIN), rho)
        : Math.min(upper * (1 - MARGIN), rho);
  }

  public boolean admits(double rho) {
    return clamp(rho) == rho;
  }

  /** Whether an estimate is at an end or beyond it. */
  public boolean atBoundary(double rho) {
    return !admits(rho * (1 + MARGIN));
  }

  public String describe() {
    return "(" + (float) lower() + ", " + (float) upper + ")";
  }
}
