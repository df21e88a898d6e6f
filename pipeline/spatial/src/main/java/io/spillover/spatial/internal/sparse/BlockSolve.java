package io.spillover.spatial.internal.sparse;

import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.List;

/**
 * A⁻¹B for many columns at once. With B held by rows, each entry of the factor is read once and
 * applied to a whole row, which is several times faster than solving column by column.
 */
public final class BlockSolve {
  private BlockSolve() {}

  /** Overwrites the rows of B with those of A⁻¹B. */
  public static void solve(MultifrontalFactor factor, double[][] rows) {
    int width = rows[0].length;
    List<AssemblyTree.Front> fronts = factor.fronts().list();
    double[][] local = new double[factor.fronts().widest()][];
    double[] multipliers = new double[local.length];
    for (AssemblyTree.Front front : fronts) {
      int[] vertices = gather(front, rows, local);
      for (int r = vertices.length - 2; r >= 0; r--) {
        int first = Math.max(front.updated(), r + 1);
        for (int k = first; k < vertices.length; k++) {
          multipliers[k] = factor.lower()[vertices[k]][r];
        }
        Kernels.subtract(local[r], width, local, multipliers, first, vertices.length);
      }
    }
    for (int f = fronts.size() - 1; f >= 0; f--) {
      int[] vertices = gather(fronts.get(f), rows, local);
      for (int k = fronts.get(f).updated(); k < vertices.length; k++) {
        double[] line = factor.upper()[vertices[k]];
        double[] row = local[k];
        double reciprocal = 1 / line[k];
        for (int j = 0; j < width; j++) {
          row[j] *= reciprocal;
        }
        Kernels.subtract(row, width, local, line, 0, k);
      }
    }
  }

  private static int[] gather(AssemblyTree.Front front, double[][] rows, double[][] local) {
    Interrupts.check();
    int[] vertices = front.vertices();
    for (int k = 0; k < vertices.length; k++) {
      local[k] = rows[vertices[k]];
    }
    return vertices;
  }
}
