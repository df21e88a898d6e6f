package io.spillover.spatial;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** I − ρW for block-diagonal W, one block for each period. Equal blocks are worked once. */
final class PooledFilter {
  private record Block(SpatialFilter filter, int copies) {}

  private final List<Block> blocks;
  private final Range range;

  PooledFilter(List<Weights> periods) {
    Map<Weights, Integer> copies = new LinkedHashMap<>();
    periods.forEach(weights -> copies.merge(weights, 1, Integer::sum));
    blocks =
        copies.entrySet().stream()
            .map(entry -> new Block(SpatialFilter.of(entry.getKey()), entry.getValue()))
            .toList();
    range = blocks.stream().map(block -> block.filter.range()).reduce(Range.ALL, Range::intersect);
  }

  Range range() {
    return range;
  }

  /** The range, or where that has no ends, a stretch of it that is worth searching. */
  Range searchRange() {
    double reach = blocks.stream().mapToDouble(block -> block.filter.reach()).min().orElseThrow();
    return range.bounded() ? range : new Range(-2 * reach, 2 * reach);
  }

  double logDeterminant(double rho) {
    return blocks.stream()
        .mapToDouble(block -> block.copies * block.filter.logDeterminant(rho))
        .sum();
  }

  Curve logDeterminantCurve(double rho) {
    Curve sum = Curve.ZERO;
    for (Block block : blocks) {
      sum = sum.plus(block.copies, block.filter.logDeterminantCurve(rho));
    }
    return sum;
  }
}
