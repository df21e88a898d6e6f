package io.spillover.study.forecast;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Predictive;
import io.spillover.study.PeriodRange;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Scores a complete period's forecasts, and three baselines on the same rows. */
public final class ScoreJob extends DerivedJob {
  private static final int RECENT = 12;

  private final ForecastSpec forecast;
  private final Forecaster forecaster;

  public ScoreJob(Study study, ForecastSpec forecast, Forecaster forecaster) {
    super(
        study,
        "score",
        forecast.name(),
        forecaster
            .dependencies()
            .earlier(1, forecast.horizon())
            .and(forecast.outcome().dependencies().past(0, forecast.horizon() + RECENT - 1)),
        forecaster.settings() + forecast.horizon());
    this.forecast = forecast;
    this.forecaster = forecaster;
  }

  @Override
  public boolean toleratesMissingTables() {
    return true;
  }

  @Override
  public Quantity outcome() {
    return forecast.outcome();
  }

  @Override
  public Result compute(Inputs inputs) {
    Evaluator evaluator = new Evaluator(study, inputs);
    int period = inputs.period();
    if (!inputs.isComplete(period) || !evaluator.has(forecast.outcome().dependencies(), period)) {
      return Result.NOTHING;
    }
    List<ResultTable.Part> parts = new ArrayList<>();
    for (int horizon = 1; horizon <= forecast.horizon(); horizon++) {
      PeriodForecast predicted = forecaster.from(evaluator, period - horizon, horizon).orElse(null);
      if (predicted != null && predicted.rows().size() > 0) {
        parts.add(score(evaluator, predicted, period, horizon));
      }
    }
    return Result.of(table(ResultKind.SCORES, inputs, parts, ""));
  }

  private ResultTable.Part score(
      Evaluator evaluator, PeriodForecast predicted, int period, int horizon) {
    Quantity outcome = forecast.outcome();
    double[] actual = evaluator.history(outcome, PeriodRange.of(period), predicted.rows())[0];
    evaluator.requireCounts(outcome, actual, period, predicted.rows());
    double[][] recent =
        evaluator.history(
            outcome,
            new PeriodRange(period - horizon - RECENT + 1, period - horizon),
            predicted.rows());
    IntFunction<double[]> seen =
        row ->
            Stream.of(recent)
                .mapToDouble(values -> values[row])
                .filter(value -> !Double.isNaN(value))
                .toArray();
    int[] rows =
        IntStream.of(predicted.forecastRows())
            .filter(row -> !Double.isNaN(actual[row]) && seen.apply(row).length > 0)
            .toArray();
    double[] observed = IntStream.of(rows).mapToDouble(row -> actual[row]).toArray();
    Map<String, IntFunction<double[]>> baselines = new LinkedHashMap<>();
    baselines.put("zero", row -> new double[] {0});
    baselines.put(
        "last",
        row ->
            new double[] {DoubleStream.of(seen.apply(row)).reduce(0, (earlier, later) -> later)});
    baselines.put("last12", seen);
    Scores scores = new Scores(observed);
    if (forecast instanceof ForecastSpec.Risk) {
      scores.addRisk(
          "model", IntStream.of(rows).mapToDouble(row -> predicted.means()[row]).toArray());
      baselines.forEach(
          (method, values) ->
              scores.addRisk(
                  method,
                  IntStream.of(rows)
                      .mapToDouble(
                          row -> DoubleStream.of(values.apply(row)).average().orElseThrow())
                      .toArray()));
    } else {
      scores.addCounts(
          "model",
          IntStream.of(rows)
              .mapToObj(row -> requireNonNull(predicted.distributions().get(row)))
              .toList());
      baselines.forEach(
          (method, values) ->
              scores.addCounts(
                  method,
                  IntStream.of(rows)
                      .mapToObj(
                          row ->
                              method.equals("last")
                                  ? Predictive.poisson(values.apply(row)[0])
                                  : Predictive.empirical(values.apply(row)))
                      .toList()));
    }
    return scores.part(horizon);
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return failed(ResultKind.SCORES, inputs, problem);
  }
}
