package io.spillover.app.dashboard;

import static java.util.Objects.requireNonNullElse;

import io.spillover.streams.Topic;
import io.spillover.study.Frequency;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Quantity;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;

/**
 * Works out an expression about units from one period's published tables and lags. What these
 * cannot settle, such as a look at earlier periods, is NaN.
 */
final class PublishedValues {
  private final Study study;
  private final ResultStore results;
  private final int period;
  private final Map<String, ToDoubleFunction<String>> variables = new HashMap<>();

  private PublishedValues(Study study, ResultStore results, int period) {
    this.study = study;
    this.results = results;
    this.period = period;
  }

  /** Each unit's value, by its id. */
  static ToDoubleFunction<String> of(
      Study study, ResultStore results, Quantity quantity, String period) {
    OptionalInt parsed = study.frequency().parse(period);
    return parsed.isEmpty()
        ? unit -> Double.NaN
        : new PublishedValues(study, results, parsed.getAsInt()).of(quantity.expression());
  }

  private ToDoubleFunction<String> of(Expression expression) {
    if (expression instanceof Expression.Constant constant) {
      return unit -> constant.value();
    }
    if (expression instanceof Expression.SeriesValue value) {
      return series(study.series(value.series()));
    }
    if (expression instanceof Expression.LagValue value) {
      Map<String, Double> cells =
          cells(Topic.LAGS, value.lag().name(), study.frequency().label(period));
      return unit -> cells.getOrDefault(unit, Double.NaN);
    }
    if (expression instanceof Expression.Variable variable) {
      return variable(variable);
    }
    if (expression instanceof Expression.Apply apply) {
      ToDoubleFunction<String> operand = of(apply.operand());
      return unit -> apply.operation().apply(operand.applyAsDouble(unit));
    }
    if (expression instanceof Expression.Combine both) {
      ToDoubleFunction<String> left = of(both.left());
      ToDoubleFunction<String> right = of(both.right());
      return unit -> both.operation().apply(left.applyAsDouble(unit), right.applyAsDouble(unit));
    }
    return unit -> Double.NaN;
  }

  /** Remembered, since variables that name each other twice would double the work at each step. */
  private ToDoubleFunction<String> variable(Expression.Variable variable) {
    ToDoubleFunction<String> known = variables.get(variable.name());
    if (known == null) {
      ToDoubleFunction<String> body = of(variable.body().expression());
      Map<String, Double> values = new HashMap<>();
      known = unit -> values.computeIfAbsent(unit, body::applyAsDouble);
      variables.put(variable.name(), known);
    }
    return known;
  }

  private ToDoubleFunction<String> series(Series series) {
    Frequency frequency = series.frequency();
    Map<String, Double> cells =
        cells(
            Topic.TABLES,
            series.name(),
            frequency.label(frequency.serving(study.frequency(), period)));
    if (frequency != Frequency.ALL) {
      cells(Topic.TABLES, series.name(), Frequency.ALL.label(0))
          .forEach(
              (unit, base) ->
                  cells.merge(
                      unit,
                      base,
                      (own, same) -> series.kind() == Series.Kind.SUM ? own + base : own));
    }
    // With no table at all, the period may be carried from an earlier one, or still to come.
    double absent = cells.isEmpty() ? Double.NaN : series.absentValue();
    return unit -> cells.getOrDefault(unit, absent);
  }

  private Map<String, Double> cells(Topic topic, String name, String label) {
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
