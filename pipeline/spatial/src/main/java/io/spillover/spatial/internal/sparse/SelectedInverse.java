package io.spillover.spatial.internal.sparse;

import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.sparse.AssemblyTree.Front;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Chosen entries of Z = A⁻¹ by Takahashi's recurrences, at about twice the cost of factorising.
 *
 * <p>For a pivot k and the vertices r of its front that are eliminated after it, Z_rk = −Z_rr·L_rk,
 * Z_kr = −U_kr·Z_rr and Z_kk = 1/D_k − U_kr·Z_rk. So the fronts are visited from the root down, and
 * each needs only a part of its parent's block of Z.
 */
public final class SelectedInverse {
  /** Z on one front, by columns and by rows, kept until its children have taken their parts. */
  private static final class Block {
    private final Front front;
    private final double[][] columns;
    private final double[][] rows;
    private int waiting;

    Block(Front front, boolean symmetric) {
      int size = front.vertices().length;
      this.front = front;
      columns = square(size);
      rows = symmetric ? columns : square(size);
      waiting = front.children();
    }

    private static double[][] square(int size) {
      double[][] lines = new double[size][];
      for (int k = 0; k < size; k++) {
        lines[k] = new double[size];
      }
      return lines;
    }
  }

  private SelectedInverse() {}

  /**
   * A⁻¹ on a pattern, which must be symmetric and lie within the one that was analysed. Large
   * fronts are processed in parallel, which changes no bit.
   */
  public static SparseMatrix of(MultifrontalFactor factor, SparseMatrix pattern, Workers workers) {
    double[] values = new double[pattern.column().length];
    int[] position = new int[pattern.size()];
    Deque<Block> ancestors = new ArrayDeque<>();
    List<Front> fronts = factor.fronts().list();
    for (int f = fronts.size() - 1; f >= 0; f--) {
      Front front = fronts.get(f);
      Block block = new Block(front, factor.symmetric());
      if (front.updated() > 0) {
        Block parent = ancestors.element();
        parent.front.locate(position);
        int[] positions = front.positionsOfUpdated(position);
        inherit(block.columns, parent.columns, positions);
        if (!factor.symmetric()) {
          inherit(block.rows, parent.rows, positions);
        }
        if (--parent.waiting == 0) {
          ancestors.pop();
        }
      }
      complete(block, factor, workers);
      front.locate(position);
      copyOut(block, pattern, position, values);
      if (block.waiting > 0) {
        ancestors.push(block);
      }
    }
    return pattern.withValues(values);
  }

  private static void inherit(double[][] child, double[][] parent, int[] positions) {
    for (int k = 0; k < positions.length; k++) {
      double[] source = parent[positions[k]];
      double[] target = child[k];
      for (int i = 0; i < positions.length; i++) {
        target[i] = source[positions[i]];
      }
    }
  }

  private static void complete(Block block, MultifrontalFactor factor, Workers workers) {
    int[] vertices = block.front.vertices();
    for (int first = block.front.updated(); first < vertices.length; first += Kernels.PANEL) {
      Interrupts.check();
      int end = Math.min(vertices.length, first + Kernels.PANEL);
      applyKnown(block.columns, factor.lower(), vertices, first, end, workers);
      if (!factor.symmetric()) {
        applyKnown(block.rows, factor.upper(), vertices, first, end, workers);
      }
      for (int k = first; k < end; k++) {
        double[] upper = factor.upper()[vertices[k]];
        applyPanel(block.columns, block.rows, factor.lower()[vertices[k]], first, k);
        if (!factor.symmetric()) {
          applyPanel(block.rows, block.columns, upper, first, k);
        }
        double diagonal = 1 / upper[k] - Kernels.dot(upper, block.columns[k], k);
        block.columns[k][k] = diagonal;
        block.rows[k][k] = diagonal;
        for (int i = 0; i < k; i++) {
          block.columns[i][k] = block.rows[k][i];
          block.rows[i][k] = block.columns[k][i];
        }
      }
    }
  }

  /** The part of the recurrence that needs only lines before the panel, read once per panel. */
  private static void applyKnown(
      double[][] lines, double[][] triangle, int[] vertices, int first, int end, Workers workers) {
    Workers.PartitionedTask task =
        (part, parts) -> {
          for (int from = 0; from < first; from += Kernels.PANEL) {
            int to = Math.min(first, from + Kernels.PANEL);
            for (int k = first + part; k < end; k += parts) {
              Kernels.subtract(lines[k], first, lines, triangle[vertices[k]], from, to);
            }
          }
        };
    Kernels.runPanel(first, workers, task);
  }

  private static void applyPanel(
      double[][] lines, double[][] across, double[] multipliers, int first, int k) {
    double[] line = lines[k];
    Kernels.subtract(line, first, lines, multipliers, first, k);
    for (int i = first; i < k; i++) {
      line[i] = -Kernels.dot(across[i], multipliers, k);
    }
    for (int i = 0; i < k; i++) {
      line[i] = Kernels.flushToZero(line[i]);
    }
  }

  private static void copyOut(Block block, SparseMatrix pattern, int[] position, double[] values) {
    int[] vertices = block.front.vertices();
    for (int k = block.front.updated(); k < vertices.length; k++) {
      for (int e = pattern.start()[vertices[k]]; e < pattern.start()[vertices[k] + 1]; e++) {
        int other = pattern.column()[e];
        if (block.front.holds(other, position, k + 1)) {
          values[e] = block.rows[k][position[other]];
          values[pattern.find(other, vertices[k])] = block.columns[k][position[other]];
        }
      }
    }
  }
}
