package io.spillover.study.alert;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Normalization;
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
import io.spillover.study.spec.AlertRule;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Tests a period's running counts against the forecast made from the complete period before. */
public record SurgeDetector(AlertRule.Surge rule, Forecaster forecaster) implements Detector {
  private static final int NEIGHBOURS_NAMED = 3;

  @Override
  public Dependencies dependencies() {
    return forecaster.dependencies().earlier(1, 1).and(rule.forecast().outcome().dependencies());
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
    Quantity outcome = rule.forecast().outcome();
    int origin = inputs.period() - 1;
    PeriodForecast predicted =
        inputs.isComplete(origin) && evaluator.has(outcome.dependencies(), inputs.period())
            ? forecaster.from(evaluator, origin, 1).orElse(null)
            : null;
    if (predicted == null) {
      return List.of();
    }
    Rows rows = predicted.rows();
    double[] counts = evaluator.history(outcome, PeriodRange.of(inputs.period()), rows)[0];
    evaluator.requireCounts(outcome, counts, inputs.period(), rows);
    long[] seeds =
        IntStream.range(0, counts.length)
            .mapToLong(row -> counts[row] > 0 ? Detector.seed(period, rows.label(row)) : 0)
            .toArray();
    Surges surges =
        Surges.detect(predicted.distributions(), counts, rule.falseDiscoveryRate(), seeds);
    Quantity links = rule.forecast().weights();
    Weights weights =
        links == null ? null : Normalization.ROW.apply(evaluator.weights(links, origin));
    // Critical: it would stand out even if it were the only surge, at a hundredth of the rate.
    double critical = rule.falseDiscoveryRate() / 100 / predicted.forecastRows().length;
    return IntStream.range(0, counts.length)
        .filter(row -> surges.flagged()[row] && counts[row] >= rule.minCount())
        .mapToObj(
            row ->
                Detection.of(
                    rows,
                    row,
                    surges.pValues()[row] <= critical,
                    counts[row],
                    predicted.means()[row],
                    "%s has reached %s for %s in %s, where %s was expected and up to %s would be usual; check the reports%s."
                        .formatted(
                            rows.label(row),
                            Detector.rounded(counts[row]),
                            outcome.text(),
                            period,
                            Detector.rounded(predicted.means()[row]),
                            Detector.rounded(predicted.quantile(row, 0.95)),
                            weights == null ? "" : exposed(weights, rows, row))))
        .toList();
  }

  /** The units that give the row's units the largest share of their own weight. */
  private static String exposed(Weights weights, Rows rows, int row) {
    double[] involved = new double[weights.size()];
    involved[rows.source(row)] = 1;
    involved[rows.target(row)] = 1;
    double[] share = weights.times(involved);
    String names =
        IntStream.range(0, share.length)
            .filter(unit -> share[unit] > 0 && involved[unit] == 0)
            .boxed()
            .sorted(Comparator.comparingDouble(unit -> -share[unit]))
            .limit(NEIGHBOURS_NAMED)
            .map(rows.units()::get)
            .collect(joining(", "));
    return names.isEmpty() ? "" : ", and watch the neighbours most exposed: " + names;
  }
}
