package io.spillover.study.job;

import io.spillover.study.Forecast;
import io.spillover.study.Study;
import io.spillover.study.expression.Quantity;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Publishes the forecasts for a period, one from each origin within the horizon. */
final class ForecastJob extends DerivedJob {
  private static final int PERCENTILES = 19;

  private final Forecast forecast;
  private final Forecaster forecaster;

  ForecastJob(Study study, Forecast forecast, Forecaster forecaster) {
    super(
        study,
        "forecast",
        forecast.name(),
        forecaster.reach().earlier(1, forecast.horizon()),
        forecaster.settings() + forecast.horizon());
    this.forecast = forecast;
    this.forecaster = forecaster;
  }

  @Override
  int periodsAhead() {
    return forecast.horizon();
  }

  @Override
  boolean makesDo() {
    return true;
  }

  @Override
  Quantity outcome() {
    return forecast.outcome();
  }

  @Override
  Result compute(Inputs inputs) {
    Evaluator evaluator = new Evaluator(study, inputs);
    List<Sheet.Part> parts = new ArrayList<>();
    Set<String> notes = new LinkedHashSet<>();
    for (int horizon = 1; horizon <= forecast.horizon(); horizon++) {
      // Half a period's counts would be read as a fall.
      int origin = inputs.period() - horizon;
      Outlook outlook =
          inputs.isComplete(origin)
              ? forecaster.from(evaluator, origin, horizon).orElse(null)
              : null;
      if (outlook != null) {
        parts.add(part(outlook, horizon));
        notes.add(outlook.message());
      }
    }
    return Result.of(
        Sheet.noted(
            Sheet.Kind.FORECASTS,
            name(),
            label(inputs.period()),
            parts,
            String.join(" ", notes).strip()));
  }

  private static Sheet.Part part(Outlook outlook, int horizon) {
    int[] rows = outlook.forecastRows();
    List<double[]> columns = new ArrayList<>();
    columns.add(IntStream.of(rows).mapToDouble(row -> outlook.means()[row]).toArray());
    for (int step = 1; step <= PERCENTILES; step++) {
      double probability = step / (PERCENTILES + 1.0);
      columns.add(
          IntStream.of(rows).mapToDouble(row -> outlook.quantile(row, probability)).toArray());
    }
    return new Sheet.Part(Integer.toString(horizon), outlook.rows().select(rows), columns);
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return Result.of(Sheet.failed(Sheet.Kind.FORECASTS, name(), label(inputs.period()), problem));
  }
}
