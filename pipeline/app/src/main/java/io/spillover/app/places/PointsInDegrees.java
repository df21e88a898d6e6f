package io.spillover.app.places;

import io.spillover.app.crs.Crs;
import io.spillover.app.crs.Transform;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** Turns the points of a series into degrees of WGS 84. It serves one thread. */
public final class PointsInDegrees {
  private final Crs crs;
  private final Transform transform;

  /**
   * Without a CRS, the points are in those degrees already.
   *
   * @throws IllegalArgumentException if the CRS is unknown; the message goes on from "the CRS"
   */
  public PointsInDegrees(@Nullable String crs) {
    this.crs = crs == null ? Crs.WGS84 : Crs.parse(crs);
    transform = this.crs.to(Crs.WGS84);
  }

  public Crs crs() {
    return crs;
  }

  /** Null if the numbers are no point. Longitudes may count up to 360°. */
  public @Nullable Coordinate of(double x, double y) {
    return crs.isProjected() || (x >= -180 && x <= 360 && Math.abs(y) <= 90)
        ? transform.apply(x, y)
        : null;
  }
}
