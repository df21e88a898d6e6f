package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.Contributions;
import io.spillover.spatial.CountForecast;
import io.spillover.spatial.CountForecaster;
import io.spillover.spatial.CountHistory;
import io.spillover.spatial.Predictive;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fits the model of {@link CountForecaster} to a window, and forecasts every row. */
public final class ForecastEstimation {
  private ForecastEstimation() {}

  public static CountForecast forecast(CountHistory history, int horizon) {
    if (horizon < 1 || horizon > CountForecaster.MAX_HORIZON) {
      throw new IllegalArgumentException(
          "The horizon is %s, but must be 1 to %s periods."
              .formatted(horizon, CountForecaster.MAX_HORIZON));
    }
    return forecast(history, horizon, ForecastPrior.means(horizon));
  }

  /** Forecasts under a prior with the given means, in the order of the bundled ones. */
  public static CountForecast forecast(CountHistory history, int horizon, double[] priorMeans) {
    ForecastWindow window = new ForecastWindow(history);
    List<ForecastWindow.Example> examples = window.examples(horizon);
    double[] precision = ForecastPrior.precision(history.covariates().size());
    ForecastOptimizer.Result fit =
        new ForecastOptimizer(examples, Arrays.copyOf(priorMeans, precision.length), precision)
            .maximise();
    ForecastModel model = new ForecastModel(fit.coefficients());
    List<@Nullable Predictive> rows = new ArrayList<>();
    List<@Nullable Contributions> contributions = new ArrayList<>();
    for (int row = 0; row < window.rows(); row++) {
      Interrupts.check();
      RowFeatures features = window.features(row, horizon);
      rows.add(features == null ? null : model.predict(features));
      contributions.add(features == null ? null : model.contributions(features));
    }
    return new CountForecast(
        Collections.unmodifiableList(rows),
        message(examples, fit.converged(), horizon),
        Collections.unmodifiableList(contributions));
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
