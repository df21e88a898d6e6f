package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts every row of a count series from a window of its past. One model serves all rows. It is
 * fitted afresh, for the horizon asked, to the forecasting problems that lie inside the window.
 */
public final class CountForecaster {
  private static final int MAX_HORIZON = 12;

  private CountForecaster() {}

  /**
   * Forecasts the period that lies {@code horizon} after the last of {@code history}.
   *
   * @param history counts by period and row, oldest first; NaN where missing
   * @param neighbours the weighted mean of each row's neighbours, laid out alike; NaN counts as 0
   * @throws IllegalArgumentException if the horizon is not 1 to 12, a count is negative or above
   *     10¹⁵, there is no period, or the shapes differ
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static CountForecast forecast(
      double[][] history, double @Nullable [][] neighbours, int horizon) {
    if (horizon < 1 || horizon > MAX_HORIZON) {
      throw new IllegalArgumentException(
          "The horizon is " + horizon + ", but must be 1 to " + MAX_HORIZON + " periods.");
    }
    CountWindow window = new CountWindow(history, neighbours);
    List<CountWindow.Example> examples = window.examples(horizon);
    CountModelSearch.Result fit =
        new CountModelSearch(examples, ForecastPrior.centre(horizon), ForecastPrior.precision())
            .maximise();
    CountModel model = new CountModel(fit.coefficients());
    List<@Nullable Predictive> rows = new ArrayList<>();
    for (int row = 0; row < window.rows(); row++) {
      Interrupts.check();
      RowSummary summary = window.summary(row);
      rows.add(summary == null ? null : model.predict(summary));
    }
    return new CountForecast(
        Collections.unmodifiableList(rows), message(examples, fit.converged(), horizon));
  }

  private static String message(
      List<CountWindow.Example> examples, boolean converged, int horizon) {
    if (examples.isEmpty()) {
      return "No row has two counts "
          + Wording.count(horizon, "period")
          + " apart, so the model keeps its default coefficients. Lengthen the window or wait for"
          + " more data.";
    }
    if (examples.stream().allMatch(example -> example.count() == 0)) {
      return "The window has no count above 0 to learn from, so the chance of one rests on the"
          + " model's defaults.";
    }
    return converged
        ? ""
        : "The search for the model's coefficients stopped early; the forecasts use the best that"
            + " it found.";
  }
}
