package io.spillover.spatial.internal.weights;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The connected components of the weights, or groups of linked units, such as continents. No
 * operator links dyads whose sources, or whose targets, are in different groups.
 *
 * @param members of each group, ascending
 * @param group by unit
 * @param rank by unit, its position among its group's members
 */
public record ConnectedComponents(List<int[]> members, int[] group, int[] rank) {
  public static ConnectedComponents of(Weights weights) {
    SparseMatrix symmetrised = WeightMatrices.matrix(weights).plusTranspose();
    int n = weights.size();
    List<int[]> members = new ArrayList<>();
    int[] group = new int[n];
    int[] rank = new int[n];
    int[] found = new int[n];
    Arrays.fill(group, -1);
    for (int root = 0; root < n; root++) {
      if (group[root] >= 0) {
        continue;
      }
      group[root] = members.size();
      found[0] = root;
      int count = 1;
      for (int head = 0; head < count; head++) {
        for (int e = symmetrised.start()[found[head]];
            e < symmetrised.start()[found[head] + 1];
            e++) {
          int neighbour = symmetrised.column()[e];
          if (group[neighbour] < 0) {
            group[neighbour] = members.size();
            found[count++] = neighbour;
          }
        }
      }
      Arrays.sort(found, 0, count);
      for (int k = 0; k < count; k++) {
        rank[found[k]] = k;
      }
      members.add(Arrays.copyOf(found, count));
    }
    return new ConnectedComponents(members, group, rank);
  }

  public int largest() {
    return members.stream().mapToInt(units -> units.length).max().orElse(0);
  }
}
