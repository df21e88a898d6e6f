package io.spillover.app.weights;

/**
 * A vector from the Earth's centre; of length 1, a place. StrictMath gives every machine the same
 * distances.
 */
record Direction(double x, double y, double z) {
  /** The mean radius of the WGS 84 ellipsoid, in km. */
  static final double RADIUS = 6371.0088;

  /** A millimetre: far more than rounding, and far less than the precision of any coordinates. */
  static final double SAME = 1e-6;

  static final Direction NONE = new Direction(0, 0, 0);

  static Direction of(double latitude, double longitude) {
    double north = Math.toRadians(latitude);
    double east = Math.toRadians(longitude);
    return new Direction(
        StrictMath.cos(north) * StrictMath.cos(east),
        StrictMath.cos(north) * StrictMath.sin(east),
        StrictMath.sin(north));
  }

  /** The straight line, in radii, under an arc of so many km. */
  static double chord(double km) {
    return km >= Math.PI * RADIUS ? Double.POSITIVE_INFINITY : 2 * StrictMath.sin(km / RADIUS / 2);
  }

  /** Along the great circle. Unlike the haversine, this form is accurate at the antipodes too. */
  double kilometresTo(Direction other) {
    double km = RADIUS * angleTo(other);
    return km < SAME ? 0 : km;
  }

  double angleTo(Direction other) {
    return 2 * StrictMath.atan2(plus(-1, other).length(), plus(1, other).length());
  }

  Direction plus(double factor, Direction other) {
    return new Direction(x + factor * other.x, y + factor * other.y, z + factor * other.z);
  }

  Direction cross(Direction other) {
    return new Direction(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  double dot(Direction other) {
    return x * other.x + y * other.y + z * other.z;
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  double along(int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }
}
