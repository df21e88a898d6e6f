package io.spillover.study.expression;

import io.spillover.spatial.Regressor;
import io.spillover.spatial.Regressor.Role;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.expression.Operation.Binary;
import io.spillover.study.expression.Operation.Unary;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Recognises a value of dyads that reads only one of their members. It is that unit's variable:
 * {@code log(origin(gdp))} is {@code log(gdp)} in the role of the origin.
 */
public final class MemberVariable {
  /** A variable whose body is longer than this is written by its name. */
  private static final int MAX_WRITTEN = 200;

  /** How tightly a text holds together, from loosest to tightest. */
  private enum Precedence {
    COMPARISON,
    SUM,
    PRODUCT,
    SIGN,
    POWER,
    ATOM
  }

  private record Text(String text, Precedence precedence) {
    String within(Precedence least) {
      return precedence.compareTo(least) < 0 ? "(" + text + ")" : text;
    }
  }

  private final Set<Role> roles = EnumSet.noneOf(Role.class);
  private final Map<String, Text> variables = new HashMap<>();

  private MemberVariable() {}

  /** The unit's variable and its role, if the quantity is one. */
  public static Optional<Regressor> of(Quantity quantity) {
    if (quantity.shape() != Shape.ENDPOINTS) {
      return Optional.empty();
    }
    MemberVariable reader = new MemberVariable();
    String text = reader.withoutEndpoints(quantity.expression()).text();
    return reader.roles.size() == 1
        ? Optional.of(new Regressor(text, reader.roles.iterator().next()))
        : Optional.empty();
  }

  private Text withoutEndpoints(Expression expression) {
    if (expression instanceof Expression.Constant constant) {
      return atom(BigDecimal.valueOf(constant.value()).stripTrailingZeros().toPlainString());
    }
    if (expression instanceof Expression.SeriesValue read) {
      return atom(read.series());
    }
    if (expression instanceof Expression.LagValue named) {
      return atom(named.lag().name());
    }
    if (expression instanceof Expression.Variable variable) {
      return variable(variable);
    }
    if (expression instanceof Expression.Endpoint endpoint) {
      roles.add(endpoint.origin() ? Role.ORIGIN : Role.DESTINATION);
      return withoutEndpoints(endpoint.operand());
    }
    if (expression instanceof Expression.Apply apply) {
      Text operand = withoutEndpoints(apply.operand());
      String function = apply.operation() == Unary.IDENTITY ? "I" : Words.of(apply.operation());
      return apply.operation() == Unary.NEGATE
          ? new Text("-" + operand.within(Precedence.SIGN), Precedence.SIGN)
          : atom(function + "(" + operand.text() + ")");
    }
    if (expression instanceof Expression.Combine combine) {
      return combined(
          combine.operation(), withoutEndpoints(combine.left()), withoutEndpoints(combine.right()));
    }
    Expression.Past past = (Expression.Past) expression;
    String operand = withoutEndpoints(past.operand()).text();
    return atom(
        past.nearest() == past.farthest()
            ? "lag(" + operand + "," + past.nearest() + ")"
            : "sum(" + operand + "," + (past.farthest() + 1) + ")");
  }

  private Text variable(Expression.Variable variable) {
    Text known = variables.get(variable.name());
    if (known == null) {
      known =
          variable.body().shape() == Shape.ENDPOINTS
              ? withoutEndpoints(variable.body().expression())
              : atom(variable.name());
      known = known.text().length() > MAX_WRITTEN ? atom(variable.name()) : known;
      variables.put(variable.name(), known);
    }
    return known;
  }

  private static Text combined(Binary operation, Text left, Text right) {
    return switch (operation) {
      case ADD, SUBTRACT ->
          new Text(
              left.within(Precedence.SUM) + operation.symbol + right.within(Precedence.PRODUCT),
              Precedence.SUM);
      case MULTIPLY, DIVIDE ->
          new Text(
              left.within(Precedence.PRODUCT) + operation.symbol + right.within(Precedence.SIGN),
              Precedence.PRODUCT);
      case POWER ->
          new Text(
              left.within(Precedence.ATOM) + operation.symbol + right.within(Precedence.SIGN),
              Precedence.POWER);
      default ->
          new Text(
              left.within(Precedence.SUM) + operation.symbol + right.within(Precedence.SUM),
              Precedence.COMPARISON);
    };
  }

  private static Text atom(String text) {
    return new Text(text, Precedence.ATOM);
  }
}
