package io.spillover.app.geo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;

/**
 * A polygon's edges, and how they meet another's. Vertices are measured against edges, so the two
 * need share no vertex; and no overlay is computed, so neither need be valid.
 */
final class PolygonBoundary {
  /** Where corners meet within the snap, their edges are near each other for up to twice that. */
  private static final double SNAPS_IN_AN_EDGE = 4;

  /** In rising order. Polygons that overlap share an edge. */
  enum Contact {
    NONE,
    POINT,
    EDGE
  }

  /** Part of a ring, as distances along it. */
  private record Interval(double from, double to) {
    boolean isEdge(double snap) {
      return to - from > SNAPS_IN_AN_EDGE * snap;
    }
  }

  private final EdgeIndex edges;
  private final double snap;

  PolygonBoundary(Polygon polygon, double snap) {
    this.snap = snap;
    edges = new EdgeIndex(polygon);
  }

  Contact contactWith(PolygonBoundary other) {
    if (edges.polygon().getNumPoints() > other.edges.polygon().getNumPoints()) {
      return other.contactWith(this);
    }
    Envelope reach = widened(other.edges.envelope());
    Contact contact = Contact.NONE;
    for (double[] ring : Rings.vertices(edges.polygon())) {
      List<Interval> shared = new ArrayList<>();
      double along = 0;
      for (int k = 0; k + 2 < ring.length; k += 2) {
        LineSegment edge = EdgeIndex.edge(ring, k);
        if (EdgeIndex.meets(reach, ring, k)) {
          for (LineSegment near : other.edgesNear(new Envelope(edge.p0, edge.p1))) {
            Interval interval = shared(edge, near, along);
            if (interval == null ? edge.distance(near) == 0 : interval.isEdge(snap)) {
              return Contact.EDGE;
            }
            if (interval != null) {
              shared.add(interval);
              contact = Contact.POINT;
            }
          }
        }
        along += edge.getLength();
      }
      if (longest(shared) > SNAPS_IN_AN_EDGE * snap) {
        return Contact.EDGE;
      }
    }
    return hasVertexInside(other) || other.hasVertexInside(this) ? Contact.EDGE : contact;
  }

  /**
   * The part of an edge between those of the four ends that lie on both edges; null if none does.
   */
  private @Nullable Interval shared(LineSegment edge, LineSegment other, double start) {
    double from = Double.POSITIVE_INFINITY;
    double to = Double.NEGATIVE_INFINITY;
    for (Coordinate end : new Coordinate[] {edge.p0, edge.p1, other.p0, other.p1}) {
      if (edge.distance(end) <= snap && other.distance(end) <= snap) {
        double at = start + edge.p0.distance(edge.closestPoint(end));
        from = Math.min(from, at);
        to = Math.max(to, at);
      }
    }
    return from <= to ? new Interval(from, to) : null;
  }

  private double longest(List<Interval> intervals) {
    intervals.sort(Comparator.comparingDouble(Interval::from));
    double longest = 0;
    double from = 0;
    double to = Double.NEGATIVE_INFINITY;
    for (Interval interval : intervals) {
      from = interval.from() > to + snap ? interval.from() : from;
      to = Math.max(to, interval.to());
      longest = Math.max(longest, to - from);
    }
    return longest;
  }

  /** Whether a vertex lies deeper in the other than the snap, as in an enclave without a hole. */
  private boolean hasVertexInside(PolygonBoundary other) {
    Envelope box = other.edges.envelope();
    return edgesNear(box).stream()
        .map(edge -> edge.p0)
        .anyMatch(
            vertex ->
                box.covers(vertex)
                    && other.edgesNear(new Envelope(vertex)).stream()
                        .allMatch(edge -> edge.distance(vertex) > snap)
                    && other.edges.locate(vertex.x, vertex.y) == Location.INTERIOR);
  }

  private List<LineSegment> edgesNear(Envelope box) {
    return edges.edgesNear(widened(box));
  }

  private Envelope widened(Envelope box) {
    Envelope wider = box.copy();
    wider.expandBy(snap);
    return wider;
  }
}
