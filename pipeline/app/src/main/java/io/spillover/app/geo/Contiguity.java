package io.spillover.app.geo;

import io.spillover.app.console.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.index.strtree.STRtree;

/** Queen and rook contiguity: two units are linked if any of their polygons meet. */
public final class Contiguity {
  private record Part(int unit, Polygon polygon, PolygonBoundary boundary) {}

  private final boolean corners;
  private final double snap;
  private final STRtree index = new STRtree();
  private final List<Part> parts = new ArrayList<>();
  private final List<SortedSet<Integer>> neighbours = new ArrayList<>();

  private Contiguity(List<UnitShape> units, boolean degrees, boolean corners, double snap) {
    this.corners = corners;
    this.snap = snap;
    for (UnitShape shape : units) {
      for (Polygon polygon : shape.polygons()) {
        Part part = part(neighbours.size(), degrees ? Antimeridian.unwrapped(polygon) : polygon);
        parts.add(part);
        index.insert(part.polygon().getEnvelopeInternal(), part);
      }
      neighbours.add(new TreeSet<>());
    }
    for (Part part : parts) {
      Terminal.checkInterrupt();
      near(part, 0).stream()
          .filter(other -> other.unit() > part.unit())
          .forEach(other -> compare(part, other));
      List<Part> acrossAntimeridian = degrees ? near(part, Antimeridian.TURN) : List.of();
      if (!acrossAntimeridian.isEmpty()) {
        Part moved =
            part(
                part.unit(),
                (Polygon)
                    AffineTransformation.translationInstance(Antimeridian.TURN, 0)
                        .transform(part.polygon()));
        acrossAntimeridian.forEach(other -> compare(moved, other));
      }
    }
  }

  /**
   * For each unit, the positions of its neighbours.
   *
   * @param degrees whether 180° meets −180°
   * @param corners whether one point of contact is enough (queen), or an edge is needed (rook)
   * @param snap the widest gap that counts as contact
   */
  public static List<int[]> neighbours(
      List<UnitShape> units, boolean degrees, boolean corners, double snap) {
    return new Contiguity(units, degrees, corners, snap)
        .neighbours.stream()
            .map(set -> set.stream().mapToInt(Integer::intValue).toArray())
            .toList();
  }

  private Part part(int unit, Polygon polygon) {
    return new Part(unit, polygon, new PolygonBoundary(polygon, snap));
  }

  private List<Part> near(Part part, double shift) {
    Envelope box = part.polygon().getEnvelopeInternal().copy();
    box.expandBy(snap);
    box.translate(shift, 0);
    List<Part> near = new ArrayList<>();
    index.query(box, other -> near.add((Part) other));
    return near;
  }

  private void compare(Part a, Part b) {
    PolygonBoundary.Contact least =
        corners ? PolygonBoundary.Contact.POINT : PolygonBoundary.Contact.EDGE;
    if (a.unit() != b.unit()
        && !neighbours.get(a.unit()).contains(b.unit())
        && a.boundary().contactWith(b.boundary()).compareTo(least) >= 0) {
      neighbours.get(a.unit()).add(b.unit());
      neighbours.get(b.unit()).add(a.unit());
    }
  }
}
