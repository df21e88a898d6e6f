package io.spillover.study.alert;

import io.spillover.spatial.Weights;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Groups chosen units that are linked, in either direction, directly or through each other. */
final class Regions {
  private Regions() {}

  /** Each region's units, the largest first, and equal ones in their order. */
  static List<int[]> of(boolean[] chosen, Weights weights, double[] sizes) {
    int[] parent = IntStream.range(0, chosen.length).toArray();
    for (int unit = 0; unit < chosen.length; unit++) {
      for (int link = weights.rowStart(unit); link < weights.rowStart(unit + 1); link++) {
        if (chosen[unit] && chosen[weights.column(link)]) {
          int root = root(parent, unit);
          parent[root(parent, weights.column(link))] = root;
        }
      }
    }
    Map<Integer, List<Integer>> regions = new LinkedHashMap<>();
    IntStream.range(0, chosen.length)
        .filter(unit -> chosen[unit])
        .boxed()
        .sorted(Comparator.comparingDouble(unit -> -sizes[unit]))
        .forEach(
            unit ->
                regions.computeIfAbsent(root(parent, unit), root -> new ArrayList<>()).add(unit));
    return regions.values().stream()
        .map(units -> units.stream().mapToInt(Integer::intValue).toArray())
        .toList();
  }

  private static int root(int[] parent, int unit) {
    int root = unit;
    while (parent[root] != root) {
      parent[root] = parent[parent[root]];
      root = parent[root];
    }
    return root;
  }
}
