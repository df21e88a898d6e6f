package io.spillover.spatial.internal.sparse;

import io.spillover.spatial.internal.linalg.FillInException;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.sparse.AssemblyTree.Front;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Workers;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * The multifrontal factorisation A = L·D·U with unit triangles; U = L′ if A is symmetric.
 *
 * <p>Pivots stay on the diagonal. That is stable for what it is given: matrices that are diagonally
 * dominant after a scaling, or whose symmetric part is positive definite. {@link #ofIndefinite} is
 * the exception.
 *
 * @param lower by pivot vertex, its column of L in the order of its front, then its entry of D
 * @param upper likewise its row of U; the same arrays as {@code lower} if A is symmetric
 */
public record MultifrontalFactor(
    AssemblyTree fronts, double[][] lower, double[][] upper, boolean symmetric) {
  /** Stands in for a smaller pivot of an indefinite matrix whose diagonal is 1: about √ε. */
  private static final double LEAST_PIVOT = 1e-8;

  /** What is known of a matrix. */
  private enum Kind {
    SYMMETRIC,
    GENERAL,
    INDEFINITE
  }

  /** A front's two triangles, each with the diagonal; line k has k + 1 entries. */
  private record Triangles(Front front, double[][] columns, double[][] rows) {}

  /**
   * Factorises a symmetric matrix; empty unless it is positive definite. Large fronts are processed
   * in parallel, which changes no bit.
   */
  public static Optional<MultifrontalFactor> ofSymmetric(
      AssemblyTree fronts, SparseMatrix matrix, Workers workers) {
    return of(fronts, matrix, matrix, Kind.SYMMETRIC, workers);
  }

  /** Factorises any matrix within the analysed pattern; empty unless every pivot is positive. */
  public static Optional<MultifrontalFactor> ofGeneral(AssemblyTree fronts, SparseMatrix matrix) {
    FillInException.check(2 * fronts.entries());
    return of(fronts, matrix, matrix.transpose(), Kind.GENERAL, Workers.ONE);
  }

  /**
   * Factorises a matrix with a diagonal of 1 whose pivots may have either sign; empty unless its
   * determinant is positive. Nothing bounds the growth of the factors, so the caller checks a
   * residual.
   */
  public static Optional<MultifrontalFactor> ofIndefinite(
      AssemblyTree fronts, SparseMatrix matrix) {
    FillInException.check(2 * fronts.entries());
    return of(fronts, matrix, matrix.transpose(), Kind.INDEFINITE, Workers.ONE)
        .filter(factor -> factor.pivots().filter(pivot -> pivot < 0).count() % 2 == 0);
  }

  private static Optional<MultifrontalFactor> of(
      AssemblyTree fronts,
      SparseMatrix matrix,
      SparseMatrix transposed,
      Kind kind,
      Workers workers) {
    boolean symmetric = kind == Kind.SYMMETRIC;
    double[][] lower = new double[matrix.size()][];
    double[][] upper = symmetric ? lower : new double[matrix.size()][];
    int[] position = new int[matrix.size()];
    double[] factors = new double[fronts.widest()];
    Deque<Triangles> updates = new ArrayDeque<>();
    for (Front front : fronts.list()) {

      Interrupts.check();
      front.locate(position);
      double[][] columns = assemble(front, transposed, position);
      double[][] rows = symmetric ? columns : assemble(front, matrix, position);
      for (int k = 0; k < front.children(); k++) {
        Triangles child = updates.pop();
        int[] positions = child.front.positionsOfUpdated(position);
        extendAdd(columns, child.columns, positions);
        if (!symmetric) {
          extendAdd(rows, child.rows, positions);
        }
      }
      Triangles triangles = new Triangles(front, columns, rows);
      if (!eliminate(triangles, kind, factors, workers)) {
        return Optional.empty();
      }
      for (int k = front.updated(); k < columns.length; k++) {
        lower[front.vertices()[k]] = columns[k];
        upper[front.vertices()[k]] = rows[k];
      }
      if (front.updated() > 0) {
        updates.push(triangles);
      }
    }
    return Optional.of(new MultifrontalFactor(fronts, lower, upper, symmetric));
  }

  private static double[][] assemble(Front front, SparseMatrix matrix, int[] position) {
    double[][] lines = new double[front.vertices().length][];
    for (int k = 0; k < lines.length; k++) {
      lines[k] = new double[k + 1];
    }
    for (int k = front.updated(); k < lines.length; k++) {
      int pivot = front.vertices()[k];
      for (int e = matrix.start()[pivot]; e < matrix.start()[pivot + 1]; e++) {
        if (front.holds(matrix.column()[e], position, k + 1)) {
          lines[k][position[matrix.column()[e]]] = matrix.value()[e];
        }
      }
    }
    return lines;
  }

  private static void extendAdd(double[][] parent, double[][] child, int[] positions) {
    for (int k = 0; k < positions.length; k++) {
      double[] target = parent[positions[k]];
      double[] source = child[k];
      for (int i = 0; i < source.length; i++) {
        target[positions[i]] += source[i];
      }
    }
  }

  /**
   * Takes the pivots a panel at a time, updating each line by all of the panel that precedes it.
   */
  private static boolean eliminate(Triangles front, Kind kind, double[] factors, Workers workers) {
    boolean symmetric = kind == Kind.SYMMETRIC;
    int updated = front.front.updated();
    for (int top = front.columns.length; top > updated; top -= Kernels.PANEL) {
      Interrupts.check();
      int end = top;
      int first = Math.max(updated, end - Kernels.PANEL);
      for (int j = end - 1; j >= first; j--) {
        update(front, symmetric, j, j + 1, end, factors);
        double pivot = front.columns[j][j];
        if (kind == Kind.INDEFINITE && Double.isFinite(pivot)) {
          pivot = Math.copySign(Math.max(Math.abs(pivot), LEAST_PIVOT), pivot);
        } else if (kind == Kind.INDEFINITE || !(pivot > 0)) {
          return false;
        }
        scale(front.columns[j], pivot);
        if (!symmetric) {
          scale(front.rows[j], pivot);
        }
      }
      Workers.PartitionedTask rest =
          (part, parts) -> {
            double[] own = part == 0 ? factors : new double[end];
            for (int j = part; j < first; j += parts) {
              update(front, symmetric, j, first, end, own);
            }
          };
      Kernels.runPanel(first, workers, rest);
    }
    return true;
  }

  private static void update(
      Triangles front, boolean symmetric, int j, int from, int to, double[] factors) {
    update(front.columns, front.rows, j, from, to, factors);
    if (!symmetric) {
      update(front.rows, front.columns, j, from, to, factors);
    }
  }

  private static void update(
      double[][] lines, double[][] across, int j, int from, int to, double[] factors) {
    for (int k = from; k < to; k++) {
      factors[k] = across[k][j] * across[k][k];
    }
    Kernels.subtract(lines[j], j + 1, lines, factors, from, to);
  }

  private static void scale(double[] line, double pivot) {
    double reciprocal = 1 / pivot;
    for (int i = 0; i < line.length - 1; i++) {
      line[i] = Kernels.flushToZero(line[i] * reciprocal);
    }
    line[line.length - 1] = pivot;
  }

  public double logDeterminant() {
    // A stream's sum is compensated, which keeps differences between nearby ρ accurate.
    return pivots().map(pivot -> StrictMath.log(Math.abs(pivot))).sum();
  }

  private DoubleStream pivots() {
    return Arrays.stream(lower).mapToDouble(line -> line[line.length - 1]);
  }

  public long bytes() {
    return fronts.bytes() + (symmetric ? 1 : 2) * (8 * fronts.entries() + 24L * lower.length);
  }

  /** Returns A⁻¹b. */
  public double[] solve(double[] b) {
    return substitute(lower, upper, b);
  }

  /** Returns A′⁻¹b. */
  public double[] solveTransposed(double[] b) {
    return substitute(upper, lower, b);
  }

  private double[] substitute(double[][] forward, double[][] backward, double[] b) {
    Interrupts.check();
    double[] x = b.clone();
    double[] local = new double[fronts.widest()];
    List<Front> list = fronts.list();
    for (Front front : list) {
      int[] vertices = front.vertices();
      gather(x, vertices, local);
      for (int k = vertices.length - 1; k >= front.updated(); k--) {
        double[] line = forward[vertices[k]];
        Kernels.subtract(local, k, line, local[k]);
        local[k] /= line[k];
      }
      for (int k = 0; k < vertices.length; k++) {
        x[vertices[k]] = local[k];
      }
    }
    for (int f = list.size() - 1; f >= 0; f--) {
      int[] vertices = list.get(f).vertices();
      gather(x, vertices, local);
      for (int k = list.get(f).updated(); k < vertices.length; k++) {
        local[k] -= Kernels.dot(backward[vertices[k]], local, k);
        x[vertices[k]] = local[k];
      }
    }
    return x;
  }

  private static void gather(double[] x, int[] vertices, double[] local) {
    for (int k = 0; k < vertices.length; k++) {
      local[k] = x[vertices[k]];
    }
  }
}
