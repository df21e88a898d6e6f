package io.spillover.study.alert;

import io.spillover.study.evaluation.DataProblem;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import io.spillover.study.forecast.Forecaster;
import io.spillover.study.forecast.PeriodForecast;
import io.spillover.study.spec.AlertRule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Compares each row's probability for a period with that forecast for the period before. */
public record RiskDetector(AlertRule.Risk rule, Forecaster forecaster) implements Detector {
  @Override
  public Dependencies dependencies() {
    return forecaster.dependencies().earlier(1, 2);
  }

  @Override
  public String settings() {
    return forecaster.settings();
  }

  @Override
  public Quantity outcome() {
    return rule.forecast().outcome();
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
                    .forEach(row -> before.put(last.rows().label(row), last.means()[row])));
    Double above = rule.above();
    Double jump = rule.jump();
    List<Detection> detections = new ArrayList<>();
    for (int row : now.forecastRows()) {
      double risk = now.means()[row];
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
                "The risk of %s for %s in %s is %s%%%s; review what has changed for it."
                    .formatted(
                        rule.forecast().outcome().text(),
                        now.rows().label(row),
                        period,
                        Detector.rounded(100 * risk),
                        Double.isNaN(was)
                            ? ""
                            : ", up from " + Detector.rounded(100 * was) + "%")));
      }
    }
    return detections;
  }
}
