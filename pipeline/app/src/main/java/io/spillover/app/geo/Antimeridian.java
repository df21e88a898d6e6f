package io.spillover.app.geo;

import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;

/** Unwraps polygons in degrees that step from 179° to −179°, which on a plane spans the world. */
final class Antimeridian {
  static final double TURN = 360;

  private Antimeridian() {}

  /** The polygon with longitudes that run on past 180°. */
  static Polygon unwrapped(Polygon polygon) {
    if (polygon.getEnvelopeInternal().getWidth() <= TURN / 2) {
      return polygon;
    }
    List<LinearRing> rings = Rings.of(polygon).stream().map(Antimeridian::unwrapped).toList();
    double middle = rings.get(0).getEnvelopeInternal().centre().x;
    return Rings.polygon(
        rings.stream()
            .map(
                ring -> {
                  double turns = Math.rint((middle - ring.getEnvelopeInternal().centre().x) / TURN);
                  return (LinearRing)
                      AffineTransformation.translationInstance(turns * TURN, 0).transform(ring);
                })
            .toList());
  }

  private static LinearRing unwrapped(LinearRing ring) {
    Coordinate[] vertices = ring.getCoordinates();
    CoordinateList path = new CoordinateList(new Coordinate[] {vertices[0]});
    double shift = 0;
    boolean spansTheWorld = false;
    for (int k = 1; k < vertices.length; k++) {
      double step = vertices[k].x - vertices[k - 1].x;
      spansTheWorld |= Math.abs(step) > TURN - 1e-3;
      shift -= Math.rint(step / TURN) * TURN;
      path.add(new Coordinate(vertices[k].x + shift, vertices[k].y), true);
    }
    if (shift == 0) {
      LinearRing unwrapped = Rings.ring(List.of(path.toCoordinateArray()));
      return unwrapped.getEnvelopeInternal().getWidth() < 1e-3 ? ring : unwrapped;
    }
    // The ring goes round a pole. Either it is drawn along the edge of the map, or it is closed
    // here.
    if (spansTheWorld && ring.isSimple()) {
      return ring;
    }
    double pole = Math.copySign(90, ring.getEnvelopeInternal().centre().y);
    path.add(new Coordinate(vertices[0].x + shift, pole), true);
    path.add(new Coordinate(vertices[0].x, pole), true);
    return Rings.ring(List.of(path.toCoordinateArray()));
  }
}
