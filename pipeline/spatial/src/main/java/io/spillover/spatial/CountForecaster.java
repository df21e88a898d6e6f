package io.spillover.spatial;

import io.spillover.spatial.internal.forecast.ForecastEstimation;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts every row of a count series from a window of its past. One model serves all rows. It is
 * fitted afresh, for the horizon asked, to the pairs of origin and outcome inside the window.
 */
public final class CountForecaster {

  /** The farthest that a forecast looks ahead, in periods. */
  public static final int MAX_HORIZON = 36;

  private CountForecaster() {}

  /**
   * Forecasts the period that lies {@code horizon} after the last of {@code history}.
   *
   * @param history counts by period and row, oldest first; NaN where missing
   * @param neighbours the weighted mean of each row's neighbours, laid out alike; NaN counts as 0
   * @param horizon how many periods ahead to forecast
   * @throws IllegalArgumentException if the horizon is not 1 to 36, a count is negative or above
   *     10¹⁵, there is no period, or the shapes differ
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static CountForecast forecast(
      double[][] history, double @Nullable [][] neighbours, int horizon) {
    return forecast(CountHistory.of(history, neighbours), horizon);
  }

  /**
   * The same, with covariates and seasons.
   *
   * @throws IllegalArgumentException also if a covariate is infinite, or the season is neither 0
   *     nor at least 2
   */
  public static CountForecast forecast(CountHistory history, int horizon) {
    return ForecastEstimation.forecast(history, horizon);
  }
}
