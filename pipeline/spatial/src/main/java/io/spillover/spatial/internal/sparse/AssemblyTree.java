package io.spillover.spatial.internal.sparse;

import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.FillInException;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.LruCache;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * The symbolic factorisation of a sparsity pattern: a tree of dense frontal matrices, or fronts,
 * with children before parents.
 *
 * @param entries the numbers in one triangular factor
 * @param widest the most vertices in any front
 */
public record AssemblyTree(AdjacencyGraph graph, List<Front> list, long entries, int widest)
    implements LruCache.Sized {
  /**
   * Vertices that are eliminated together, with the later ones that they update.
   *
   * @param vertices the last to be eliminated first, so that a triangle's columns all start at 0
   * @param updated how many of the vertices are only updated; the rest are the pivots
   * @param children how many fronts pass their updates to this one
   */
  public record Front(int[] vertices, int updated, int children) {
    /** Notes each vertex's position in this front. */
    void locate(int[] position) {
      for (int k = 0; k < vertices.length; k++) {
        position[vertices[k]] = k;
      }
    }

    /** Whether a vertex is among the first {@code count}, given positions that may be stale. */
    boolean holds(int vertex, int[] position, int count) {
      return position[vertex] < count && vertices[position[vertex]] == vertex;
    }

    /** The positions of the updated vertices in the front that was last located. */
    int[] positionsOfUpdated(int[] position) {
      int[] positions = new int[updated];
      for (int k = 0; k < updated; k++) {
        positions[k] = position[vertices[k]];
      }
      return positions;
    }
  }

  /**
   * Analyses a pattern, or takes its analysis from the cache; empty if the factor would not fit in
   * memory.
   */
  public static Optional<AssemblyTree> of(AdjacencyGraph graph) {
    return Optional.of(LruCache.SHARED.get(graph, AssemblyTree.class, () -> analyse(graph)))
        .filter(fronts -> fronts.entries <= FillInException.MAX_ENTRIES);
  }

  @Override
  public long bytes() {
    return graph.bytes() + list.stream().mapToLong(front -> 48 + 4L * front.vertices.length).sum();
  }

  private static AssemblyTree analyse(AdjacencyGraph graph) {
    EliminationTree tree = EliminationTree.of(graph);
    if (tree.entries() > FillInException.MAX_ENTRIES) {
      return new AssemblyTree(graph, List.of(), tree.entries(), 0);
    }
    int[] order = tree.order();
    int[] step = EliminationTree.inverse(order);
    int[] listedUpTo = new int[order.length];
    List<Front> fronts = new ArrayList<>();
    Deque<Front> pending = new ArrayDeque<>();
    long entries = 0;
    int widest = 0;
    for (int first = 0; first < order.length; ) {

      Interrupts.check();
      int end = endOfFront(tree, first);
      int updated = tree.below()[end - 1];
      int[] steps = new int[updated + end - first];
      int count = 0;
      int children = 0;
      for (int k = first; k < end; k++) {
        steps[count++] = k;
        listedUpTo[k] = end;
      }
      for (int k = first; k < end; k++) {
        for (int e = graph.start()[order[k]]; e < graph.start()[order[k] + 1]; e++) {
          count = add(step[graph.neighbour()[e]], end, listedUpTo, steps, count);
        }
      }
      while (!pending.isEmpty()
          && step[pending.element().vertices[pending.element().updated - 1]] < end) {
        Front child = pending.pop();
        children++;
        for (int k = 0; k < child.updated; k++) {
          count = add(step[child.vertices[k]], end, listedUpTo, steps, count);
        }
      }
      Arrays.sort(steps);
      int[] vertices = new int[steps.length];
      Arrays.setAll(vertices, k -> order[steps[steps.length - 1 - k]]);
      Front front = new Front(vertices, updated, children);
      fronts.add(front);
      if (updated > 0) {
        pending.push(front);
      }
      entries += (long) (end - first) * (updated + 1 + steps.length) / 2;
      widest = Math.max(widest, steps.length);
      first = end;
    }
    return new AssemblyTree(graph, List.copyOf(fronts), entries, widest);
  }

  private static int add(int step, int end, int[] listedUpTo, int[] steps, int count) {
    if (step < end || listedUpTo[step] == end) {
      return count;
    }
    listedUpTo[step] = end;
    steps[count] = step;
    return count + 1;
  }

  /** Relaxed amalgamation: follows a chain of parents while the front stores few explicit zeros. */
  private static int endOfFront(EliminationTree tree, int first) {
    int end = first + 1;
    long zeros = 0;
    while (tree.parent()[end - 1] == end) {
      long width = (long) end - first;
      int grown = tree.below()[end] + 1;
      zeros += width * (grown - tree.below()[end - 1]);
      if (zeros > 12 + width * grown / 16) {
        break;
      }
      end++;
    }
    return end;
  }
}
