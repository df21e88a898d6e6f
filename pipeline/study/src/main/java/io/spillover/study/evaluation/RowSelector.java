package io.spillover.study.evaluation;

import io.spillover.spatial.Rows;
import io.spillover.study.Category;
import io.spillover.study.Words;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.RowCondition;
import io.spillover.study.spec.RowCondition.Subject;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Applies a model's {@code where} to each period, and notes the values that no row has. */
final class RowSelector {
  private final List<RowCondition> conditions;
  private final Evaluator evaluator;

  /** For each condition, the values that it names and that no row has had so far. */
  private final List<Map<Double, String>> unseen = new ArrayList<>();

  RowSelector(List<RowCondition> conditions, Evaluator evaluator) {
    this.conditions = conditions;
    this.evaluator = evaluator;
    for (RowCondition condition : conditions) {
      Map<Double, String> named = new TreeMap<>(condition.wanted());
      named.putAll(condition.unwanted());
      named.values().removeIf(text -> text.isEmpty() || condition.subject() == Subject.PERIOD);
      unseen.add(named);
    }
  }

  Rows select(Rows rows, int period) {
    BitSet refused = new BitSet();
    for (int k = 0; k < conditions.size(); k++) {
      RowCondition condition = conditions.get(k);
      for (double[] values : values(condition, rows, period)) {
        for (int row = 0; row < values.length; row++) {
          unseen.get(k).remove(values[row]);
          if (!condition.accepts(values[row])) {
            refused.set(row);
          }
        }
      }
    }
    return refused.isEmpty()
        ? rows
        : rows.select(IntStream.range(0, rows.size()).filter(row -> !refused.get(row)).toArray());
  }

  private List<double[]> values(RowCondition condition, Rows rows, int period) {
    Quantity quantity = condition.quantity();
    if (quantity != null) {
      return List.of(evaluator.values(quantity.expression(), period, rows));
    }
    if (condition.subject() == Subject.PERIOD) {
      return List.of(ExpressionEvaluator.each(rows, row -> period));
    }
    double[] codes = rows.units().stream().mapToDouble(Category::code).toArray();
    double[] sources = ExpressionEvaluator.each(rows, row -> codes[rows.source(row)]);
    double[] targets = ExpressionEvaluator.each(rows, row -> codes[rows.target(row)]);
    return condition.subject() == Subject.UNIT
        ? List.of(sources, targets)
        : List.of(condition.subject() == Subject.SOURCE ? sources : targets);
  }

  /** Such as {@code 'Texsa' for state}. */
  List<String> unseen() {
    List<String> found = new ArrayList<>();
    for (int k = 0; k < conditions.size(); k++) {
      for (String text : unseen.get(k).values()) {
        found.add(Words.quote(text) + " for " + conditions.get(k).name());
      }
    }
    return found;
  }
}
