package io.spillover.app.geo;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.PolygonExtracter;

/**
 * The centre of a unit's area on the sphere. By Stokes' theorem, ∫ x dA over a ring is half the sum
 * over its edges of the edge's angle times the normal of its great circle.
 */
public final class Centroid {
  /** A square of about 6 cm, in radii². */
  private static final double NO_AREA = 1e-16;

  private Centroid() {}

  /** Without area, the mean of its points or vertices. Null if it has none, or they cancel out. */
  public static @Nullable SphereVector of(UnitShape shape) {
    SphereVector sum = SphereVector.ZERO;
    for (Polygon polygon : shape.polygons()) {
      // The loops of a ring that crosses itself would cancel each other.
      Polygon unwrapped = Antimeridian.unwrapped(polygon);
      for (Object valid :
          PolygonExtracter.getPolygons(
              unwrapped.isValid() ? unwrapped : GeometryFixer.fix(unwrapped))) {
        List<LinearRing> rings = Rings.of((Polygon) valid);
        for (int k = 0; k < rings.size(); k++) {
          sum = sum.plus(k == 0 ? 1 : -1, moment(rings.get(k)));
        }
      }
    }
    if (sum.length() < NO_AREA) {
      sum =
          sum(
              Stream.concat(
                      shape.points().stream(),
                      shape.polygons().stream()
                          .flatMap(polygon -> Stream.of(polygon.getCoordinates())))
                  .distinct()
                  .map(Centroid::vector)
                  .toList());
      if (sum.length() < 1e-9) {
        return null;
      }
    }
    return SphereVector.ZERO.plus(1 / sum.length(), sum);
  }

  /** Of the ring's smaller side, whichever way it winds. */
  private static SphereVector moment(LinearRing ring) {
    List<SphereVector> vertices = Stream.of(ring.getCoordinates()).map(Centroid::vector).toList();
    SphereVector moment = SphereVector.ZERO;
    for (int k = 1; k < vertices.size(); k++) {
      SphereVector from = vertices.get(k - 1);
      // a × (b − a) is a × b, without the cancellation.
      SphereVector normal = from.cross(vertices.get(k).plus(-1, from));
      if (normal.length() > 0) {
        moment = moment.plus(from.angleTo(vertices.get(k)) / normal.length() / 2, normal);
      }
    }
    return SphereVector.ZERO.plus(Math.signum(moment.dot(sum(vertices))), moment);
  }

  private static SphereVector sum(List<SphereVector> vectors) {
    return vectors.stream().reduce(SphereVector.ZERO, (a, b) -> a.plus(1, b));
  }

  private static SphereVector vector(Coordinate position) {
    return SphereVector.of(position.y, position.x);
  }
}
