package io.spillover.spatial.internal.weights;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.interpolation.ChebyshevSeries;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * (I − ρW)⁻¹·Xβ for fixed columns X and many pairs of ρ and β. Not thread-safe.
 *
 * <p>The solution is as smooth in ρ as the log-determinant, so on each of the filter's subintervals
 * it is interpolated from 16 exact solutions, to rounding in its largest entry. A thousand draws
 * then cost a few dozen factorisations.
 */
public final class InterpolatedMultiplier {
  /** 128 MiB of solutions; on subintervals beyond that, each call factorises. */
  private static final long MAX_KEPT = 1L << 24;

  private final SpatialFilter filter;
  private final List<double[]> columns;
  private final int size;
  // By subinterval: for each node in turn, the solution for each column.
  private final Map<ChebyshevSeries.Interval, List<double[]>> solutions = new HashMap<>();

  public InterpolatedMultiplier(Weights weights, List<double[]> columns) {
    filter = SpatialFilter.of(weights);
    size = weights.size();
    this.columns = columns;
  }

  public ParameterSpace range() {
    return filter.range();
  }

  public double[] exactly(double rho, double[] beta) {
    return filter.factorise(rho).times(Vectors.combine(columns, beta, size));
  }

  /** The entries {@code from} up to {@code to}. */
  public double[] interpolated(double rho, double[] beta, int from, int to) {
    if (!range().bounded()) {
      return Arrays.copyOfRange(exactly(rho, beta), from, to);
    }
    ChebyshevSeries.Interval interval = filter.interval(rho);
    long needed = (solutions.size() + 1L) * ChebyshevSeries.TERMS * columns.size() * size;
    if (!solutions.containsKey(interval) && needed > MAX_KEPT) {
      return Arrays.copyOfRange(exactly(rho, beta), from, to);
    }
    List<double[]> known = solutions.computeIfAbsent(interval, this::solveAtNodes);
    double[] nodeWeights = interval.nodeWeights(rho);
    double[] sum = new double[to - from];
    for (int k = 0; k < known.size(); k++) {
      double factor = nodeWeights[k / columns.size()] * beta[k % columns.size()];
      double[] solution = known.get(k);
      for (int i = from; i < to; i++) {
        sum[i - from] += factor * solution[i];
      }
    }
    return sum;
  }

  private List<double[]> solveAtNodes(ChebyshevSeries.Interval interval) {
    List<double[]> solved = new ArrayList<>();
    for (int node = 0; node < ChebyshevSeries.TERMS; node++) {
      SpatialMultiplier multiplier = filter.factorise(interval.node(node));
      columns.forEach(column -> solved.add(multiplier.times(column)));
    }
    return solved;
  }
}
