package io.spillover.app.geo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.hprtree.HPRtree;

/** Finds the shapes at or near a point. A shape is known by its position in the list. */
public final class ShapeIndex {
  private static final int[] NOTHING = {};

  private record Part(int shape, EdgeIndex edges) {}

  private final HPRtree tree = new HPRtree();

  /** The shifts of x under which a point is the same: whole turns in degrees, else none. */
  private final double[] turns;

  public ShapeIndex(List<UnitShape> shapes, boolean degrees) {
    for (int shape = 0; shape < shapes.size(); shape++) {
      UnitShape drawn = degrees ? shapes.get(shape).unwrapped() : shapes.get(shape);
      List<Polygon> parts = new ArrayList<>(drawn.polygons());
      for (Coordinate point : drawn.points()) {
        parts.add(Rings.polygon(List.of(Rings.ring(List.of(point)))));
      }
      for (Polygon part : parts) {
        tree.insert(part.getEnvelopeInternal(), new Part(shape, new EdgeIndex(part)));
      }
    }
    tree.build();
    turns = degrees ? new double[] {0, -Antimeridian.TURN, Antimeridian.TURN} : new double[] {0};
  }

  /** The shapes that hold a point, with their edges, in ascending order. */
  public int[] covering(double x, double y) {
    int[] found = NOTHING;
    for (double turn : turns) {
      for (Part part : parts(new Envelope(x + turn, x + turn, y, y))) {
        if (Arrays.binarySearch(found, part.shape()) < 0
            && part.edges().locate(x + turn, y) != Location.EXTERIOR) {
          found = Arrays.copyOf(found, found.length + 1);
          found[found.length - 1] = part.shape();
          Arrays.sort(found);
        }
      }
    }
    return found;
  }

  /** Whether a point is in a shape and not on its edge. */
  public boolean isInside(int shape, double x, double y) {
    for (double turn : turns) {
      for (Part part : parts(new Envelope(x + turn, x + turn, y, y))) {
        if (part.shape() == shape && part.edges().locate(x + turn, y) == Location.INTERIOR) {
          return true;
        }
      }
    }
    return false;
  }

  /** The shape whose edge is nearest, up to a distance; else −1. The shapes must be in degrees. */
  public int nearest(double longitude, double latitude, double kilometres) {
    return NearestEdge.find(longitude, latitude, kilometres, this::offerEdges);
  }

  private void offerEdges(NearestEdge search) {
    for (double turn : turns) {
      Envelope box = search.box();
      box.translate(turn, 0);
      for (Part part : parts(box)) {
        part.edges().edgesNear(box).forEach(edge -> search.offer(part.shape(), edge));
      }
    }
  }

  private List<Part> parts(Envelope box) {
    List<Part> parts = new ArrayList<>(2);
    tree.query(box, part -> parts.add((Part) part));
    return parts;
  }
}
