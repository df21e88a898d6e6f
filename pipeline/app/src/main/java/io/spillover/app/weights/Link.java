package io.spillover.app.weights;

import java.util.List;
import java.util.stream.Stream;

/**
 * One cell of weights; NaN is missing.
 *
 * @param line where its file has it, or has its source
 */
record Link(long line, String source, String target, double value) {
  /** Names a unit that has no neighbours, so that it is not lost. Weights ignore the diagonal. */
  static Link island(long line, String unit) {
    return new Link(line, unit, unit, 0);
  }

  /** A unit's links, or its mark as an island if it has none. */
  static Stream<Link> orIsland(List<Link> links, long line, String unit) {
    return links.isEmpty() ? Stream.of(island(line, unit)) : links.stream();
  }
}
