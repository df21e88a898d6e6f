package io.spillover.app.weights;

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
}
