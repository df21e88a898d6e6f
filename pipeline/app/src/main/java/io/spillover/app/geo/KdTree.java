package io.spillover.app.geo;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/**
 * A k-d tree of points in three dimensions. Chords rank pairs as arcs do, and need no special case
 * at the poles or the antimeridian. The middle of each range of {@code order} splits the rest of
 * it.
 */
public final class KdTree {
  private final List<SphereVector> points;
  private final Integer[] order;
  private final int[] axes;

  public KdTree(List<SphereVector> points) {
    this.points = points;
    order = IntStream.range(0, points.size()).boxed().toArray(Integer[]::new);
    axes = new int[order.length];
    split(0, order.length);
  }

  /** The points within a chord of one, itself included, in ascending order. */
  public int[] within(int point, double chord) {
    IntStream.Builder found = IntStream.builder();
    search(0, order.length, points.get(point), () -> chord, (length, other) -> found.add(other));
    return found.build().sorted().toArray();
  }

  /** The k-th nearest neighbour of a point. */
  public int nearest(int point, int k) {
    record Candidate(double chord, int place) {}
    PriorityQueue<Candidate> farthestFirst =
        new PriorityQueue<>(Comparator.comparingDouble(Candidate::chord).reversed());
    search(
        0,
        order.length,
        points.get(point),
        () ->
            farthestFirst.size() < k
                ? Double.POSITIVE_INFINITY
                : Math.nextDown(farthestFirst.element().chord()),
        (chord, other) -> {
          if (other != point
              && farthestFirst.add(new Candidate(chord, other))
              && farthestFirst.size() > k) {
            farthestFirst.remove();
          }
        });
    return farthestFirst.element().place();
  }

  private interface Visitor {
    void visit(double chord, int point);
  }

  private void search(
      int from, int to, SphereVector centre, DoubleSupplier radius, Visitor visitor) {
    if (from >= to) {
      return;
    }
    int middle = (from + to) >>> 1;
    SphereVector splitter = points.get(order[middle]);
    double chord = centre.plus(-1, splitter).length();
    if (chord <= radius.getAsDouble()) {
      visitor.visit(chord, order[middle]);
    }
    double beyond = centre.coordinate(axes[middle]) - splitter.coordinate(axes[middle]);
    search(beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to, centre, radius, visitor);
    if (Math.abs(beyond) <= radius.getAsDouble()) {
      search(beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle, centre, radius, visitor);
    }
  }

  private void split(int from, int to) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) >>> 1;
    double[] widths = IntStream.range(0, 3).mapToDouble(axis -> width(from, to, axis)).toArray();
    int axis = widths[0] >= Math.max(widths[1], widths[2]) ? 0 : widths[1] >= widths[2] ? 1 : 2;
    axes[middle] = axis;
    Arrays.sort(
        order, from, to, Comparator.comparingDouble(point -> points.get(point).coordinate(axis)));
    split(from, middle);
    split(middle + 1, to);
  }

  private double width(int from, int to, int axis) {
    DoubleSummaryStatistics extent =
        IntStream.range(from, to)
            .mapToDouble(k -> points.get(order[k]).coordinate(axis))
            .summaryStatistics();
    return extent.getMax() - extent.getMin();
  }
}
