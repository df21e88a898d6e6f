package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.CountForecast;
import io.spillover.spatial.CountForecaster;
import io.spillover.spatial.Predictive;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fits the model of {@link CountForecaster} to a window, and forecasts every row. */
public final class ForecastEstimation {
  private static final int MAX_HORIZON = 12;

  private ForecastEstimation() {}

  public static CountForecast forecast(
      double[][] history, double @Nullable [][] neighbours, int horizon) {
    if (horizon < 1 || horizon > MAX_HORIZON) {
      throw new IllegalArgumentException(
          "The horizon is " + horizon + ", but must be 1 to " + MAX_HORIZON + " periods.");
    }
    ForecastWindow window = new ForecastWindow(history, neighbours);
    List<ForecastWindow.Example> examples = window.examples(horizon);
    ForecastOptimizer.Result fit =
        new ForecastOptimizer(examples, ForecastPrior.means(horizon), ForecastPrior.precision())
            .maximise();
    ForecastModel model = new ForecastModel(fit.coefficients());
    List<@Nullable Predictive> rows = new ArrayList<>();
    for (int row = 0; row < window.rows(); row++) {
      Interrupts.check();
      RowFeatures features = window.features(row);
      rows.add(features == null ? null : model.predict(features));
    }
    return new CountForecast(
        Collections.unmodifiableList(rows), message(examples, fit.converged(), horizon));
  }

  private static String message(
      List<ForecastWindow.Example> examples, boolean converged, int horizon) {
    if (examples.isEmpty()) {
      return "No row has two counts "
          + Messages.count(horizon, "period")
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
