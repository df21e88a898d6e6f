package io.spillover.app.dashboard;

import io.spillover.spatial.Rows;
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
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Looks up the values of an expression about units in one period's published tables and lags. What
 * these cannot settle, such as a look at earlier periods, is NaN.
 */
final class PublishedValues extends ExpressionEvaluator {
  private final Study study;
  private final PublishedCells published;
  private final @Nullable String only;

  private PublishedValues(Study study, PublishedCells published, @Nullable String only) {
    this.study = study;
    this.published = published;
    this.only = only;
  }

  /** The value of each of some units. */
  static double[] of(
      Study study, PublishedCells published, Quantity quantity, String period, List<String> units) {
    OptionalInt parsed = study.frequency().parse(period);
    Rows rows = Rows.ofUnits(units);
    return parsed.isEmpty()
        ? each(rows, row -> Double.NaN)
        : new PublishedValues(study, published, units.size() == 1 ? units.get(0) : null)
            .values(quantity.expression(), parsed.getAsInt(), rows);
  }

  @Override
  protected double[] lookUp(Expression expression, int period, Rows rows) {
    if (expression instanceof Expression.SeriesValue value) {
      return series(study.series(value.series()), period, rows);
    }
    Map<String, Double> cells =
        expression instanceof Expression.LagValue value
            ? published
                .of(ResultKind.LAGS, value.lag().name(), study.frequency().label(period), only)
                .orElse(Map.of())
            : Map.of();
    return each(rows, row -> cells.getOrDefault(rows.label(row), Double.NaN));
  }

  private double[] series(Series series, int period, Rows rows) {
    Frequency frequency = series.frequency();
    int own = frequency.serving(study.frequency(), period);
    String label = frequency.label(own);
    Optional<Map<String, Double>> table =
        published.of(ResultKind.TABLES, series.name(), label, only);
    Optional<Map<String, Double>> undated =
        frequency == Frequency.ALL
            ? Optional.empty()
            : published.of(ResultKind.TABLES, series.name(), Frequency.ALL.label(0), only);
    Map<String, Double> cells = table.orElseGet(HashMap::new);
    undated
        .orElse(Map.of())
        .forEach(
            (unit, base) ->
                cells.merge(
                    unit,
                    base,
                    (dated, same) -> series.kind() == Series.Kind.SUM ? dated + base : dated));
    // With no table at all, the period may be carried from an earlier one, or still to come.
    ToDoubleFunction<String> absent =
        table.isPresent() || undated.isPresent() || published.isEventless(series, own)
            ? published.absent(series, label)
            : unit -> Double.NaN;
    return each(rows, row -> cells.computeIfAbsent(rows.label(row), absent::applyAsDouble));
  }
}
