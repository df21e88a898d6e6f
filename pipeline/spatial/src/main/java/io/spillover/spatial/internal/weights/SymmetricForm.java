package io.spillover.spatial.internal.weights;

import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.Optional;

/**
 * W = D⁻¹·T·D with T symmetric and D diagonal, as when symmetric weights are normalised by row.
 * Such weights have real eigenvalues and a Cholesky factor.
 *
 * @param matrix T, whose entries are √(w_ij·w_ji)
 * @param scale the diagonal of D
 */
public record SymmetricForm(SparseMatrix matrix, double[] scale) {
  /** Rounding along a path of a few thousand links. */
  private static final double TOLERANCE = 1e-12;

  private static final double MAX_SCALE = 1e20;

  /** Propagates d_j = d_i·√(w_ij/w_ji) through each component, and checks it on every link. */
  public static Optional<SymmetricForm> of(SparseMatrix weights) {
    SparseMatrix reverse = weights.transpose();
    if (!AdjacencyGraph.of(weights).equals(AdjacencyGraph.of(reverse))) {
      return Optional.empty();
    }
    double[] scale = new double[weights.size()];
    int[] queue = new int[weights.size()];
    int count = 0;
    for (int root = 0, head = 0; root < scale.length; root++) {
      if (scale[root] == 0) {
        scale[root] = 1;
        queue[count++] = root;
      }
      while (head < count) {
        int i = queue[head++];
        for (int e = weights.start()[i]; e < weights.start()[i + 1]; e++) {
          int j = weights.column()[e];
          double implied = scale[i] * Math.sqrt(weights.value()[e] / reverse.value()[e]);
          if (scale[j] == 0 && implied < MAX_SCALE && implied > 1 / MAX_SCALE) {
            scale[j] = implied;
            queue[count++] = j;
          } else if (!(Math.abs(implied / scale[j] - 1) <= TOLERANCE)) {
            return Optional.empty();
          }
        }
      }
    }
    double[] values = new double[weights.value().length];
    Arrays.setAll(values, e -> Math.sqrt(weights.value()[e]) * Math.sqrt(reverse.value()[e]));
    return Optional.of(new SymmetricForm(weights.withValues(values), scale));
  }
}
