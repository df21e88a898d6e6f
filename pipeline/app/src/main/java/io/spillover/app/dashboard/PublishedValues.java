package io.spillover.app.dashboard;

import static java.util.Objects.requireNonNullElse;

import io.spillover.spatial.Rows;
import io.spillover.streams.Topic;
import io.spillover.study.Frequency;
import io.spillover.study.evaluation.ExpressionEvaluator;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Quantity;
import io.spillover.study.result.ResultKind;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;

/**
 * Looks up the values of an expression about units in one period's published tables and lags. What
 * these cannot settle, such as a look at earlier periods, is NaN.
 */
final class PublishedValues extends ExpressionEvaluator {
  private final Study study;
  private final ResultStore results;

  private PublishedValues(Study study, ResultStore results) {
    this.study = study;
    this.results = results;
  }

  /** The value of each of some units. */
  static double[] of(
      Study study, ResultStore results, Quantity quantity, String period, List<String> units) {
    OptionalInt parsed = study.frequency().parse(period);
    Rows rows = Rows.ofUnits(units);
    return parsed.isEmpty()
        ? each(rows, row -> Double.NaN)
        : new PublishedValues(study, results)
            .values(quantity.expression(), parsed.getAsInt(), rows);
  }

  @Override
  protected double[] lookUp(Expression expression, int period, Rows rows) {
    if (expression instanceof Expression.SeriesValue value) {
      return series(study.series(value.series()), period, rows);
    }
    Map<String, Double> cells =
        expression instanceof Expression.LagValue value
            ? cells(results, ResultKind.LAGS, value.lag().name(), study.frequency().label(period))
            : Map.of();
    return each(rows, row -> cells.getOrDefault(rows.label(row), Double.NaN));
  }

  private double[] series(Series series, int period, Rows rows) {
    Frequency frequency = series.frequency();
    String label = frequency.label(frequency.serving(study.frequency(), period));
    Map<String, Double> cells = cells(results, ResultKind.TABLES, series.name(), label);
    if (frequency != Frequency.ALL) {
      cells(results, ResultKind.TABLES, series.name(), Frequency.ALL.label(0))
          .forEach(
              (unit, base) ->
                  cells.merge(
                      unit,
                      base,
                      (own, same) -> series.kind() == Series.Kind.SUM ? own + base : own));
    }
    // With no table at all, the period may be carried from an earlier one, or still to come.
    double absent = cells.isEmpty() ? Double.NaN : series.absentValue();
    Set<String> existing = ExistingUnits.in(study, results, series, label);
    return each(
        rows,
        row ->
            cells.getOrDefault(
                rows.label(row),
                existing == null || existing.contains(rows.label(row)) ? absent : Double.NaN));
  }

  static Map<String, Double> cells(
      ResultStore results, ResultKind kind, String name, String label) {
    Topic topic = Topic.of(kind);
    Map<String, Double> cells = new HashMap<>();
    results.read(new ResultStore.Name(topic, name), label).stream()
        .flatMap(block -> Layer.of(topic, List.of(block), null).rows().stream())
        .forEach(
            row ->
                cells.put(
                    String.valueOf(row.unit()),
                    requireNonNullElse(row.values().get(0), Double.NaN)));
    return cells;
  }
}
