package io.spillover.spatial.internal.weights;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.interpolation.ValueAndDerivatives;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** I − ρW for block-diagonal W, one block for each period. Equal blocks are computed once. */
public final class PooledFilter {
  private record Block(SpatialFilter filter, int copies) {}

  private final List<Block> blocks;
  private final ParameterSpace range;

  public PooledFilter(List<Weights> periods) {
    Map<Weights, Integer> copies = new LinkedHashMap<>();
    periods.forEach(weights -> copies.merge(weights, 1, Integer::sum));
    blocks =
        copies.entrySet().stream()
            .map(entry -> new Block(SpatialFilter.of(entry.getKey()), entry.getValue()))
            .toList();
    range =
        blocks.stream()
            .map(block -> block.filter.range())
            .reduce(ParameterSpace.ALL, ParameterSpace::intersect);
  }

  public ParameterSpace range() {
    return range;
  }

  /** The range, or where that has no ends, a bounded part of it to search. */
  public ParameterSpace searchRange() {
    double scale =
        blocks.stream().mapToDouble(block -> block.filter.inverseMaxRowSum()).min().orElseThrow();
    return range.bounded() ? range : new ParameterSpace(-2 * scale, 2 * scale);
  }

  public double logDeterminant(double rho) {
    return blocks.stream()
        .mapToDouble(block -> block.copies * block.filter.logDeterminant(rho))
        .sum();
  }

  public ValueAndDerivatives logDeterminantCurve(double rho) {
    ValueAndDerivatives sum = ValueAndDerivatives.ZERO;
    for (Block block : blocks) {
      sum = sum.plus(block.copies, block.filter.logDeterminantCurve(rho));
    }
    return sum;
  }
}
