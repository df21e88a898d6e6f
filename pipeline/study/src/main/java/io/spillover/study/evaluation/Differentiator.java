package io.spillover.study.evaluation;

import io.spillover.spatial.Jacobian;
import io.spillover.spatial.Rows;
import io.spillover.study.Shape;
import io.spillover.study.evaluation.ImpactVariables.Variable;
import io.spillover.study.expression.CanonicalForms.Form;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Lag;
import io.spillover.study.table.UnitSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Differentiates expressions by one variable, by the chain rule, over the rows and periods that
 * {@link Evaluator} computes them for. An empty result is a derivative of 0. Comparisons and the
 * weights of lags are held fixed.
 */
final class Differentiator {
  /** {@code Rows} compare by identity, as in {@link ExpressionEvaluator}. */
  private record NamedAt(String name, int offset, Rows rows) {}

  private record ShapeAt(Shape shape, int offset) {}

  private final Evaluator evaluator;
  private final ImpactVariables impacts;
  private final Variable variable;
  private final int period;
  private final Rows sample;
  private final Map<NamedAt, Optional<Jacobian>> named = new HashMap<>();
  private final Map<ShapeAt, Rows> allRows = new HashMap<>();
  private Optional<String> undefinedAt = Optional.empty();

  /** For the rows of a sample in one period. */
  Differentiator(
      Evaluator evaluator, ImpactVariables impacts, Variable variable, int period, Rows sample) {
    this.evaluator = evaluator;
    this.impacts = impacts;
    this.variable = variable;
    this.period = period;
    this.sample = sample;
  }

  /** The Jacobian over the sample's rows. */
  Jacobian of(Expression expression) {
    return amongUnitsOf(0, sample, rows -> of(expression, 0, rows))
        .orElseGet(() -> Jacobian.ofVariable(new int[0]).select(nowhere(sample.size())));
  }

  /** A row at which a function had no derivative, as sqrt has none at 0, and so was held fixed. */
  Optional<String> undefinedAt() {
    return undefinedAt;
  }

  private Optional<Jacobian> of(Expression expression, int offset, Rows rows) {
    Form form = impacts.forms().of(expression, offset);
    if (form.equals(variable.form())) {
      return Optional.of(Jacobian.ofVariable(owners(rows)));
    }
    if (!impacts.partsOf(form).contains(variable.form())) {
      return Optional.empty();
    }
    if (form.withoutEndpoint().equals(variable.form())) {
      return Optional.of(
          Jacobian.ofVariable(owners(all(Shape.UNIT, offset)))
              .select(members(rows, form.isOrigin())));
    }
    if (expression instanceof Expression.Variable inner) {
      return ExpressionEvaluator.cached(
          named,
          new NamedAt(inner.name(), offset, rows),
          () -> of(inner.body().expression(), offset, rows));
    }
    if (expression instanceof Expression.Apply apply) {
      double[] x = values(apply.operand(), offset, rows);
      return chain(apply, apply.operand(), offset, rows, i -> apply.operation().slope(x[i]));
    }
    if (expression instanceof Expression.Combine combine) {
      return combined(combine, offset, rows);
    }
    if (expression instanceof Expression.Endpoint endpoint) {
      return of(endpoint.operand(), offset, all(Shape.UNIT, offset))
          .map(units -> units.select(members(rows, endpoint.origin())));
    }
    if (expression instanceof Expression.LagValue value) {
      return lag(value.lag(), offset).map(cells -> cells.select(cells(rows)));
    }
    Expression.Past past = (Expression.Past) expression;
    return sum(
        IntStream.rangeClosed(offset + past.nearest(), offset + past.farthest())
            .mapToObj(back -> amongUnitsOf(back, rows, then -> of(past.operand(), back, then))));
  }

  private Optional<Jacobian> combined(Expression.Combine combine, int offset, Rows rows) {
    double[] a = values(combine.left(), offset, rows);
    double[] b = values(combine.right(), offset, rows);
    return sum(
        Stream.of(
            chain(
                combine,
                combine.left(),
                offset,
                rows,
                i -> combine.operation().leftSlope(a[i], b[i])),
            chain(
                combine,
                combine.right(),
                offset,
                rows,
                i -> combine.operation().rightSlope(a[i], b[i]))));
  }

  /** The part of a function's derivative that passes through one operand. */
  private Optional<Jacobian> chain(
      Expression function, Expression operand, int offset, Rows rows, IntToDoubleFunction slope) {
    return of(operand, offset, rows)
        .map(
            inner -> {
              double[] values = values(function, offset, rows);
              double[] slopes = new double[values.length];
              for (int row = 0; row < slopes.length; row++) {
                double found = Double.isNaN(values[row]) ? 0 : slope.applyAsDouble(row);
                if (Double.isFinite(found)) {
                  slopes[row] = found;
                } else if (undefinedAt.isEmpty()) {
                  undefinedAt = Optional.of(rows.label(row));
                }
              }
              return inner.times(slopes);
            });
  }

  /** Over all cells, laid out as {@link #cells} says. */
  private Optional<Jacobian> lag(Lag lag, int offset) {
    Rows rows = all(lag.shape(), offset);
    return ExpressionEvaluator.cached(
        named,
        new NamedAt(lag.name(), offset, rows),
        () ->
            of(lag.of().expression(), offset, rows).map(inner -> lagged(inner, lag, offset, rows)));
  }

  private Jacobian lagged(Jacobian operand, Lag lag, int offset, Rows rows) {
    int n = rows.units().size();
    int[] rowOfCell = nowhere(rows.dyadic() ? n * n : n);
    int[] cells = cells(rows);
    for (int row = 0; row < cells.length; row++) {
      rowOfCell[cells[row]] = row;
      if (lag.shape() == Shape.UNDIRECTED) {
        rowOfCell[rows.target(row) * n + rows.source(row)] = row;
      }
    }
    double[] values = values(lag.of().expression(), offset, rows);
    return operand
        .select(rowOfCell)
        .lagged(
            lag.operator(),
            evaluator.weights(lag.weights(), period - offset),
            IntStream.of(rowOfCell)
                .mapToDouble(row -> row < 0 ? Double.NaN : values[row])
                .toArray());
  }

  /** Differentiates over those of some rows whose units exist in a period, renumbered for it. */
  private Optional<Jacobian> amongUnitsOf(
      int offset, Rows rows, Function<Rows, Optional<Jacobian>> derivative) {
    Rows units = all(Shape.UNIT, offset);
    if (units.units().equals(rows.units())) {
      return derivative.apply(rows);
    }
    int[] position = new UnitSet(units.units()).positionsOf(rows.units());
    int[] existing =
        IntStream.range(0, rows.size())
            .filter(row -> position[rows.source(row)] >= 0 && position[rows.target(row)] >= 0)
            .toArray();
    int[] source = IntStream.of(existing).map(row -> position[rows.source(row)]).toArray();
    int[] target = IntStream.of(existing).map(row -> position[rows.target(row)]).toArray();
    int[] back = nowhere(rows.size());
    IntStream.range(0, existing.length).forEach(k -> back[existing[k]] = k);
    return derivative
        .apply(rows.dyadic() ? Rows.ofDyads(units.units(), source, target) : units.select(source))
        .map(found -> found.select(back));
  }

  /** For each of the variable's values, its row of the sample, or its unit in a sample of dyads. */
  private int[] owners(Rows rows) {
    int[] position = new UnitSet(sample.units()).positionsOf(rows.units());
    int n = sample.units().size();
    int[] owner = nowhere(rows.dyadic() ? n * n : n);
    if (sample.dyadic() && !rows.dyadic()) {
      Arrays.setAll(owner, unit -> unit);
    } else {
      int[] cells = cells(sample);
      for (int row = 0; row < cells.length; row++) {
        owner[cells[row]] = row;
        if (variable.isPair()) {
          owner[sample.target(row) * n + sample.source(row)] = row;
        }
      }
    }
    return IntStream.range(0, rows.size())
        .map(
            row -> {
              int source = position[rows.source(row)];
              int target = position[rows.target(row)];
              return source < 0 || target < 0
                  ? -1
                  : owner[rows.dyadic() ? source * n + target : source];
            })
        .toArray();
  }

  private double[] values(Expression expression, int offset, Rows rows) {
    return evaluator.values(expression, period - offset, rows);
  }

  private Rows all(Shape shape, int offset) {
    return allRows.computeIfAbsent(
        new ShapeAt(shape, offset), unused -> evaluator.rows(shape, period - offset));
  }

  /** Each row's place in a lag: its unit, or source·n + target. */
  private static int[] cells(Rows rows) {
    int n = rows.units().size();
    return IntStream.range(0, rows.size())
        .map(row -> rows.dyadic() ? rows.source(row) * n + rows.target(row) : rows.source(row))
        .toArray();
  }

  private static int[] members(Rows rows, boolean origin) {
    return IntStream.range(0, rows.size()).map(origin ? rows::source : rows::target).toArray();
  }

  private static int[] nowhere(int size) {
    int[] positions = new int[size];
    Arrays.fill(positions, -1);
    return positions;
  }

  private static Optional<Jacobian> sum(Stream<Optional<Jacobian>> parts) {
    return parts.flatMap(Optional::stream).reduce(Jacobian::plus);
  }
}
