package io.spillover.spatial.internal.sparse;

import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.FillInException;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The nonzero structure of the Cholesky factor under an ordering. Arrays are indexed by elimination
 * step.
 *
 * @param order the vertex eliminated at each step
 * @param parent the first later step that a step updates, or -1
 * @param below the entries under each diagonal; counting stops once the factor is too large
 */
record EliminationTree(int[] order, int[] parent, int[] below) {
  /** Under this many multiplications, a second ordering costs more time than it can save. */
  private static final double WORTH_DISSECTING = 2e7;

  /** The cheaper of minimum degree and nested dissection, with every subtree contiguous. */
  static EliminationTree of(AdjacencyGraph graph) {
    if (graph.dense()) {
      return under(graph, IntStream.range(0, graph.size()).toArray()).postordered();
    }
    EliminationTree best = under(graph, MinimumDegree.order(graph, new int[graph.size()]));
    if (best.work() > WORTH_DISSECTING) {
      EliminationTree dissected =
          under(graph, MinimumDegree.order(graph, NestedDissection.stages(graph)));
      best = dissected.work() < best.work() ? dissected : best;
    }
    return best.postordered();
  }

  /** Row k of the factor is the union of the tree's paths from k's earlier neighbours up to k. */
  static EliminationTree under(AdjacencyGraph graph, int[] order) {
    int[] step = inverse(order);
    int[] parent = new int[order.length];
    int[] below = new int[order.length];
    int[] reachedBy = new int[order.length];
    Arrays.fill(parent, -1);
    long entries = 0;
    for (int k = 0; k < order.length && entries <= FillInException.MAX_ENTRIES; k++) {
      Interrupts.check();
      for (int e = graph.start()[order[k]]; e < graph.start()[order[k] + 1]; e++) {
        for (int j = step[graph.neighbour()[e]]; j < k && reachedBy[j] != k; j = parent[j]) {
          reachedBy[j] = k;
          below[j]++;
          entries++;
          if (parent[j] < 0) {
            parent[j] = k;
          }
        }
      }
    }
    return new EliminationTree(order, parent, below);
  }

  static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int k = 0; k < permutation.length; k++) {
      inverse[permutation[k]] = k;
    }
    return inverse;
  }

  long entries() {
    return IntStream.of(below).asLongStream().sum();
  }

  /** The multiplications of one symmetric factorisation. */
  double work() {
    return entries() > FillInException.MAX_ENTRIES
        ? Double.POSITIVE_INFINITY
        : IntStream.of(below).mapToDouble(count -> 0.5 * count * count).sum();
  }

  /**
   * The same factor, renumbered so that each step directly follows the child with the most entries.
   */
  private EliminationTree postordered() {
    int size = order.length;
    int[] descendants = new int[size];
    int[] fullestChild = new int[size];
    Arrays.fill(fullestChild, -1);
    for (int k = 0; k < size; k++) {
      int up = parent[k];
      if (up >= 0) {
        descendants[up] += descendants[k] + 1;
        if (fullestChild[up] < 0 || below[k] >= below[fullestChild[up]]) {
          fullestChild[up] = k;
        }
      }
    }
    int[] moved = new int[size];
    int[] nextFree = new int[size];
    int nextRoot = 0;
    for (int k = size - 1; k >= 0; k--) {
      int up = parent[k];
      if (up < 0) {
        nextFree[k] = nextRoot;
        nextRoot += descendants[k] + 1;
      } else if (fullestChild[up] == k) {
        nextFree[k] = moved[up] - 1 - descendants[k];
      } else {
        nextFree[k] = nextFree[up];
        nextFree[up] += descendants[k] + 1;
      }
      moved[k] = nextFree[k] + descendants[k];
    }
    EliminationTree tree = new EliminationTree(new int[size], new int[size], new int[size]);
    for (int k = 0; k < size; k++) {
      tree.order[moved[k]] = order[k];
      tree.parent[moved[k]] = parent[k] < 0 ? -1 : moved[parent[k]];
      tree.below[moved[k]] = below[k];
    }
    return tree;
  }
}
