package io.spillover.spatial.internal.sparse;

import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;

/**
 * The approximate minimum degree ordering of Amestoy, Davis and Duff, under stage constraints.
 *
 * <p>An eliminated vertex becomes an element that stands for the clique of its neighbours, so the
 * graph never grows. Vertices with the same neighbours merge and are eliminated together. A degree
 * is bounded by adding up the parts of a vertex's elements that lie outside the newest element.
 */
final class MinimumDegree {
  private static final int NONE = -1;
  private static final int[] EMPTY = {};

  private final int size;
  private final int[] stage;
  // Of a live vertex its uneliminated neighbours; of an element its members.
  private final int[][] vertices;
  private final int[][] elements;
  // How many original vertices a live vertex stands for; 0 once merged or eliminated.
  private final int[] weight;
  // Of a live vertex its approximate degree; of an element its weight, 0 once absorbed.
  private final int[] degree;
  private final int[] nextMerged;
  private final int[] lastMerged;
  private final int[] firstOfDegree;
  private final int[] next;
  private final int[] previous;
  private final int[] inElement;
  private final int[] outside;
  private final int[] outsideOf;
  private final int[] seenBy;
  private final int[] buffer;
  private int comparison;
  private int currentStage;
  private int leastDegree;

  private MinimumDegree(AdjacencyGraph graph, int[] stage) {
    size = graph.size();
    this.stage = stage;
    vertices = new int[size][];
    elements = new int[size][];
    weight = filled(1);
    degree = filled(0);
    nextMerged = filled(NONE);
    lastMerged = filled(0);
    firstOfDegree = filled(NONE);
    next = filled(NONE);
    previous = filled(NONE);
    inElement = filled(NONE);
    outside = filled(0);
    outsideOf = filled(NONE);
    seenBy = filled(0);
    buffer = filled(0);
    Arrays.fill(elements, EMPTY);
    Arrays.setAll(lastMerged, v -> v);
    int[] start = graph.start();
    for (int v = 0; v < size; v++) {
      // A dense row would be scanned at almost every step; it is left out and ordered last.
      weight[v] = start[v + 1] - start[v] > 16 + 10 * Math.sqrt(size) ? 0 : 1;
    }
    for (int v = 0; v < size; v++) {
      for (int e = start[v]; e < start[v + 1]; e++) {
        int u = graph.neighbour()[e];
        if (u != v && weight[u] > 0) {
          buffer[degree[v]++] = u;
        }
      }
      vertices[v] = Arrays.copyOf(buffer, degree[v]);
    }
  }

  /** The vertices in the order of elimination; a lower stage goes before a higher one. */
  static int[] order(AdjacencyGraph graph, int[] stage) {
    return new MinimumDegree(graph, stage).run();
  }

  private int[] filled(int value) {
    int[] array = new int[size + 1];
    Arrays.fill(array, value);
    return array;
  }

  private int[] run() {
    int[] order = new int[size];
    int end = size;
    for (int v = size - 1; v >= 0; v--) {
      if (weight[v] == 0) {
        order[--end] = v;
      }
    }
    int done = 0;
    for (currentStage = 0; done < end; currentStage++) {
      leastDegree = size;
      int waiting = 0;
      for (int v = 0; v < size; v++) {
        if (weight[v] > 0 && stage[v] == currentStage) {
          enqueue(v);
          waiting += weight[v];
        }
      }
      for (int stageEnd = done + waiting; done < stageEnd; ) {
        Interrupts.check();
        while (firstOfDegree[leastDegree] == NONE) {
          leastDegree++;
        }
        int pivot = firstOfDegree[leastDegree];
        for (int v = pivot; v != NONE; v = nextMerged[v]) {
          order[done++] = v;
        }
        eliminate(pivot, end - done);
      }
    }
    return order;
  }

  private void eliminate(int pivot, int remaining) {
    dequeue(pivot);
    weight[pivot] = 0;
    int[] members = formElement(pivot);
    int total = 0;
    for (int v : members) {
      dequeue(v);
      total += weight[v];
      for (int element : elements[v]) {
        if (outsideOf[element] != pivot) {
          outsideOf[element] = pivot;
          outside[element] = degree[element];
        }
        outside[element] -= weight[v];
      }
    }
    long[] hashed = new long[members.length];
    Arrays.setAll(hashed, k -> (long) prune(members[k], pivot) << 32 | members[k]);
    mergeIndistinguishable(hashed);
    degree[pivot] = total;
    for (int v : members) {
      if (weight[v] > 0) {
        degree[v] = Math.min(degree[v] + total, remaining) - weight[v];
        enqueue(v);
      }
    }
  }

  /** Turns the pivot into the union of its neighbours and of its elements, which it absorbs. */
  private int[] formElement(int pivot) {
    int count = collect(vertices[pivot], pivot, 0);
    for (int element : elements[pivot]) {
      count = collect(vertices[element], pivot, count);
      absorb(element);
    }
    elements[pivot] = EMPTY;
    vertices[pivot] = Arrays.copyOf(buffer, count);
    return vertices[pivot];
  }

  private int collect(int[] candidates, int pivot, int collected) {
    int count = collected;
    for (int v : candidates) {
      if (weight[v] > 0 && inElement[v] != pivot) {
        inElement[v] = pivot;
        buffer[count++] = v;
      }
    }
    return count;
  }

  private void absorb(int element) {
    degree[element] = 0;
    vertices[element] = EMPTY;
  }

  /** Drops what the new element covers, bounds the degree outside it, and hashes what is left. */
  private int prune(int v, int pivot) {
    long beyond = 0;
    int hash = 0;
    int count = 0;
    for (int element : elements[v]) {
      if (degree[element] > 0 && outside[element] > 0) {
        beyond += outside[element];
        hash += element;
        buffer[count++] = element;
      } else {
        absorb(element);
      }
    }
    buffer[count++] = pivot;
    elements[v] = Arrays.copyOf(buffer, count);
    count = 0;
    for (int u : vertices[v]) {
      if (weight[u] > 0 && inElement[u] != pivot) {
        beyond += weight[u];
        hash += u;
        buffer[count++] = u;
      }
    }
    if (count < vertices[v].length) {
      vertices[v] = Arrays.copyOf(buffer, count);
    }
    degree[v] = (int) Math.min(degree[v], beyond);
    return hash;
  }

  private void mergeIndistinguishable(long[] hashed) {
    Arrays.sort(hashed);
    for (int a = 0; a < hashed.length; a++) {
      int v = (int) hashed[a];
      for (int b = a + 1;
          weight[v] > 0 && b < hashed.length && hashed[b] >> 32 == hashed[a] >> 32;
          b++) {
        int u = (int) hashed[b];
        if (weight[u] > 0
            && stage[u] == stage[v]
            && sameSet(elements[v], elements[u])
            && sameSet(vertices[v], vertices[u])) {
          weight[v] += weight[u];
          weight[u] = 0;
          nextMerged[lastMerged[v]] = u;
          lastMerged[v] = lastMerged[u];
        }
      }
    }
  }

  private boolean sameSet(int[] first, int[] second) {
    comparison++;
    for (int v : first) {
      seenBy[v] = comparison;
    }
    for (int v : second) {
      if (seenBy[v] != comparison) {
        return false;
      }
    }
    return first.length == second.length;
  }

  private void enqueue(int v) {
    if (stage[v] == currentStage) {
      next[v] = firstOfDegree[degree[v]];
      previous[v] = NONE;
      if (next[v] != NONE) {
        previous[next[v]] = v;
      }
      firstOfDegree[degree[v]] = v;
      leastDegree = Math.min(leastDegree, degree[v]);
    }
  }

  private void dequeue(int v) {
    if (stage[v] == currentStage) {
      if (next[v] != NONE) {
        previous[next[v]] = previous[v];
      }
      if (previous[v] == NONE) {
        firstOfDegree[degree[v]] = next[v];
      } else {
        next[previous[v]] = next[v];
      }
    }
  }
}
