package io.spillover.study.evaluation;

import io.spillover.spatial.Rows;
import io.spillover.spatial.Weights;
import io.spillover.study.PeriodRange;
import io.spillover.study.Shape;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Lag;
import io.spillover.study.expression.Operation;
import io.spillover.study.expression.Quantity;
import io.spillover.study.series.Series;
import io.spillover.study.spec.ScenarioSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.table.UnitSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes expressions from one result's inputs. A dyadic expression is computed only for the rows
 * asked for, which keeps sparse weights sparse.
 */
public final class Evaluator extends ExpressionEvaluator {

  private record ScenarioChange(ScenarioSpec scenarioSpec, DoubleUnaryOperator newValue) {}

  private final @Nullable ScenarioChange scenarioChange;
  private final InputTables tables;
  private final Study study;
  private final Inputs inputs;

  private final Map<Inputs.Key, Weights> links = new HashMap<>();
  private final Map<Inputs.Key, double[]> lags = new HashMap<>();

  public Evaluator(Study study, Inputs inputs) {
    this(study, inputs, null, new InputTables(study, inputs, PeriodRange.FOREVER));
  }

  private Evaluator(
      Study study, Inputs inputs, @Nullable ScenarioChange scenarioChange, InputTables tables) {
    this.tables = tables;
    this.study = study;
    this.inputs = inputs;
    this.scenarioChange = scenarioChange;
  }

  /** An evaluator for which a scenario's cells, in the published period, have other values. */
  public Evaluator with(ScenarioSpec scenarioSpec, DoubleUnaryOperator newValue) {
    return new Evaluator(study, inputs, new ScenarioChange(scenarioSpec, newValue), tables);
  }

  /** An evaluator for which the tables and units of one period stand in for all later ones. */
  public Evaluator asOf(int period) {
    return new Evaluator(study, inputs, scenarioChange, new InputTables(study, inputs, period));
  }

  /** Whether every table that something reads for a period exists. */
  public boolean has(Dependencies dependencies, int period) {
    return tables.has(dependencies, period);
  }

  /** Whether one of those tables is of a period that its series lists under {@code gaps}. */
  public boolean readsGap(Dependencies dependencies, int period) {
    return tables.readsGap(dependencies, period);
  }

  /** A digest of those tables, and of the units. */
  public String digest(Dependencies dependencies, int period) {
    return tables.digest(dependencies, period);
  }

  /** The labels of the categories that a quantity reads, by their codes. */
  Map<Double, String> labels(Quantity quantity) {
    return tables.labels(quantity.dependencies().series());
  }

  /** The periods, up to one, for which every table that something reads exists. */
  int[] periodsWithTables(Dependencies dependencies, int period) {
    return IntStream.rangeClosed(tables.firstPeriod(dependencies.series(), period), period)
        .filter(earlier -> has(dependencies, earlier))
        .toArray();
  }

  /** Some rows' values in each of some periods; missing where a table or a unit does not exist. */
  public double[][] history(Quantity quantity, PeriodRange periods, Rows rows) {
    return periods
        .periods()
        .mapToObj(
            period ->
                has(quantity.dependencies(), period)
                    ? earlier(quantity.expression(), period, rows)
                    : each(rows, row -> Double.NaN))
        .toArray(double[][]::new);
  }

  public void requireCounts(Quantity quantity, double[] values, int period, Rows rows) {
    for (int row = 0; row < values.length; row++) {
      if (values[row] < 0) {
        throw new DataProblem(
            "%s is %s for %s in %s, and a count cannot be negative; correct the record, or list the code under 'missing'."
                .formatted(
                    quantity.text(),
                    values[row],
                    rows.label(row),
                    study.frequency().label(period)));
      }
    }
  }

  /** Every existing unit or dyad. */
  public Rows rows(Shape shape, int period) {
    List<String> units = tables.unitSet(period).units();
    return shape.dyadic()
        ? Dyads.all(units, shape != Shape.UNDIRECTED, false)
        : Rows.ofUnits(units);
  }

  /**
   * The pairs of a unit with itself for which a series of dyads that a quantity reads has a cell.
   */
  Rows recordedSelfDyads(Quantity quantity, int period) {
    BitSet recorded = new BitSet();
    quantity.ownSeries().stream()
        .map(study::series)
        .filter(series -> series.shape().dyadic())
        .forEach(series -> recorded.or(tables.selfDyads(series, period)));
    int[] units = recorded.stream().toArray();
    return Rows.ofDyads(tables.unitSet(period).units(), units, units);
  }

  /** The raw weights among the existing units. */
  public Weights weights(Quantity weights, int period) {
    return cached(
        links, new Inputs.Key(weights.definition(), period), () -> computeWeights(weights, period));
  }

  private Weights computeWeights(Quantity weights, int period) {
    double fillValue = weights.fillValue().orElse(1);
    Rows rows =
        (fillValue == 0 || Double.isNaN(fillValue)) && !altersDyadsOf(weights)
            ? Dyads.named(
                tables.unitSet(period), tables.dyadicTables(weights.dependencies(), period))
            : rows(Shape.DIRECTED, period);
    double[] values = values(weights.expression(), period, rows).clone();
    for (int row = 0; row < values.length; row++) {
      if (values[row] < 0) {
        throw new DataProblem(
            "The weight %s is %s for %s in %s; weights cannot be negative, so correct the record, list the code under 'missing', or use abs()."
                .formatted(
                    weights.text(), values[row], rows.label(row), study.frequency().label(period)));
      }
      values[row] = Double.isNaN(values[row]) ? 0 : values[row];
    }
    return Weights.of(
        rows.units().size(),
        IntStream.range(0, values.length).map(rows::source).toArray(),
        IntStream.range(0, values.length).map(rows::target).toArray(),
        values);
  }

  @Override
  protected double[] lookUp(Expression expression, int period, Rows rows) {
    if (expression instanceof Expression.SeriesValue read) {
      Series series = study.series(read.series());
      return altered(series.name(), period, rows, tables.values(series, period, rows));
    }

    if (expression instanceof Expression.LagValue named) {
      double[] lag =
          cached(lags, new Inputs.Key(named.lag().name(), period), () -> lag(named.lag(), period));
      int n = rows.units().size();
      return each(
          rows,
          row -> lag[rows.dyadic() ? rows.source(row) * n + rows.target(row) : rows.source(row)]);
    }

    if (expression instanceof Expression.Endpoint endpoint) {
      double[] units = values(endpoint.operand(), period, rows(Shape.UNIT, period));
      return each(rows, row -> units[endpoint.origin() ? rows.source(row) : rows.target(row)]);
    }
    return past((Expression.Past) expression, period, rows);
  }

  @Override
  protected double[] altered(String name, int period, Rows rows, double[] values) {
    ScenarioChange change = scenarioChange;
    if (change == null
        || period != inputs.period()
        || !change.scenarioSpec().change().equals(name)) {
      return values;
    }
    return each(
        rows,
        row ->
            change
                    .scenarioSpec()
                    .appliesTo(
                        rows.units().get(rows.source(row)), rows.units().get(rows.target(row)))
                ? Operation.finite(change.newValue().applyAsDouble(values[row]))
                : values[row]);
  }

  /** Such a change can make links where no table has a cell. */
  private boolean altersDyadsOf(Quantity weights) {
    return scenarioChange != null
        && scenarioChange.scenarioSpec().shape() != Shape.UNIT
        && weights.names().contains(scenarioChange.scenarioSpec().change());
  }

  private double[] past(Expression.Past past, int period, Rows rows) {
    double[] sum = new double[rows.size()];
    for (int offset = past.farthest(); offset >= past.nearest(); offset--) {
      double[] then = earlier(past.operand(), period - offset, rows);
      Arrays.setAll(sum, row -> Operation.finite(sum[row] + then[row]));
    }
    return sum;
  }

  /** The values in another period, missing for a row whose units did not exist then. */
  private double[] earlier(Expression expression, int period, Rows rows) {
    UnitSet unitSet = tables.unitSet(period);
    if (unitSet.units().equals(rows.units())) {
      return values(expression, period, rows);
    }
    int[] position = unitSet.positionsOf(rows.units());
    int[] existed =
        IntStream.range(0, rows.size())
            .filter(row -> position[rows.source(row)] >= 0 && position[rows.target(row)] >= 0)
            .toArray();
    int[] source = IntStream.of(existed).map(row -> position[rows.source(row)]).toArray();
    int[] target = IntStream.of(existed).map(row -> position[rows.target(row)]).toArray();
    double[] then =
        values(
            expression,
            period,
            rows.dyadic()
                ? Rows.ofDyads(unitSet.units(), source, target)
                : Rows.ofUnits(unitSet.units()).select(source));
    double[] values = each(rows, row -> Double.NaN);
    for (int k = 0; k < existed.length; k++) {
      values[existed[k]] = then[k];
    }
    return values;
  }

  /** For units, one value each; for dyads, a square matrix by rows. */
  private double[] lag(Lag lag, int period) {
    Rows rows = rows(lag.shape(), period);
    double[] values = values(lag.of().expression(), period, rows);
    if (rows.dyadic()) {
      int n = rows.units().size();
      double[] square = new double[n * n];
      for (int row = 0; row < values.length; row++) {
        square[rows.source(row) * n + rows.target(row)] = values[row];
        if (lag.shape() == Shape.UNDIRECTED) {
          square[rows.target(row) * n + rows.source(row)] = values[row];
        }
      }
      values = square;
    }
    // In a gap a unit has unknown neighbours or values, which is not the same as having none.
    boolean unknown = readsGap(lag.weights().dependencies().and(lag.of().dependencies()), period);
    return DoubleStream.of(lag.operator().apply(weights(lag.weights(), period), values))
        .map(value -> unknown ? Double.NaN : Operation.finite(value))
        .toArray();
  }
}
