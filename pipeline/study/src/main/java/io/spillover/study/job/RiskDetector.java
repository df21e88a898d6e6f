package io.spillover.study.job;

import io.spillover.study.AlertRule;
import io.spillover.study.expression.Quantity;
import io.spillover.study.expression.Reach;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Compares each row's probability for a period with that forecast for the period before. */
record RiskDetector(AlertRule.Risk rule, Forecaster forecaster) implements Detector {
  @Override
  public Reach reach() {
    return forecaster.reach().earlier(1, 2);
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
  public List<Hit> detect(Evaluator evaluator, Inputs inputs, String period) {
    int origin = inputs.period() - 1;
    Outlook now =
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
    List<Hit> hits = new ArrayList<>();
    for (int row : now.forecastRows()) {
      double risk = now.means()[row];
      double was = before.getOrDefault(now.rows().label(row), Double.NaN);
      boolean crossed = above != null && !before.isEmpty() && risk >= above && !(was >= above);
      boolean jumped = jump != null && risk - was >= jump;
      if (crossed || jumped) {
        hits.add(
            Hit.of(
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
    return hits;
  }
}
