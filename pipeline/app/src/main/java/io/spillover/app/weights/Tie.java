package io.spillover.app.weights;

import java.util.List;
import java.util.stream.Stream;

/**
 * One cell of weights; NaN is missing.
 *
 * @param line where its file has it, or has its source
 */
record Tie(long line, String source, String target, double value) {
  /** Names a unit that has no neighbours, so that it is not lost. Weights ignore the diagonal. */
  static Tie island(long line, String unit) {
    return new Tie(line, unit, unit, 0);
  }

  /** A unit's ties, or its mark as an island if it has none. */
  static Stream<Tie> orIsland(List<Tie> ties, long line, String unit) {
    return ties.isEmpty() ? Stream.of(island(line, unit)) : ties.stream();
  }
}
