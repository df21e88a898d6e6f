package io.spillover.spatial.internal.sparse;

import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits a graph recursively by small separators, which are to be eliminated after the parts.
 *
 * <p>Weights come without coordinates, so distances from four far-apart vertices serve instead.
 * Each of a few combinations of them is cut at its median, and the smallest separator wins. This
 * suits maps and lattices; on other graphs the caller finds minimum degree cheaper.
 */
final class NestedDissection {
  private static final int LEAF_SIZE = 200;
  private static final int MAX_DEPTH = 24;
  private static final int[][] AXES = {
    {1, 0, 0, 0}, {0, 0, 1, 0}, {1, -1, 0, 0}, {0, 0, 1, -1}, {1, -1, 1, -1}, {1, -1, -1, 1}
  };

  private final int[] stage;

  private NestedDissection(int size) {
    stage = new int[size];
  }

  /** Each vertex's stage for {@link MinimumDegree}: 0 in a leaf, highest in the first separator. */
  static int[] stages(AdjacencyGraph graph) {
    NestedDissection dissection = new NestedDissection(graph.size());
    dissection.split(graph, IntStream.range(0, graph.size()).toArray(), MAX_DEPTH);
    return dissection.stage;
  }

  /** Dissects each large component among the vertices whose name is not negative. */
  private void split(AdjacencyGraph graph, int[] names, int level) {
    int[] distance = new int[graph.size()];
    Arrays.setAll(distance, v -> names[v] < 0 ? 0 : -1);
    int[] queue = new int[graph.size()];
    for (int v = 0; v < graph.size() && level > 0; v++) {
      int count = distance[v] < 0 ? search(graph, v, distance, queue) : 0;
      if (count > LEAF_SIZE) {
        int[] members = Arrays.copyOf(queue, count);
        AdjacencyGraph part = subgraph(graph, members);
        int[] partNames = IntStream.of(members).map(u -> names[u]).toArray();
        int[] separator = separator(part);
        if (separator.length > 0 && separator.length < count / 3) {
          for (int u : separator) {
            stage[partNames[u]] = level;
            partNames[u] = -1;
          }
          split(part, partNames, level - 1);
        }
      }
    }
  }

  /** Breadth-first search through vertices at a negative distance; returns how many it reached. */
  private static int search(AdjacencyGraph graph, int root, int[] distance, int[] queue) {
    Interrupts.check();
    int[] start = graph.start();
    int[] neighbour = graph.neighbour();
    int count = 0;
    queue[count++] = root;
    distance[root] = 0;
    for (int head = 0; head < count; head++) {
      int v = queue[head];
      for (int e = start[v]; e < start[v + 1]; e++) {
        if (distance[neighbour[e]] < 0) {
          distance[neighbour[e]] = distance[v] + 1;
          queue[count++] = neighbour[e];
        }
      }
    }
    return count;
  }

  private static AdjacencyGraph subgraph(AdjacencyGraph graph, int[] members) {
    int[] renamed = new int[graph.size()];
    int links = 0;
    for (int k = 0; k < members.length; k++) {
      renamed[members[k]] = k + 1;
      links += graph.start()[members[k] + 1] - graph.start()[members[k]];
    }
    int[] start = new int[members.length + 1];
    int[] neighbour = new int[links];
    int count = 0;
    for (int k = 0; k < members.length; k++) {
      for (int e = graph.start()[members[k]]; e < graph.start()[members[k] + 1]; e++) {
        int u = renamed[graph.neighbour()[e]];
        if (u > 0) {
          neighbour[count++] = u - 1;
        }
      }
      start[k + 1] = count;
    }
    return new AdjacencyGraph(start, neighbour);
  }

  private static int[] separator(AdjacencyGraph graph) {
    List<double[]> distances = landmarkDistances(graph);
    int[] best = {};
    for (int[] axis : AXES) {
      double[] coordinate = new double[graph.size()];
      for (int k = 0; k < axis.length; k++) {
        Kernels.subtract(coordinate, graph.size(), distances.get(k), axis[k]);
      }
      int[] cut = cutAtMedian(graph, coordinate);
      if (best.length == 0 || (cut.length > 0 && cut.length < best.length)) {
        best = cut;
      }
    }
    return best;
  }

  /** Each landmark is the vertex furthest from the earlier ones. */
  private static List<double[]> landmarkDistances(AdjacencyGraph graph) {
    List<double[]> distances = new ArrayList<>();
    double[] nearest = new double[graph.size()];
    Arrays.fill(nearest, Double.MAX_VALUE);
    // Vertices are numbered by a search, so the last is peripheral.
    int landmark = graph.size() - 1;
    int[] queue = new int[graph.size()];
    int[] steps = new int[graph.size()];
    while (distances.size() < AXES[0].length) {
      Arrays.fill(steps, -1);
      search(graph, landmark, steps, queue);
      double[] distance = smoothed(graph, steps);
      distances.add(distance);
      for (int v = 0; v < nearest.length; v++) {
        nearest[v] = Math.min(nearest[v], distance[v]);
      }
      for (int v = 0; v < nearest.length; v++) {
        landmark = nearest[v] > nearest[landmark] ? v : landmark;
      }
    }
    return distances;
  }

  /** Averaging over neighbours breaks the ties of whole steps and straightens the cuts. */
  private static double[] smoothed(AdjacencyGraph graph, int[] steps) {
    double[] mean = new double[graph.size()];
    for (int v = 0; v < mean.length; v++) {
      long sum = steps[v];
      for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
        sum += steps[graph.neighbour()[e]];
      }
      mean[v] = sum / (1.0 + graph.start()[v + 1] - graph.start()[v]);
    }
    return mean;
  }

  /** The vertices from the median up that touch one below it. */
  private static int[] cutAtMedian(AdjacencyGraph graph, double[] coordinate) {
    double[] sorted = coordinate.clone();
    Arrays.sort(sorted);
    double median = sorted[sorted.length / 2];
    if (sorted[sorted.length / 4] == median) {
      return new int[0];
    }
    IntStream.Builder cut = IntStream.builder();
    for (int v = 0; v < graph.size(); v++) {
      for (int e = graph.start()[v]; coordinate[v] >= median && e < graph.start()[v + 1]; e++) {
        if (coordinate[graph.neighbour()[e]] < median) {
          cut.add(v);
          break;
        }
      }
    }
    return cut.build().toArray();
  }
}
