package io.spillover.spatial;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Builds weights link by link. */
final class Graph {
  private final int size;
  private final IntStream.Builder rows = IntStream.builder();
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();

  Graph(int size) {
    this.size = size;
  }

  static Weights of(double[][] cells) {
    Graph graph = new Graph(cells.length);
    for (int i = 0; i < cells.length; i++) {
      for (int j = 0; j < cells.length; j++) {
        graph.link(i, j, cells[i][j]);
      }
    }
    return graph.build();
  }

  Graph link(int from, int to, double weight) {
    rows.add(from);
    columns.add(to);
    values.add(weight);
    return this;
  }

  Graph both(int a, int b, double weight) {
    return link(a, b, weight).link(b, a, weight);
  }

  Weights build() {
    return Weights.of(
        size, rows.build().toArray(), columns.build().toArray(), values.build().toArray());
  }
}
