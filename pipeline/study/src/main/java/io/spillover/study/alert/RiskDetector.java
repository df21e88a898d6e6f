package io.spillover.study.alert;

import io.spillover.spatial.Weights;
import io.spillover.study.evaluation.DataProblem;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import io.spillover.study.forecast.Forecaster;
import io.spillover.study.forecast.PeriodForecast;
import io.spillover.study.forecast.RecentCounts;
import io.spillover.study.spec.AlertRule;
import io.spillover.study.spec.ForecastSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Compares each row's probability for a period with that forecast for the period before. */
public record RiskDetector(AlertRule.Risk rule, Briefing briefing, Forecaster forecaster)
    implements Detector {
  @Override
  public Dependencies dependencies() {
    Dependencies forecasts = forecaster.dependencies().earlier(1, 2);
    return isOfCounts()
        ? forecasts.and(RecentCounts.dependencies(outcome()).earlier(1, 1))
        : forecasts;
  }

  private boolean isOfCounts() {
    return rule.forecast() instanceof ForecastSpec.Counts;
  }

  @Override
  public String settings() {
    return forecaster.settings() + outcome().text() + briefing.settings();
  }

  @Override
  public Quantity outcome() {
    return rule.forecast().outcome();
  }

  @Override
  public boolean hasEnough(Evaluator evaluator, int period) {
    return forecaster.canForecast(evaluator, period - 1);
  }

  @Override
  public List<Detection> detect(Evaluator evaluator, Inputs inputs, String period) {
    int origin = inputs.period() - 1;
    PeriodForecast now =
        inputs.isComplete(origin) ? forecaster.from(evaluator, origin, 1).orElse(null) : null;
    if (now == null) {
      return List.of();
    }
    if (now.rows().size() == 0) {
      throw new DataProblem(now.message());
    }
    Map<String, Double> before = new HashMap<>();
    forecaster
        .from(evaluator, origin - 1, 1)
        .ifPresent(
            last ->
                IntStream.of(last.forecastRows())
                    .forEach(
                        row ->
                            before.put(
                                last.rows().label(row), last.atLeast(row, rule.threshold()))));
    Double above = rule.above();
    Double jump = rule.jump();
    RecentCounts recent =
        isOfCounts() ? new RecentCounts(evaluator, outcome(), origin, now.rows()) : null;
    Weights weights = Briefing.weights(rule.forecast(), evaluator, origin);
    List<Detection> detections = new ArrayList<>();
    for (int row : now.forecastRows()) {
      double risk = now.atLeast(row, rule.threshold());
      double was = before.getOrDefault(now.rows().label(row), Double.NaN);
      boolean crossed = above != null && !before.isEmpty() && risk >= above && !(was >= above);
      boolean jumped = jump != null && risk - was >= jump;
      if (crossed || jumped) {
        detections.add(
            Detection.of(
                now.rows(),
                row,
                crossed && jumped,
                risk,
                was,
                "%s: the risk %s in %s is %s%%%s%s.%s"
                    .formatted(
                        briefing.subject(now.rows(), row),
                        isOfCounts()
                            ? "that %s will reach %s"
                                .formatted(outcome().text(), Briefing.number(rule.threshold()))
                            : "of " + outcome().text(),
                        period,
                        Detector.rounded(100 * risk),
                        Double.isNaN(was) ? "" : ", up from " + Detector.rounded(100 * was) + "%",
                        recent == null ? "" : ", after " + briefing.recent(recent, row),
                        briefing.exposed(weights, now.rows(), row))));
      }
    }
    return detections;
  }
}
