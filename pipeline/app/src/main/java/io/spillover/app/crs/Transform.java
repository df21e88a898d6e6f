package io.spillover.app.crs;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.proj4j.BasicCoordinateTransform;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.ProjCoordinate;

/** Takes points from one {@link Crs} to another. It serves one thread. */
public final class Transform {
  /** A point that does not come back to within this is outside the projection's domain. */
  private static final double ROUND_TRIP_METRES = 20;

  private static final double METRES_IN_A_DEGREE = 111_195;

  private final boolean fromDegrees;
  private final double metresPerUnit;
  private final @Nullable CoordinateTransform there;
  private final @Nullable CoordinateTransform back;

  Transform(Crs source, Crs target) {
    boolean same = source.parameters().equals(target.parameters());
    fromDegrees = !source.isProjected();
    metresPerUnit = fromDegrees ? METRES_IN_A_DEGREE : source.metresPerUnit();
    there = same ? null : new BasicCoordinateTransform(source.system(), target.system());
    back =
        same || (fromDegrees && !target.isProjected())
            ? null
            : new BasicCoordinateTransform(target.system(), source.system());
  }

  public boolean isIdentity() {
    return there == null;
  }

  /** Null if the point has no image, as when it lies far outside a projection's zone. */
  public @Nullable Coordinate apply(double x, double y) {
    if (there == null) {
      return new Coordinate(x, y);
    }
    try {
      // A shift of datum fails past the poles, where rounding takes many maps.
      ProjCoordinate point =
          fromDegrees
              ? new ProjCoordinate(Math.IEEEremainder(x, 360), Math.max(-90, Math.min(90, y)))
              : new ProjCoordinate(x, y);
      ProjCoordinate image = there.transform(point, new ProjCoordinate());
      return Double.isFinite(image.x + image.y) && returns(image, point)
          ? new Coordinate(image.x, image.y)
          : null;
    } catch (RuntimeException e) {
      // proj4j throws several kinds for a point outside a projection's domain.
      return null;
    }
  }

  private boolean returns(ProjCoordinate image, ProjCoordinate point) {
    if (back == null) {
      return true;
    }
    ProjCoordinate again = back.transform(image, new ProjCoordinate());
    double east = again.x - point.x;
    if (fromDegrees) {
      east = Math.IEEEremainder(east, 360) * Math.cos(Math.toRadians(point.y));
    }
    return Math.hypot(east, again.y - point.y) * metresPerUnit <= ROUND_TRIP_METRES;
  }
}
