package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * (I − ρW)⁻¹·Xβ for fixed columns X and many pairs of ρ and β. Not thread-safe.
 *
 * <p>The solution is as smooth in ρ as the log-determinant, so on each of the filter's pieces it is
 * interpolated from 16 exact solutions, to rounding in its largest entry. A thousand draws then
 * cost a few dozen factorisations.
 */
final class MultipliedColumns {
  /** 128 MiB of solutions; on pieces beyond that, each call factorises. */
  private static final long MAX_KEPT = 1L << 24;

  private final SpatialFilter filter;
  private final List<double[]> columns;
  private final int size;
  // By piece: for each node in turn, the solution for each column.
  private final Map<Chebyshev.Piece, List<double[]>> solutions = new HashMap<>();

  MultipliedColumns(Weights weights, List<double[]> columns) {
    filter = SpatialFilter.of(weights);
    size = weights.size();
    this.columns = columns;
  }

  Range range() {
    return filter.range();
  }

  double[] exactly(double rho, double[] beta) {
    return filter.factorise(rho).times(Vectors.combine(columns, beta, size));
  }

  /** The entries {@code from} up to {@code to}. */
  double[] interpolated(double rho, double[] beta, int from, int to) {
    if (!range().bounded()) {
      return Arrays.copyOfRange(exactly(rho, beta), from, to);
    }
    Chebyshev.Piece piece = filter.piece(rho);
    long needed = (solutions.size() + 1L) * Chebyshev.TERMS * columns.size() * size;
    if (!solutions.containsKey(piece) && needed > MAX_KEPT) {
      return Arrays.copyOfRange(exactly(rho, beta), from, to);
    }
    List<double[]> known = solutions.computeIfAbsent(piece, this::solveAtNodes);
    double[] shares = piece.shares(rho);
    double[] sum = new double[to - from];
    for (int k = 0; k < known.size(); k++) {
      double factor = shares[k / columns.size()] * beta[k % columns.size()];
      double[] solution = known.get(k);
      for (int i = from; i < to; i++) {
        sum[i - from] += factor * solution[i];
      }
    }
    return sum;
  }

  private List<double[]> solveAtNodes(Chebyshev.Piece piece) {
    List<double[]> solved = new ArrayList<>();
    for (int node = 0; node < Chebyshev.TERMS; node++) {
      Multiplier multiplier = filter.factorise(piece.node(node));
      columns.forEach(column -> solved.add(multiplier.times(column)));
    }
    return solved;
  }
}
