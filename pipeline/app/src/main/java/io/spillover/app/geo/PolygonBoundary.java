package io.spillover.app.geo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.ItemVisitor;
import org.locationtech.jts.index.hprtree.HPRtree;

/**
 * A polygon's edges, and how they meet another's. Vertices are measured against edges, so the two
 * need share no vertex; and no overlay is computed, so neither need be valid.
 */
final class PolygonBoundary {
  /** Where corners meet within the snap, their edges are near each other for up to twice that. */
  private static final double SNAPS_IN_AN_EDGE = 4;

  private static final int MAX_UNINDEXED_EDGES = 32;

  /** In rising order. Polygons that overlap share an edge. */
  enum Contact {
    NONE,
    POINT,
    EDGE
  }

  /** Part of a ring, as distances along it. */
  private record Interval(double from, double to) {}

  private final Polygon polygon;
  private final double snap;
  private final List<List<LineSegment>> rings = new ArrayList<>();
  private final List<LineSegment> edges = new ArrayList<>();
  private final @Nullable HPRtree index;
  private final IndexedPointInAreaLocator inside;

  PolygonBoundary(Polygon polygon, double snap) {
    this.polygon = polygon;
    this.snap = snap;
    inside = new IndexedPointInAreaLocator(polygon);
    for (LinearRing ring : UnitShape.rings(polygon)) {
      Coordinate[] at = ring.getCoordinates();
      rings.add(
          IntStream.range(1, at.length).mapToObj(k -> new LineSegment(at[k - 1], at[k])).toList());
    }
    rings.forEach(edges::addAll);
    HPRtree tree = edges.size() > MAX_UNINDEXED_EDGES ? new HPRtree() : null;
    if (tree != null) {
      edges.forEach(edge -> tree.insert(new Envelope(edge.p0, edge.p1), edge));
    }
    index = tree;
  }

  Contact contactWith(PolygonBoundary other) {
    if (edges.size() > other.edges.size()) {
      return other.contactWith(this);
    }
    Contact contact = Contact.NONE;
    for (List<LineSegment> ring : rings) {
      List<Interval> shared = new ArrayList<>();
      double along = 0;
      for (LineSegment edge : ring) {
        for (LineSegment near : other.edgesNear(new Envelope(edge.p0, edge.p1))) {
          Interval interval = shared(edge, near, along);
          if (interval != null) {
            shared.add(interval);
            contact = Contact.POINT;
          } else if (edge.distance(near) == 0) {
            return Contact.EDGE;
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
    Envelope box = other.polygon.getEnvelopeInternal();
    return edgesNear(box).stream()
        .map(edge -> edge.p0)
        .anyMatch(
            vertex ->
                box.covers(vertex)
                    && other.edgesNear(new Envelope(vertex)).stream()
                        .allMatch(edge -> edge.distance(vertex) > snap)
                    && other.inside.locate(vertex) == Location.INTERIOR);
  }

  private List<LineSegment> edgesNear(Envelope box) {
    Envelope wider = box.copy();
    wider.expandBy(snap);
    List<LineSegment> near = new ArrayList<>();
    if (index != null) {
      index.query(wider, (ItemVisitor) edge -> near.add((LineSegment) edge));
    } else if (wider.intersects(polygon.getEnvelopeInternal())) {
      for (LineSegment edge : edges) {
        if (wider.intersects(edge.p0, edge.p1)) {
          near.add(edge);
        }
      }
    }
    return near;
  }
}
