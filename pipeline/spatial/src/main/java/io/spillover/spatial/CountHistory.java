package io.spillover.spatial;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a count forecast may read. Every table is by period and row, oldest first, with NaN where a
 * value is missing.
 *
 * @param counts what is forecast
 * @param neighbours the weighted mean of each row's neighbours; NaN counts as 0
 * @param covariates further predictors; a missing value is the row's last known one, or else the
 *     covariate's mean
 * @param season the number of periods after which the seasons repeat, such as 12; 0 for none. The
 *     seasons are used if the history holds two such cycles.
 */
public record CountHistory(
    double[][] counts,
    double @Nullable [][] neighbours,
    List<double[][]> covariates,
    double season) {
  /** A history without covariates or seasons. */
  public static CountHistory of(double[][] counts, double @Nullable [][] neighbours) {
    return new CountHistory(counts, neighbours, List.of(), 0);
  }
}
