package io.spillover.spatial.internal.od;

import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.lags.OdOperators;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Arrays;
import java.util.List;

/**
 * One slice with its operators.
 *
 * @param units W, normalised by row if the rows are dyads
 * @param zeroed whether the terms and lags of self-dyads are 0
 */
public record OdPeriod(Slice slice, Weights units, List<Weights> operators, boolean zeroed) {
  /**
   * Builds the operators.
   *
   * @throws EstimationException if the weights are missing, of the wrong size or too dense
   */
  public static OdPeriod of(Slice slice, FlowOptions options) {
    Weights weights = slice.weights();
    Rows rows = slice.rows();
    if (weights == null || (!rows.dyadic() && weights.size() != rows.size())) {
      throw new EstimationException(
          "The model needs weights among the units of period %s. Give it weights, or choose an estimator without lags."
              .formatted(slice.period()));
    }
    if (!rows.dyadic()) {
      return new OdPeriod(slice, weights, List.of(weights), false);
    }
    OdOperators dyads = new OdOperators(rows, weights);
    OdOperators.requireWithinLimit(
        OdOperators.kinds(options).stream().mapToLong(dyads::mostLinks).sum());
    boolean zeroed = options.selfDyads() == FlowOptions.SelfDyads.ZEROED;
    return new OdPeriod(
        slice,
        dyads.units(),
        OdOperators.kinds(options).stream().map(kind -> dyads.of(kind, zeroed)).toList(),
        zeroed);
  }

  /** For a model without lags, in which A = I. */
  public static OdPeriod unlinked(Slice slice) {
    int units = slice.rows().units().size();
    return new OdPeriod(slice, WeightMatrices.withoutLinks(units), List.of(), false);
  }

  public Rows rows() {
    return slice.rows();
  }

  public OdFilter filter() {
    return OdFilter.of(rows().size(), operators);
  }

  public boolean isSelfDyad(int row) {
    return rows().dyadic() && rows().source(row) == rows().target(row);
  }

  /** A column of terms as it enters the model. */
  double[] masked(double[] column) {
    double[] masked = new double[column.length];
    Arrays.setAll(masked, row -> zeroed && isSelfDyad(row) ? 0 : column[row]);
    return masked;
  }
}
