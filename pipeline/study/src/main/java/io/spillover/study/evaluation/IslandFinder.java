package io.spillover.study.evaluation;

import io.spillover.spatial.Rows;
import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.Weights;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Lag;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Operands;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the rows of one period that have no neighbour: under a model's weights among the rows that
 * it keeps, or under a named lag that is a mean. A dyad is one if either of its units is.
 */
final class IslandFinder {
  private final Rows all;
  private final List<Weights> weights;

  /** The rows whose named lag is 0 for want of a neighbour. */
  private final BitSet withoutLag = new BitSet();

  IslandFinder(ModelSpec model, Evaluator evaluator, int period, Rows all) {
    this.all = all;
    weights =
        model.weighting().all().stream()
            .map(quantity -> evaluator.weights(quantity, period))
            .toList();
    model.regressors().values().stream()
        .flatMap(term -> Operands.lags(term.expression()).stream())
        .forEach(
            lag -> {
              double[] values = evaluator.values(lag, period, all);
              if (DoubleStream.of(values).anyMatch(value -> value == 0)) {
                double[] strict = evaluator.values(withMissingIsolates(lag), period, all);
                IntStream.range(0, values.length)
                    .filter(row -> values[row] == 0 && Double.isNaN(strict[row]))
                    .forEach(withoutLag::set);
              }
            });
  }

  /** A sum over no neighbours is truly 0, so such a lag stays as it is. */
  private static Expression withMissingIsolates(Expression expression) {
    if (expression instanceof Expression.Endpoint endpoint) {
      return new Expression.Endpoint(withMissingIsolates(endpoint.operand()), endpoint.origin());
    }
    Lag lag = ((Expression.LagValue) expression).lag();
    SpatialLag operator = lag.operator();
    return operator.standardize()
        ? new Expression.LagValue(
            new Lag(
                lag.name() + " strict",
                lag.of(),
                lag.weights(),
                new SpatialLag(
                    operator.form(),
                    operator.link(),
                    true,
                    operator.exclusion(),
                    operator.pairing(),
                    SpatialLag.Isolates.MISSING)))
        : expression;
  }

  /** Counts the islands among some rows, and returns the other rows. */
  int[] connected(int[] rows, RowTally islands) {
    BitSet isolated = isolatedUnits(rows);
    IntStream.Builder connected = IntStream.builder();
    for (int row : rows) {
      if (isolated.get(all.source(row)) || isolated.get(all.target(row))) {
        islands.add(
            () ->
                all.units().get(isolated.get(all.source(row)) ? all.source(row) : all.target(row)));
      } else if (withoutLag.get(row)) {
        islands.add(() -> all.label(row));
      } else {
        connected.add(row);
      }
    }
    return connected.build().toArray();
  }

  private BitSet isolatedUnits(int[] rows) {
    BitSet present = new BitSet();
    for (int row : rows) {
      present.set(all.source(row));
      present.set(all.target(row));
    }
    BitSet isolated = new BitSet();
    for (Weights links : weights) {
      present.stream()
          .filter(
              unit ->
                  IntStream.range(links.rowStart(unit), links.rowStart(unit + 1))
                      .noneMatch(link -> present.get(links.column(link))))
          .forEach(isolated::set);
    }
    return isolated;
  }
}
