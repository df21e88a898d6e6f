package io.spillover.spatial;

import java.util.Arrays;
import java.util.List;

/**
 * One slice with its operators.
 *
 * @param units W, normalised by row if the rows are dyads
 * @param zeroed whether the terms and lags of self-dyads are 0
 */
record FlowPeriod(Slice slice, Weights units, List<Weights> operators, boolean zeroed) {
  /**
   * Builds the operators.
   *
   * @throws UnfitException if the weights are missing, of the wrong size or too dense
   */
  static FlowPeriod of(Slice slice, FlowOptions options) {
    Weights weights = slice.weights();
    Rows rows = slice.rows();
    if (weights == null || (!rows.dyadic() && weights.size() != rows.size())) {
      throw new UnfitException(
          "The model needs weights among the units of period %s. Give it weights, or choose an estimator without lags."
              .formatted(slice.period()));
    }
    if (!rows.dyadic()) {
      return new FlowPeriod(slice, weights, List.of(weights), false);
    }
    DyadOperators dyads = new DyadOperators(rows, weights);
    DyadOperators.requireFew(options.kinds().stream().mapToLong(dyads::mostLinks).sum());
    boolean zeroed = options.selfDyads() == FlowOptions.SelfDyads.ZEROED;
    return new FlowPeriod(
        slice,
        dyads.units(),
        options.kinds().stream().map(kind -> dyads.of(kind, zeroed)).toList(),
        zeroed);
  }

  /** For a model without lags, in which A = I. */
  static FlowPeriod unlinked(Slice slice) {
    int units = slice.rows().units().size();
    return new FlowPeriod(
        slice, Weights.of(units, new int[0], new int[0], new double[0]), List.of(), false);
  }

  Rows rows() {
    return slice.rows();
  }

  FlowFilter filter() {
    return FlowFilter.of(rows().size(), operators);
  }

  boolean isSelfDyad(int row) {
    return rows().dyadic() && rows().source(row) == rows().target(row);
  }

  /** A column of terms as it enters the model. */
  double[] masked(double[] column) {
    double[] masked = column.clone();
    Arrays.setAll(masked, row -> zeroed && isSelfDyad(row) ? 0 : column[row]);
    return masked;
  }
}
