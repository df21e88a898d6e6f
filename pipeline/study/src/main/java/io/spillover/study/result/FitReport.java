package io.spillover.study.result;

import io.spillover.spatial.Fit;

/**
 * A model's fit for one period. Its predictions travel as a {@link ResultTable}.
 *
 * @param state provisional or final
 */
public record FitReport(
    String model,
    String period,
    String estimator,
    String formula,
    String state,
    double level,
    Fit fit) {
  /** The covariances of only the first so many coefficients are published. */
  public static final int MAX_COVARIED = 256;

  /** Whether a coefficient is that of a period's or a unit's dummy. */
  public static boolean isDummy(String term) {
    return term.startsWith("period[") || term.startsWith("unit[");
  }
}
