package io.spillover.app.weights;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/**
 * A k-d tree of places in three dimensions. Chords rank pairs as arcs do, and know no poles and no
 * antimeridian. The middle of each range of {@code order} splits the rest of it.
 */
final class PlaceTree {
  private final List<Direction> places;
  private final Integer[] order;
  private final int[] axes;

  PlaceTree(List<Direction> places) {
    this.places = places;
    order = IntStream.range(0, places.size()).boxed().toArray(Integer[]::new);
    axes = new int[order.length];
    split(0, order.length);
  }

  /** The places up to a chord from one, and that one, in ascending order. */
  int[] within(int place, double chord) {
    IntStream.Builder found = IntStream.builder();
    search(0, order.length, places.get(place), () -> chord, (length, other) -> found.add(other));
    return found.build().sorted().toArray();
  }

  /** A place that is the k-th nearest to one, that one aside. */
  int nearest(int place, int k) {
    record Candidate(double chord, int place) {}
    PriorityQueue<Candidate> farthestFirst =
        new PriorityQueue<>(Comparator.comparingDouble(Candidate::chord).reversed());
    search(
        0,
        order.length,
        places.get(place),
        () ->
            farthestFirst.size() < k
                ? Double.POSITIVE_INFINITY
                : Math.nextDown(farthestFirst.element().chord()),
        (chord, other) -> {
          if (other != place
              && farthestFirst.add(new Candidate(chord, other))
              && farthestFirst.size() > k) {
            farthestFirst.remove();
          }
        });
    return farthestFirst.element().place();
  }

  private interface Visitor {
    void visit(double chord, int place);
  }

  private void search(int from, int to, Direction centre, DoubleSupplier reach, Visitor visitor) {
    if (from >= to) {
      return;
    }
    int middle = (from + to) >>> 1;
    Direction splitter = places.get(order[middle]);
    double chord = centre.plus(-1, splitter).length();
    if (chord <= reach.getAsDouble()) {
      visitor.visit(chord, order[middle]);
    }
    double beyond = centre.along(axes[middle]) - splitter.along(axes[middle]);
    search(beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to, centre, reach, visitor);
    if (Math.abs(beyond) <= reach.getAsDouble()) {
      search(beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle, centre, reach, visitor);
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
        order, from, to, Comparator.comparingDouble(place -> places.get(place).along(axis)));
    split(from, middle);
    split(middle + 1, to);
  }

  private double width(int from, int to, int axis) {
    DoubleSummaryStatistics extent =
        IntStream.range(from, to)
            .mapToDouble(k -> places.get(order[k]).along(axis))
            .summaryStatistics();
    return extent.getMax() - extent.getMin();
  }
}
