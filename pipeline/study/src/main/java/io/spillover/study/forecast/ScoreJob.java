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
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Scores a complete period's forecasts, and three baselines on the same rows. */
public final class ScoreJob extends DerivedJob {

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
            .and(
                forecast
                    .outcome()
                    .dependencies()
                    .past(0, forecast.horizon() + RecentCounts.PERIODS - 1)),
        forecaster.settings() + forecast.horizon() + forecast.thresholds());
    this.forecast = forecast;
    this.forecaster = forecaster;
  }

  @Override
  public boolean toleratesMissingTables() {
    return true;
  }

  @Override
  public boolean hasEnough(Inputs inputs) {
    Evaluator evaluator = new Evaluator(study, inputs);
    return evaluator.has(forecast.outcome().dependencies(), inputs.period())
        && IntStream.rangeClosed(1, forecast.horizon())
            .anyMatch(horizon -> forecaster.canForecast(evaluator, inputs.period() - horizon));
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
    List<ResultTable.Part> scores = new ArrayList<>();
    List<ResultTable.Part> calibration = new ArrayList<>();
    for (int horizon = 1; horizon <= forecast.horizon(); horizon++) {
      PeriodForecast predicted = forecaster.from(evaluator, period - horizon, horizon).orElse(null);
      if (predicted != null && predicted.rows().size() > 0) {
        Scored scored = scored(evaluator, predicted, period, horizon);
        scores.add(
            (forecast instanceof ForecastSpec.Risk ? riskScores(scored) : countScores(scored))
                .part(horizon));
        calibration.add(calibration(scored).part(horizon));
      }
    }
    return Result.of(
        table(ResultKind.SCORES, inputs, scores, ""),
        table(ResultKind.CALIBRATION, inputs, calibration, ""));
  }

  /** The rows that have a forecast, an outcome and a recent value; all else is in their order. */
  private record Scored(
      PeriodForecast predicted, int[] rows, double[] observed, List<double[]> recent) {
    List<Predictive> distributions() {
      return IntStream.of(rows)
          .mapToObj(row -> requireNonNull(predicted.distributions().get(row)))
          .toList();
    }

    double[] atLeast(int threshold) {
      return IntStream.of(rows).mapToDouble(row -> predicted.atLeast(row, threshold)).toArray();
    }

    double[] ofRecent(ToDoubleFunction<double[]> summary) {
      return recent.stream().mapToDouble(summary).toArray();
    }

    double[] last() {
      return ofRecent(values -> values[values.length - 1]);
    }
  }

  private Scored scored(Evaluator evaluator, PeriodForecast predicted, int period, int horizon) {
    Quantity outcome = forecast.outcome();
    double[] actual = evaluator.history(outcome, PeriodRange.of(period), predicted.rows())[0];
    evaluator.requireCounts(outcome, actual, period, predicted.rows());
    RecentCounts recent = new RecentCounts(evaluator, outcome, period - horizon, predicted.rows());
    int[] rows =
        IntStream.of(predicted.forecastRows())
            .filter(row -> !Double.isNaN(actual[row]) && recent.known(row).length > 0)
            .toArray();
    return new Scored(
        predicted,
        rows,
        IntStream.of(rows).mapToDouble(row -> actual[row]).toArray(),
        IntStream.of(rows).mapToObj(recent::known).toList());
  }

  private static Scores riskScores(Scored scored) {
    Scores scores = new Scores(scored.observed());
    scores.addRisk("model", scored.atLeast(1));
    scores.addRisk("zero", new double[scored.rows().length]);
    scores.addRisk("last", scored.last());
    scores.addRisk(
        "last12", scored.ofRecent(values -> DoubleStream.of(values).average().orElseThrow()));
    return scores;
  }

  private Scores countScores(Scored scored) {
    Map<String, List<Predictive>> methods = new LinkedHashMap<>();
    methods.put("model", scored.distributions());
    methods.put("zero", Collections.nCopies(scored.rows().length, Predictive.empirical(0)));
    methods.put("last", DoubleStream.of(scored.last()).mapToObj(Predictive::poisson).toList());
    methods.put("last12", scored.recent().stream().map(Predictive::empirical).toList());
    double[] highest = scored.ofRecent(values -> DoubleStream.of(values).max().orElseThrow());
    Scores scores = new Scores(scored.observed());
    methods.forEach(
        (method, distributions) -> {
          scores.addCounts(method, distributions);
          forecast
              .thresholds()
              .forEach(threshold -> scores.addThreshold(method, distributions, threshold, highest));
        });
    return scores;
  }

  private Calibration calibration(Scored scored) {
    Calibration calibration = new Calibration(scored.observed());
    if (forecast instanceof ForecastSpec.Counts) {
      calibration.addPit(scored.distributions());
    }
    for (int threshold : forecast.thresholds().isEmpty() ? List.of(1) : forecast.thresholds()) {
      calibration.addReliability(threshold, scored.atLeast(threshold));
    }
    return calibration;
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return failed(ResultKind.SCORES, inputs, problem);
  }
}
