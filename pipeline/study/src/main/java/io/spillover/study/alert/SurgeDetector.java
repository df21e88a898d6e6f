package io.spillover.study.alert;

import io.spillover.spatial.Rows;
import io.spillover.spatial.Surges;
import io.spillover.spatial.Weights;
import io.spillover.study.PeriodRange;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import io.spillover.study.forecast.Forecaster;
import io.spillover.study.forecast.PeriodForecast;
import io.spillover.study.forecast.RecentCounts;
import io.spillover.study.spec.AlertRule;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Tests a period's running counts against the forecast made from the complete period before. */
public record SurgeDetector(AlertRule.Surge rule, Briefing briefing, Forecaster forecaster)
    implements Detector {
  /** The rows that are rare enough for an alert, and those rare enough for a critical one. */
  private record Rarity(IntPredicate rare, IntPredicate veryRare) {}

  @Override
  public Dependencies dependencies() {
    return forecaster
        .dependencies()
        .and(RecentCounts.dependencies(outcome()))
        .earlier(1, 1)
        .and(outcome().dependencies());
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
    return evaluator.has(outcome().dependencies(), period)
        && forecaster.canForecast(evaluator, period - 1);
  }

  @Override
  public List<Detection> detect(Evaluator evaluator, Inputs inputs, String period) {
    int origin = inputs.period() - 1;
    PeriodForecast predicted =
        inputs.isComplete(origin) && hasEnough(evaluator, inputs.period())
            ? forecaster.from(evaluator, origin, 1).orElse(null)
            : null;
    if (predicted == null) {
      return List.of();
    }
    Rows rows = predicted.rows();
    double[] counts = evaluator.history(outcome(), PeriodRange.of(inputs.period()), rows)[0];
    evaluator.requireCounts(outcome(), counts, inputs.period(), rows);
    IntToDoubleFunction chance = row -> predicted.atLeast(row, Math.floor(counts[row]));
    Double bound = rule.probability();
    Rarity rarity =
        bound == null
            ? amongAllRows(predicted, counts, period)
            : new Rarity(
                row -> chance.applyAsDouble(row) < bound,
                row -> chance.applyAsDouble(row) < bound / 10);
    Severity severity = Severity.ofCounts(rule.criticalCount(), rule.minCount());
    RecentCounts recent = new RecentCounts(evaluator, outcome(), origin, rows);
    Weights weights = Briefing.weights(rule.forecast(), evaluator, origin);
    return IntStream.of(predicted.forecastRows())
        .filter(row -> counts[row] >= rule.minCount() && rarity.rare().test(row))
        .mapToObj(
            row ->
                Detection.of(
                    rows,
                    row,
                    severity.isCritical(rarity.veryRare().test(row), counts[row]),
                    counts[row],
                    predicted.means()[row],
                    "%s: %s reached %s in %s, after %s. The forecast gave so many a chance of %s.%s"
                        .formatted(
                            briefing.subject(rows, row),
                            outcome().text(),
                            Briefing.number(counts[row]),
                            period,
                            briefing.recent(recent, row),
                            Briefing.chance(chance.applyAsDouble(row)),
                            briefing.exposed(weights, rows, row))))
        .toList();
  }

  /** Controls the rate of false discoveries. */
  private Rarity amongAllRows(PeriodForecast predicted, double[] counts, String period) {
    long[] seeds =
        IntStream.range(0, counts.length)
            .mapToLong(
                row -> counts[row] > 0 ? Detector.seed(period, predicted.rows().label(row)) : 0)
            .toArray();
    Surges surges =
        Surges.detect(predicted.distributions(), counts, rule.falseDiscoveryRate(), seeds);
    // Very rare: it would stand out even if it were the only surge, at a hundredth of the rate.
    double alone = rule.falseDiscoveryRate() / 100 / predicted.forecastRows().length;
    return new Rarity(row -> surges.flagged()[row], row -> surges.pValues()[row] <= alone);
  }
}
