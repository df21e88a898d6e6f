package io.spillover.app.geo;

/**
 * A vector from the Earth's centre; one of length 1 is a point on the sphere. StrictMath gives
 * every machine the same distances.
 */
public record SphereVector(double x, double y, double z) {
  /** The mean radius of the WGS 84 ellipsoid, in km. */
  static final double EARTH_RADIUS_KM = 6371.0088;

  /** A millimetre: far more than rounding, and far less than the precision of any coordinates. */
  public static final double TOLERANCE_KM = 1e-6;

  static final SphereVector ZERO = new SphereVector(0, 0, 0);

  public static SphereVector of(double latitude, double longitude) {
    double north = Math.toRadians(latitude);
    double east = Math.toRadians(longitude);
    return new SphereVector(
        StrictMath.cos(north) * StrictMath.cos(east),
        StrictMath.cos(north) * StrictMath.sin(east),
        StrictMath.sin(north));
  }

  /** The straight line, in radii, under an arc of so many km. */
  public static double chord(double km) {
    return km >= Math.PI * EARTH_RADIUS_KM
        ? Double.POSITIVE_INFINITY
        : 2 * StrictMath.sin(km / EARTH_RADIUS_KM / 2);
  }

  /** Along the great circle. Unlike the haversine, this form is accurate at the antipodes too. */
  public double kilometresTo(SphereVector other) {
    double km = EARTH_RADIUS_KM * angleTo(other);
    return km < TOLERANCE_KM ? 0 : km;
  }

  public double latitude() {
    return Math.toDegrees(StrictMath.atan2(z, StrictMath.hypot(x, y)));
  }

  public double longitude() {
    return Math.toDegrees(StrictMath.atan2(y, x));
  }

  double angleTo(SphereVector other) {
    return 2 * StrictMath.atan2(plus(-1, other).length(), plus(1, other).length());
  }

  SphereVector plus(double factor, SphereVector other) {
    return new SphereVector(x + factor * other.x, y + factor * other.y, z + factor * other.z);
  }

  SphereVector cross(SphereVector other) {
    return new SphereVector(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  double dot(SphereVector other) {
    return x * other.x + y * other.y + z * other.z;
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  double coordinate(int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }
}
