package io.spillover.study.weights;

import io.spillover.spatial.Weights;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one period's weights connect. A link has a direction, so a border is two.
 *
 * @param fewest the least number of neighbours that a unit has
 * @param islands the units without neighbours
 * @param components the groups that no link joins, in either direction
 * @param largest the units in the largest of them
 * @param oneWay the links that have none back
 * @param unequal the links whose weight differs from that of the link back
 */
public record Connectivity(
    int units,
    int links,
    int fewest,
    int most,
    List<String> islands,
    int components,
    int largest,
    int oneWay,
    int unequal) {
  /** Products in another order differ in their last digits. */
  private static final double ROUNDING = 1e-12;

  static Connectivity of(LabelledWeights network) {
    Weights weights = network.weights();
    int n = weights.size();
    int[] parent = IntStream.range(0, n).toArray();
    // Rows are visited in order, so the place of column i in each other row only moves on.
    int[] cursor = IntStream.range(0, n).map(weights::rowStart).toArray();
    int oneWay = 0;
    int unequal = 0;
    for (int i = 0; i < n; i++) {
      for (int link = weights.rowStart(i); link < weights.rowStart(i + 1); link++) {
        int j = weights.column(link);
        parent[root(parent, i)] = root(parent, j);
        int end = weights.rowStart(j + 1);
        while (cursor[j] < end && weights.column(cursor[j]) < i) {
          cursor[j]++;
        }
        if (cursor[j] == end || weights.column(cursor[j]) != i) {
          oneWay++;
        } else if (differ(weights.weight(link), weights.weight(cursor[j]))) {
          unequal++;
        }
      }
    }
    int[] members = new int[n];
    IntStream.range(0, n).forEach(unit -> members[root(parent, unit)]++);
    int[] neighbours =
        IntStream.range(0, n).map(i -> weights.rowStart(i + 1) - weights.rowStart(i)).toArray();
    return new Connectivity(
        n,
        weights.links(),
        IntStream.of(neighbours).min().orElse(0),
        IntStream.of(neighbours).max().orElse(0),
        network.islands(),
        (int) IntStream.of(members).filter(size -> size > 0).count(),
        IntStream.of(members).max().orElse(0),
        oneWay,
        unequal);
  }

  private static boolean differ(double a, double b) {
    return Math.abs(a - b) > ROUNDING * Math.max(a, b);
  }

  private static int root(int[] parent, int unit) {
    int at = unit;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
