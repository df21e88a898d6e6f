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
    Fit fit) {}
