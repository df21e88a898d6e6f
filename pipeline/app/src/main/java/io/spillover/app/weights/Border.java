package io.spillover.app.weights;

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
final class Border {
  /** Where corners meet within the snap, their edges are near each other for up to twice that. */
  private static final double SNAPS_IN_AN_EDGE = 4;

  private static final int MOST_EDGES_UNINDEXED = 32;

  /** In rising order. Polygons that overlap share an edge. */
  enum Contact {
    NONE,
    POINT,
    EDGE
  }

  /** Part of a ring, as distances along it. */
  private record Stretch(double from, double to) {}

  private final Polygon polygon;
  private final double snap;
  private final List<List<LineSegment>> rings = new ArrayList<>();
  private final List<LineSegment> edges = new ArrayList<>();
  private final @Nullable HPRtree index;
  private final IndexedPointInAreaLocator inside;

  Border(Polygon polygon, double snap) {
    this.polygon = polygon;
    this.snap = snap;
    inside = new IndexedPointInAreaLocator(polygon);
    for (LinearRing ring : Territory.rings(polygon)) {
      Coordinate[] at = ring.getCoordinates();
      rings.add(
          IntStream.range(1, at.length).mapToObj(k -> new LineSegment(at[k - 1], at[k])).toList());
    }
    rings.forEach(edges::addAll);
    HPRtree tree = edges.size() > MOST_EDGES_UNINDEXED ? new HPRtree() : null;
    if (tree != null) {
      edges.forEach(edge -> tree.insert(new Envelope(edge.p0, edge.p1), edge));
    }
    index = tree;
  }

  Contact with(Border other) {
    if (edges.size() > other.edges.size()) {
      return other.with(this);
    }
    Contact contact = Contact.NONE;
    for (List<LineSegment> ring : rings) {
      List<Stretch> shared = new ArrayList<>();
      double along = 0;
      for (LineSegment edge : ring) {
        for (LineSegment near : other.edgesNear(new Envelope(edge.p0, edge.p1))) {
          Stretch stretch = shared(edge, near, along);
          if (stretch != null) {
            shared.add(stretch);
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
    return reachesInto(other) || other.reachesInto(this) ? Contact.EDGE : contact;
  }

  /**
   * The part of an edge between those of the four ends that lie on both edges; null if none does.
   */
  private @Nullable Stretch shared(LineSegment edge, LineSegment other, double start) {
    double from = Double.POSITIVE_INFINITY;
    double to = Double.NEGATIVE_INFINITY;
    for (Coordinate end : new Coordinate[] {edge.p0, edge.p1, other.p0, other.p1}) {
      if (edge.distance(end) <= snap && other.distance(end) <= snap) {
        double at = start + edge.p0.distance(edge.closestPoint(end));
        from = Math.min(from, at);
        to = Math.max(to, at);
      }
    }
    return from <= to ? new Stretch(from, to) : null;
  }

  private double longest(List<Stretch> stretches) {
    stretches.sort(Comparator.comparingDouble(Stretch::from));
    double longest = 0;
    double from = 0;
    double to = Double.NEGATIVE_INFINITY;
    for (Stretch stretch : stretches) {
      from = stretch.from() > to + snap ? stretch.from() : from;
      to = Math.max(to, stretch.to());
      longest = Math.max(longest, to - from);
    }
    return longest;
  }

  /** Whether a vertex lies deeper in the other than the snap, as in an enclave without a hole. */
  private boolean reachesInto(Border other) {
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
