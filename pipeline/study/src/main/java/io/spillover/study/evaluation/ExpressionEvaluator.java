package io.spillover.study.evaluation;

import io.spillover.spatial.Rows;
import io.spillover.study.expression.Expression;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * The arithmetic of expressions, over values that a subclass looks up. Arrays returned are shared
 * and must not be changed.
 */
public abstract class ExpressionEvaluator {
  /** {@code Rows} compare by identity, which is enough to compute a variable once per column. */
  private record VariableKey(String variable, int period, Rows rows) {}

  private final Map<VariableKey, double[]> variables = new HashMap<>();

  protected ExpressionEvaluator() {}

  /** The value for each of some rows over the period's units; NaN is missing. */
  public final double[] values(Expression expression, int period, Rows rows) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
    if (expression instanceof Expression.Constant constant) {
      return each(rows, row -> constant.value());
    }
    if (expression instanceof Expression.Variable variable) {
      // Cached, since variables that name each other twice would double the work at each step.
      return cached(
          variables,
          new VariableKey(variable.name(), period, rows),
          () ->
              altered(
                  variable.name(),
                  period,
                  rows,
                  values(variable.body().expression(), period, rows)));
    }
    if (expression instanceof Expression.Apply apply) {
      double[] operand = values(apply.operand(), period, rows);
      return each(rows, row -> apply.operation().apply(operand[row]));
    }
    if (expression instanceof Expression.Combine combine) {
      double[] left = values(combine.left(), period, rows);
      double[] right = values(combine.right(), period, rows);
      return each(rows, row -> combine.operation().apply(left[row], right[row]));
    }
    return lookUp(expression, period, rows);
  }

  /** The values of a series, of a named lag, or of an expression at other units or periods. */
  protected abstract double[] lookUp(Expression expression, int period, Rows rows);

  /** The values of a series or a variable, as a scenario changes them; by default as they are. */
  protected double[] altered(String name, int period, Rows rows, double[] values) {
    return values;
  }

  protected static double[] each(Rows rows, IntToDoubleFunction value) {
    double[] values = new double[rows.size()];
    Arrays.setAll(values, value);
    return values;
  }

  /** Like computeIfAbsent, but the computation may itself use the map. */
  static <K, V> V cached(Map<K, V> cache, K key, Supplier<V> computation) {
    V values = cache.get(key);
    if (values == null) {
      values = computation.get();
      cache.put(key, values);
    }
    return values;
  }
}
