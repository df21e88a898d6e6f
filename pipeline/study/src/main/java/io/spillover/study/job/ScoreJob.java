package io.spillover.study.job;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Predictive;
import io.spillover.study.Forecast;
import io.spillover.study.Span;
import io.spillover.study.Study;
import io.spillover.study.expression.Quantity;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Scores a complete period's forecasts, and naive rivals on the same rows. */
final class ScoreJob extends DerivedJob {
  private static final int RECENT = 12;

  private final Forecast forecast;
  private final Forecaster forecaster;

  ScoreJob(Study study, Forecast forecast, Forecaster forecaster) {
    super(
        study,
        "score",
        forecast.name(),
        forecaster
            .reach()
            .earlier(1, forecast.horizon())
            .and(forecast.outcome().reach().past(0, forecast.horizon() + RECENT - 1)),
        forecaster.settings() + forecast.horizon());
    this.forecast = forecast;
    this.forecaster = forecaster;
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
    int period = inputs.period();
    if (!inputs.isComplete(period) || !evaluator.has(forecast.outcome().reach(), period)) {
      return Result.NOTHING;
    }
    List<Sheet.Part> parts =
        IntStream.rangeClosed(1, forecast.horizon())
            .boxed()
            .flatMap(
                horizon ->
                    forecaster
                        .from(evaluator, period - horizon, horizon)
                        .filter(outlook -> outlook.rows().size() > 0)
                        .map(outlook -> score(evaluator, outlook, period, horizon))
                        .stream())
            .toList();
    return Result.of(Sheet.noted(Sheet.Kind.SCORES, name(), label(period), parts, ""));
  }

  private Sheet.Part score(Evaluator evaluator, Outlook outlook, int period, int horizon) {
    Quantity outcome = forecast.outcome();
    double[] actual = evaluator.history(outcome, Span.of(period), outlook.rows())[0];
    evaluator.requireCounts(outcome, actual, period, outlook.rows());
    double[][] recent =
        evaluator.history(
            outcome, new Span(period - horizon - RECENT + 1, period - horizon), outlook.rows());
    IntFunction<double[]> seen =
        row ->
            Stream.of(recent)
                .mapToDouble(values -> values[row])
                .filter(value -> !Double.isNaN(value))
                .toArray();
    int[] rows =
        IntStream.of(outlook.forecastRows())
            .filter(row -> !Double.isNaN(actual[row]) && seen.apply(row).length > 0)
            .toArray();
    double[] observed = IntStream.of(rows).mapToDouble(row -> actual[row]).toArray();
    Map<String, IntFunction<double[]>> rivals = new LinkedHashMap<>();
    rivals.put("zero", row -> new double[] {0});
    rivals.put(
        "last",
        row ->
            new double[] {DoubleStream.of(seen.apply(row)).reduce(0, (earlier, later) -> later)});
    rivals.put("last12", seen);
    Scores scores = new Scores(observed);
    if (forecast instanceof Forecast.Risk) {
      scores.addRisk(
          "model", IntStream.of(rows).mapToDouble(row -> outlook.means()[row]).toArray());
      rivals.forEach(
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
          IntStream.of(rows).mapToObj(row -> requireNonNull(outlook.laws().get(row))).toList());
      rivals.forEach(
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
    return Result.of(Sheet.failed(Sheet.Kind.SCORES, name(), label(inputs.period()), problem));
  }
}
