package io.spillover.spatial.internal.interpolation;

/** A function's value and first two derivatives at a point. */
public record ValueAndDerivatives(double value, double slope, double curvature) {
  public static final ValueAndDerivatives ZERO = new ValueAndDerivatives(0, 0, 0);

  public ValueAndDerivatives plus(double factor, ValueAndDerivatives other) {
    return new ValueAndDerivatives(
        value + factor * other.value,
        slope + factor * other.slope,
        curvature + factor * other.curvature);
  }
}
