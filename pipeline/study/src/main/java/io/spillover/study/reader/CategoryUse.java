package io.spillover.study.reader;

import io.spillover.study.Words;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.ExpressionError;
import io.spillover.study.expression.Operation.Binary;
import io.spillover.study.expression.Operation.Unary;
import io.spillover.study.series.Series;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Keeps the codes of categories out of arithmetic. They may be moved, compared, and factored. */
final class CategoryUse {
  private final Map<String, Series> series;
  private final Map<String, Optional<String>> variables = new HashMap<>();

  CategoryUse(Map<String, Series> series) {
    this.series = series;
  }

  void requireNumber(Expression expression) {
    categoryOf(expression)
        .ifPresent(
            name -> {
              throw new ExpressionError(
                  "%s is a category, and no number; write factor(%s) as a term, compare it with == or !=, or name it under 'fixed_effects', 'errors' or 'where'"
                      .formatted(Words.quote(name), name));
            });
  }

  /** Checks an expression, and returns the series whose labels are its values, if there is one. */
  Optional<String> categoryOf(Expression expression) {
    if (expression instanceof Expression.SeriesValue value) {
      return Optional.ofNullable(series.get(value.series()))
          .filter(one -> one.kind() == Series.Kind.CATEGORY)
          .map(Series::name);
    } else if (expression instanceof Expression.Variable variable) {
      Optional<String> known = variables.get(variable.name());
      Optional<String> found = known != null ? known : categoryOf(variable.body().expression());
      variables.put(variable.name(), found);
      return found;
    } else if (expression instanceof Expression.Endpoint endpoint) {
      return categoryOf(endpoint.operand());
    } else if (expression instanceof Expression.Past past) {
      if (past.nearest() == past.farthest()) {
        return categoryOf(past.operand());
      }
      requireNumber(past.operand());
    } else if (expression instanceof Expression.Apply apply) {
      if (apply.operation() == Unary.FACTOR) {
        throw new ExpressionError(
            "factor(x) can only be a whole term of a formula, or a factor of a:b; put all else"
                + " inside it, as in factor(origin(x))");
      }
      requireNumber(apply.operand());
    } else if (expression instanceof Expression.Combine combine) {
      if (combine.operation() == Binary.EQUAL || combine.operation() == Binary.UNEQUAL) {
        categoryOf(combine.left());
        categoryOf(combine.right());
      } else {
        requireNumber(combine.left());
        requireNumber(combine.right());
      }
    }
    return Optional.empty();
  }
}
