package io.spillover.spatial;

import io.spillover.spatial.internal.lags.JacobianPaths;

/**
 * The derivatives of a column of values by one variable, built by the chain rule. Given to {@link
 * Slice.Builder#derivatives}, it makes that variable's impacts run through the column. Immutable,
 * and not to be implemented elsewhere.
 *
 * <p>Where lags link too many rows to tell a row's own effect from that of the others, a fit has
 * only the variable's {@code TOTAL} impact.
 */
public sealed interface Jacobian permits JacobianPaths {
  /**
   * That of a column of the variable's own values.
   *
   * @param owners for each value, the row of the slice that it belongs to; for a unit's variable in
   *     a model of dyads, the position of the unit; −1 if the slice has no such row or unit
   */
  static Jacobian ofVariable(int[] owners) {
    return JacobianPaths.ofVariable(owners);
  }

  /** The number of values in the column. */
  int size();

  /**
   * That of a function of the column, which has these slopes.
   *
   * @throws IllegalArgumentException unless there is one finite slope for each value
   */
  Jacobian times(double[] slopes);

  /**
   * That of the sum of two columns.
   *
   * @throws IllegalArgumentException if they differ in size
   */
  Jacobian plus(Jacobian other);

  /** That of a column made of the values at these positions, where −1 gives a constant. */
  Jacobian select(int[] positions);

  /**
   * That of {@code lag.apply(raw, values)}, with the weights held fixed.
   *
   * @param values the column itself, of which only the missing cells matter
   * @throws IllegalArgumentException unless the column has the size that the lag needs
   */
  Jacobian lagged(SpatialLag lag, Weights raw, double[] values);
}
