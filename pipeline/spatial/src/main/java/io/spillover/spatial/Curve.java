package io.spillover.spatial;

/** A function's value and first two derivatives at a point. */
record Curve(double value, double slope, double curvature) {
  static final Curve ZERO = new Curve(0, 0, 0);

  Curve plus(double factor, Curve other) {
    return new Curve(
        value + factor * other.value,
        slope + factor * other.slope,
        curvature + factor * other.curvature);
  }
}
