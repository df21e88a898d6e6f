package io.spillover.spatial;

import java.util.List;

/**
 * What an estimator is given. Coefficients pool all slices; impacts and predictions are those of
 * the last.
 *
 * @param response the response's name, for messages
 * @param level the coverage of intervals, such as 0.95
 * @param seed the source of every random draw
 */
public record Sample(
    String response, List<Term> terms, List<Slice> slices, double level, long seed) {
  public Sample {
    terms = List.copyOf(terms);
    slices = List.copyOf(slices);
    if (slices.isEmpty() || terms.isEmpty()) {
      throw new IllegalArgumentException("a sample needs at least one term and one slice");
    }
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException("level is " + level + "; give one between 0 and 1");
    }
  }
}
