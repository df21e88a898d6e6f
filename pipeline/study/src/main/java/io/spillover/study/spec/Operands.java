package io.spillover.study.spec;

import io.spillover.study.expression.Expression;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Finds what an expression computes with. */
public final class Operands {
  private final Set<String> variablesSeen = new HashSet<>();

  private Operands() {}

  /**
   * What is left when its arithmetic is taken away: series and lags, at their units and periods.
   */
  public static List<Expression> of(Expression expression) {
    return new Operands().leaves(expression).toList();
  }

  /** Those that are named lags in the row's own period. */
  public static List<Expression> lags(Expression expression) {
    return of(expression).stream()
        .filter(
            leaf ->
                (leaf instanceof Expression.Endpoint endpoint ? endpoint.operand() : leaf)
                    instanceof Expression.LagValue)
        .toList();
  }

  private Stream<Expression> leaves(Expression expression) {
    if (expression instanceof Expression.Variable variable) {
      return variablesSeen.add(variable.name())
          ? leaves(variable.body().expression())
          : Stream.empty();
    }
    if (expression instanceof Expression.Apply apply) {
      return leaves(apply.operand());
    }
    if (expression instanceof Expression.Combine combine) {
      return Stream.concat(leaves(combine.left()), leaves(combine.right()));
    }
    if (expression instanceof Expression.Endpoint endpoint) {
      return of(endpoint.operand()).stream()
          .map(leaf -> new Expression.Endpoint(leaf, endpoint.origin()));
    }
    return expression instanceof Expression.Constant ? Stream.empty() : Stream.of(expression);
  }
}
