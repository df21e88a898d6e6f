package io.spillover.app.geo;

import io.spillover.app.crs.Crs;
import io.spillover.app.crs.Transform;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LinearRing;

/** Turns shapes into degrees of WGS 84. It serves one thread. */
public final class Reprojection {
  /** An edge is straight in its own CRS. Pieces of this length stray from it by about a metre. */
  private static final double PIECE_METRES = 5000;

  private static final int MAX_PIECES = 200;

  private final Transform transform;
  private final double piece;

  public Reprojection(Crs from) {
    transform = from.to(Crs.WGS84);
    piece = from.isProjected() ? PIECE_METRES / from.metresPerUnit() : Double.POSITIVE_INFINITY;
  }

  /**
   * The shape in degrees.
   *
   * @throws IllegalArgumentException if a vertex is no point of the Earth; the message is the
   *     vertex
   */
  public UnitShape inDegrees(UnitShape shape) {
    return transform.isIdentity()
        ? shape
        : new UnitShape(
            shape.polygons().stream()
                .map(
                    polygon ->
                        Rings.polygon(Rings.vertices(polygon).stream().map(this::ring).toList()))
                .toList(),
            shape.points().stream().map(point -> vertex(point.x, point.y)).toList());
  }

  private LinearRing ring(double[] xy) {
    List<Coordinate> vertices = new ArrayList<>();
    for (int k = 0; k + 2 < xy.length; k += 2) {
      double east = xy[k + 2] - xy[k];
      double north = xy[k + 3] - xy[k + 1];
      int pieces = (int) Math.min(MAX_PIECES, Math.hypot(east, north) / piece + 1);
      for (int step = 0; step < pieces; step++) {
        vertices.add(vertex(xy[k] + east * step / pieces, xy[k + 1] + north * step / pieces));
      }
    }
    return Rings.ring(vertices);
  }

  private Coordinate vertex(double x, double y) {
    Coordinate degrees = transform.apply(x, y);
    if (degrees == null) {
      throw new IllegalArgumentException("[" + x + ", " + y + "]");
    }
    return degrees;
  }
}
