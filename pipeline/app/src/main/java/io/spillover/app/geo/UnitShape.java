package io.spillover.app.geo;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Polygon;

/**
 * The polygons and points of a feature of a map, or of all the features of one unit. Its rings are
 * closed, but may be invalid in any other way.
 */
public record UnitShape(List<Polygon> polygons, List<Coordinate> points) {
  public static final UnitShape EMPTY = new UnitShape(List.of(), List.of());

  /** Rounding takes many maps a little past the poles and the antimeridian. */
  private static final Envelope DEGREES = new Envelope(-180.01, 360.01, -90.01, 90.01);

  /** All the parts of some shapes; nothing is dissolved. */
  public static UnitShape of(List<UnitShape> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    List<Polygon> polygons = new ArrayList<>();
    List<Coordinate> points = new ArrayList<>();
    for (UnitShape part : parts) {
      polygons.addAll(part.polygons());
      points.addAll(part.points());
    }
    return new UnitShape(polygons, points);
  }

  public boolean isEmpty() {
    return polygons.isEmpty() && points.isEmpty();
  }

  public Envelope envelope() {
    Envelope box = new Envelope();
    polygons.forEach(polygon -> box.expandToInclude(polygon.getEnvelopeInternal()));
    points.forEach(box::expandToInclude);
    return box;
  }

  /** Whether its coordinates could be longitudes and latitudes. */
  public boolean inDegrees() {
    return isEmpty() || DEGREES.covers(envelope());
  }

  /** The same shape in degrees, with no edge that jumps across the antimeridian. */
  public UnitShape unwrapped() {
    return new UnitShape(polygons.stream().map(Antimeridian::unwrapped).toList(), points);
  }
}
