package io.spillover.study.forecast;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Contributions;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Quantity;
import io.spillover.study.job.DerivedJob;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Publishes the forecasts for a period, one from each origin within the horizon. */
public final class ForecastJob extends DerivedJob {

  private final ForecastSpec forecast;
  private final Forecaster forecaster;

  public ForecastJob(Study study, ForecastSpec forecast, Forecaster forecaster) {
    super(
        study,
        "forecast",
        forecast.name(),
        forecaster.dependencies().earlier(1, forecast.horizon()),
        forecaster.settings() + forecast.horizon() + forecast.thresholds());
    this.forecast = forecast;
    this.forecaster = forecaster;
  }

  @Override
  public int periodsAhead() {
    return forecast.horizon();
  }

  @Override
  public boolean toleratesMissingTables() {
    return true;
  }

  @Override
  public boolean hasEnough(Inputs inputs) {
    Evaluator evaluator = new Evaluator(study, inputs);
    return IntStream.rangeClosed(1, forecast.horizon())
        .anyMatch(horizon -> forecaster.canForecast(evaluator, inputs.period() - horizon));
  }

  @Override
  public Quantity outcome() {
    return forecast.outcome();
  }

  @Override
  public Result compute(Inputs inputs) {
    Evaluator evaluator = new Evaluator(study, inputs);
    List<ResultTable.Part> parts = new ArrayList<>();
    List<ResultTable.Part> exceedances = new ArrayList<>();
    List<ResultTable.Part> contributions = new ArrayList<>();
    Set<String> notes = new LinkedHashSet<>();
    for (int horizon = 1; horizon <= forecast.horizon(); horizon++) {
      // Half a period's counts would be read as a fall.
      int origin = inputs.period() - horizon;
      PeriodForecast predicted =
          inputs.isComplete(origin)
              ? forecaster.from(evaluator, origin, horizon).orElse(null)
              : null;
      if (predicted != null) {
        parts.add(part(predicted, horizon));
        if (forecast instanceof ForecastSpec.Counts) {
          exceedances.add(exceedances(predicted, horizon));
          contributions.add(contributions(predicted, horizon));
        }
        notes.add(predicted.message());
      }
    }
    return Result.of(
        table(ResultKind.FORECASTS, inputs, parts, String.join(" ", notes).strip()),
        table(ResultKind.EXCEEDANCES, inputs, exceedances, ""),
        table(ResultKind.CONTRIBUTIONS, inputs, contributions, ""));
  }

  /** A line for each row and threshold. */
  private ResultTable.Part exceedances(PeriodForecast predicted, int horizon) {
    List<Integer> thresholds = forecast.thresholds();
    int each = thresholds.size();
    int[] rows =
        IntStream.of(predicted.forecastRows())
            .flatMap(row -> IntStream.range(0, each).map(k -> row))
            .toArray();
    double[] probabilities = new double[rows.length];
    Arrays.setAll(probabilities, k -> predicted.atLeast(rows[k], thresholds.get(k % each)));
    ResultTable.Part cells =
        ResultTable.Part.ofCells(
            Integer.toString(horizon), predicted.rows().select(rows), List.of(probabilities));
    List<String> labels = thresholds.stream().map(String::valueOf).toList();
    List<List<String>> keys = new ArrayList<>(cells.keys());
    keys.add(IntStream.range(0, rows.length).mapToObj(k -> labels.get(k % each)).toList());
    return new ResultTable.Part(cells.variant(), keys, cells.values());
  }

  private static ResultTable.Part contributions(PeriodForecast predicted, int horizon) {
    int[] rows = predicted.forecastRows();
    List<Contributions> parts =
        IntStream.of(rows)
            .mapToObj(row -> requireNonNull(predicted.contributions().get(row)))
            .toList();
    return ResultTable.Part.ofCells(
        Integer.toString(horizon),
        predicted.rows().select(rows),
        List.of(
            parts.stream().mapToDouble(Contributions::own).toArray(),
            parts.stream().mapToDouble(Contributions::neighbours).toArray(),
            parts.stream().mapToDouble(Contributions::background).toArray()));
  }

  private static ResultTable.Part part(PeriodForecast predicted, int horizon) {
    int[] rows = predicted.forecastRows();
    List<double[]> columns = new ArrayList<>();
    columns.add(IntStream.of(rows).mapToDouble(row -> predicted.means()[row]).toArray());
    for (int step = 1; step <= ResultKind.PERCENTILES; step++) {
      double probability = step / (ResultKind.PERCENTILES + 1.0);
      columns.add(
          IntStream.of(rows).mapToDouble(row -> predicted.quantile(row, probability)).toArray());
    }
    return ResultTable.Part.ofCells(
        Integer.toString(horizon), predicted.rows().select(rows), columns);
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return failed(ResultKind.FORECASTS, inputs, problem);
  }
}
