package io.spillover.app.weights;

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
final class Centroid {
  /** A square of about 6 cm, in radii². */
  private static final double NO_AREA = 1e-16;

  private Centroid() {}

  /** Without area, the mean of its points or vertices. Null if it has none, or they cancel out. */
  static @Nullable Direction of(Territory territory) {
    Direction sum = Direction.NONE;
    for (Polygon polygon : territory.polygons()) {
      // The loops of a ring that crosses itself would cancel each other.
      Polygon unwrapped = Antimeridian.unwrapped(polygon);
      for (Object valid :
          PolygonExtracter.getPolygons(
              unwrapped.isValid() ? unwrapped : GeometryFixer.fix(unwrapped))) {
        List<LinearRing> rings = Territory.rings((Polygon) valid);
        for (int k = 0; k < rings.size(); k++) {
          sum = sum.plus(k == 0 ? 1 : -1, moment(rings.get(k)));
        }
      }
    }
    if (sum.length() < NO_AREA) {
      sum =
          sum(
              Stream.concat(
                      territory.points().stream(),
                      territory.polygons().stream()
                          .flatMap(polygon -> Stream.of(polygon.getCoordinates())))
                  .distinct()
                  .map(Centroid::place)
                  .toList());
      if (sum.length() < 1e-9) {
        return null;
      }
    }
    return Direction.NONE.plus(1 / sum.length(), sum);
  }

  /** Of the ring's smaller side, whichever way it winds. */
  private static Direction moment(LinearRing ring) {
    List<Direction> vertices = Stream.of(ring.getCoordinates()).map(Centroid::place).toList();
    Direction moment = Direction.NONE;
    for (int k = 1; k < vertices.size(); k++) {
      Direction from = vertices.get(k - 1);
      // a × (b − a) is a × b, without the cancellation.
      Direction normal = from.cross(vertices.get(k).plus(-1, from));
      if (normal.length() > 0) {
        moment = moment.plus(from.angleTo(vertices.get(k)) / normal.length() / 2, normal);
      }
    }
    return Direction.NONE.plus(Math.signum(moment.dot(sum(vertices))), moment);
  }

  private static Direction sum(List<Direction> places) {
    return places.stream().reduce(Direction.NONE, (a, b) -> a.plus(1, b));
  }

  private static Direction place(Coordinate position) {
    return Direction.of(position.y, position.x);
  }
}
