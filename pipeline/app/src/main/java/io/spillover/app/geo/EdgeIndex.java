package io.spillover.app.geo;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.RayCrossingCounter;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.hprtree.HPRtree;

/**
 * A polygon's edges by where they lie. It indexes runs of edges, since JTS's own locator keeps
 * several objects for each edge, which would be gigabytes for a detailed map.
 */
public final class EdgeIndex {
  private static final int EDGES_IN_A_RUN = 32;

  /**
   * The edges that start at the array's positions from {@code from} to before {@code to}.
   *
   * @param west their least x
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Run(double[] ring, int from, int to, double west, double firstY, double lastY) {}

  private final Polygon polygon;

  /** Those of a polygon that is too small for a tree. */
  private final List<Run> runs = new ArrayList<>(1);

  private final @Nullable HPRtree tree;

  public EdgeIndex(Polygon polygon) {
    this.polygon = polygon;
    tree = polygon.getNumPoints() > EDGES_IN_A_RUN ? new HPRtree() : null;
    for (double[] ring : Rings.vertices(polygon)) {
      for (int from = 0; from < ring.length - 2; from += 2 * EDGES_IN_A_RUN) {
        add(ring, from, Math.min(from + 2 * EDGES_IN_A_RUN, ring.length - 2));
      }
    }
    if (tree != null) {
      tree.build();
    }
  }

  public Polygon polygon() {
    return polygon;
  }

  public Envelope envelope() {
    return polygon.getEnvelopeInternal();
  }

  /** A {@link Location}, by the even-odd rule, so that the polygon need not be valid. */
  public int locate(double x, double y) {
    RayCrossingCounter counter = new RayCrossingCounter(new Coordinate(x, y));
    Coordinate start = new Coordinate();
    Coordinate end = new Coordinate();
    forEachRun(
        new Envelope(x, Double.MAX_VALUE, y, y),
        run -> {
          if (run.west() > x) {
            // A path that lies east of the point crosses its ray as one edge between its ends does.
            start.x = run.west();
            start.y = run.firstY();
            end.x = run.west();
            end.y = run.lastY();
            counter.countSegment(start, end);
            return;
          }
          double[] ring = run.ring();
          for (int k = run.from(); k < run.to(); k += 2) {
            if ((ring[k + 1] <= y || ring[k + 3] <= y) && (ring[k + 1] >= y || ring[k + 3] >= y)) {
              start.x = ring[k];
              start.y = ring[k + 1];
              end.x = ring[k + 2];
              end.y = ring[k + 3];
              counter.countSegment(start, end);
            }
          }
        });
    return counter.getLocation();
  }

  /** The edges whose own boxes meet a box. */
  public List<LineSegment> edgesNear(Envelope box) {
    List<LineSegment> near = new ArrayList<>();
    forEachRun(
        box,
        run -> {
          double[] ring = run.ring();
          for (int k = run.from(); k < run.to(); k += 2) {
            if (meets(box, ring, k)) {
              near.add(edge(ring, k));
            }
          }
        });
    return near;
  }

  /** Whether the box of the edge that starts at position k of a ring meets another box. */
  static boolean meets(Envelope box, double[] ring, int k) {
    return (ring[k] <= box.getMaxX() || ring[k + 2] <= box.getMaxX())
        && (ring[k] >= box.getMinX() || ring[k + 2] >= box.getMinX())
        && (ring[k + 1] <= box.getMaxY() || ring[k + 3] <= box.getMaxY())
        && (ring[k + 1] >= box.getMinY() || ring[k + 3] >= box.getMinY());
  }

  static LineSegment edge(double[] ring, int k) {
    return new LineSegment(ring[k], ring[k + 1], ring[k + 2], ring[k + 3]);
  }

  private void forEachRun(Envelope box, Consumer<Run> visitor) {
    if (tree == null) {
      runs.forEach(visitor);
    } else {
      tree.query(box, run -> visitor.accept((Run) run));
    }
  }

  private void add(double[] ring, int from, int to) {
    Envelope box = new Envelope();
    for (int k = from; k <= to; k += 2) {
      box.expandToInclude(ring[k], ring[k + 1]);
    }
    Run run = new Run(ring, from, to, box.getMinX(), ring[from + 1], ring[to + 1]);
    if (tree == null) {
      runs.add(run);
    } else {
      tree.insert(box, run);
    }
  }
}
