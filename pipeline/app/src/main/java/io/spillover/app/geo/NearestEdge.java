package io.spillover.app.geo;

import java.util.function.Consumer;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;

/**
 * A search for the edge that is nearest to a point along the great circle. Edges are as a map draws
 * them, straight in degrees. Of owners that are as near, the lowest wins.
 */
public final class NearestEdge {
  private static final double FIRST_RADIUS_KM = 2;

  /** Each keeps 2/3 of an edge, so that these leave 10⁻⁷ of it. */
  private static final int STEPS = 40;

  private final double longitude;
  private final double latitude;
  private final SphereVector point;
  private double best;
  private int owner = -1;

  private NearestEdge(double longitude, double latitude, double kilometres) {
    this.longitude = longitude;
    this.latitude = latitude;
    point = SphereVector.of(latitude, longitude);
    best = kilometres;
  }

  /**
   * The owner of the nearest edge within a distance, or −1. The radius grows until there is one.
   *
   * @param edges offers at least the edges that meet the search's {@link #box}
   */
  public static int find(
      double longitude, double latitude, double kilometres, Consumer<NearestEdge> edges) {
    double limit = Math.min(kilometres, Math.PI * SphereVector.EARTH_RADIUS_KM);
    for (double radius = FIRST_RADIUS_KM; ; radius *= 4) {
      NearestEdge search = new NearestEdge(longitude, latitude, Math.min(radius, limit));
      edges.accept(search);
      if (search.owner >= 0 || radius >= limit) {
        return search.owner;
      }
    }
  }

  /** A new box, in degrees, round all that may still be nearest. It may run on past 180°. */
  public Envelope box() {
    double angle = (best + SphereVector.TOLERANCE_KM) / SphereVector.EARTH_RADIUS_KM;
    double north = Math.toDegrees(angle);
    double east =
        Math.abs(latitude) + north >= 90
            ? 180
            : Math.toDegrees(
                StrictMath.asin(
                    Math.min(1, StrictMath.sin(angle) / StrictMath.cos(Math.toRadians(latitude)))));
    return new Envelope(longitude - east, longitude + east, latitude - north, latitude + north);
  }

  public void offer(int edgeOwner, LineSegment edge) {
    // No point of an edge is farther from its start than its length in degrees.
    double reach = Math.toRadians(edge.getLength()) * SphereVector.EARTH_RADIUS_KM;
    if (kilometres(edge, 0) - reach > best + SphereVector.TOLERANCE_KM) {
      return;
    }
    double from = 0;
    double to = 1;
    // Along an edge that goes far round the world the distance rises and falls more than once.
    if (Math.abs(edge.p1.x - edge.p0.x) > 90) {
      Coordinate middle = edge.midPoint();
      offer(edgeOwner, new LineSegment(edge.p0, middle));
      offer(edgeOwner, new LineSegment(middle, edge.p1));
      return;
    }
    for (int step = 0; step < STEPS; step++) {
      double third = (to - from) / 3;
      if (kilometres(edge, from + third) <= kilometres(edge, to - third)) {
        to -= third;
      } else {
        from += third;
      }
    }
    double km = Math.min(kilometres(edge, from), kilometres(edge, to));
    boolean tied = Math.abs(km - best) <= SphereVector.TOLERANCE_KM;
    if (tied ? owner < 0 || edgeOwner < owner : km < best) {
      owner = edgeOwner;
      best = Math.min(best, km);
    }
  }

  private double kilometres(LineSegment edge, double fraction) {
    Coordinate at = edge.pointAlong(fraction);
    return point.kilometresTo(SphereVector.of(at.y, at.x));
  }
}
