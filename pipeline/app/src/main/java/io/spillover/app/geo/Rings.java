package io.spillover.app.geo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.impl.PackedCoordinateSequence;
import org.locationtech.jts.geom.impl.PackedCoordinateSequenceFactory;

/** Rings whose vertices are one array of x and y in turn, which takes 16 bytes for each. */
public final class Rings {
  private static final GeometryFactory FACTORY =
      new GeometryFactory(PackedCoordinateSequenceFactory.DOUBLE_FACTORY);

  private Rings() {}

  /**
   * Drops repeated vertices and closes the ring, also one that simplifying has cut down to a line
   * or a point. It needs a vertex, and takes over the array.
   */
  public static LinearRing ring(double[] xy) {
    int length = 2;
    for (int k = 2; k < xy.length; k += 2) {
      if (xy[k] != xy[length - 2] || xy[k + 1] != xy[length - 1]) {
        xy[length++] = xy[k];
        xy[length++] = xy[k + 1];
      }
    }
    boolean closed = xy[0] == xy[length - 2] && xy[1] == xy[length - 1];
    int whole = Math.max(8, closed ? length : length + 2);
    double[] ring = whole == xy.length ? xy : Arrays.copyOf(xy, whole);
    for (int k = length; k < whole; k++) {
      ring[k] = ring[k % 2];
    }
    return FACTORY.createLinearRing(new PackedCoordinateSequence.Double(ring, 2, 0));
  }

  static LinearRing ring(List<Coordinate> vertices) {
    double[] xy = new double[2 * vertices.size()];
    for (int k = 0; k < vertices.size(); k++) {
      xy[2 * k] = vertices.get(k).x;
      xy[2 * k + 1] = vertices.get(k).y;
    }
    return ring(xy);
  }

  /** The first ring is the shell. */
  public static Polygon polygon(List<LinearRing> rings) {
    return FACTORY.createPolygon(rings.get(0), rings.stream().skip(1).toArray(LinearRing[]::new));
  }

  /** The shell, then the holes. */
  public static List<LinearRing> of(Polygon polygon) {
    List<LinearRing> rings = new ArrayList<>(List.of(polygon.getExteriorRing()));
    for (int k = 0; k < polygon.getNumInteriorRing(); k++) {
      rings.add(polygon.getInteriorRingN(k));
    }
    return rings;
  }

  /** A ring's vertices, which must not be changed. */
  public static double[] vertices(LinearRing ring) {
    return ring.getCoordinateSequence() instanceof PackedCoordinateSequence.Double packed
            && packed.getDimension() == 2
        ? packed.getRawCoordinates()
        : new PackedCoordinateSequence.Double(ring.getCoordinates(), 2, 0).getRawCoordinates();
  }

  /** The vertices of each of a polygon's rings. */
  public static List<double[]> vertices(Polygon polygon) {
    return of(polygon).stream().map(Rings::vertices).toList();
  }
}
