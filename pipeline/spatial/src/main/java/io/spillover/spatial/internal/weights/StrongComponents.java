package io.spillover.spatial.internal.weights;

import io.spillover.spatial.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Splits weights into irreducible blocks, by Tarjan's search with explicit stacks. */
final class StrongComponents {
  private StrongComponents() {}

  /** The weights within each group of two or more units that all reach one another. */
  static List<Weights> blocks(Weights weights) {
    int n = weights.size();
    List<Weights> blocks = new ArrayList<>();
    int[] visit = new int[n];
    int[] low = new int[n];
    int[] nextLink = new int[n];
    Arrays.setAll(nextLink, weights::rowStart);
    int[] path = new int[n];
    int[] open = new int[n];
    int[] position = new int[n];
    Arrays.fill(position, -1);
    int visits = 0;
    int opened = 0;
    for (int root = 0; root < n; root++) {
      int depth = visit[root] == 0 ? 0 : -1;
      path[0] = root;
      while (depth >= 0) {
        int unit = path[depth];
        if (visit[unit] == 0) {
          visit[unit] = ++visits;
          low[unit] = visits;
          open[opened++] = unit;
        }
        if (nextLink[unit] < weights.rowStart(unit + 1)) {
          int neighbour = weights.column(nextLink[unit]);
          if (visit[neighbour] == 0) {
            path[++depth] = neighbour;
          } else {
            low[unit] = Math.min(low[unit], low[neighbour]);
            nextLink[unit]++;
          }
          continue;
        }
        depth--;
        if (low[unit] == visit[unit]) {
          int end = opened;
          do {
            low[open[--opened]] = Integer.MAX_VALUE;
          } while (open[opened] != unit);
          if (end - opened > 1) {
            Arrays.sort(open, opened, end);
            blocks.add(
                WeightMatrices.submatrix(weights, Arrays.copyOfRange(open, opened, end), position));
          }
        }
      }
    }
    return blocks;
  }
}
