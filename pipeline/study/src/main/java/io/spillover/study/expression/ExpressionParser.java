package io.spillover.study.expression;

import io.spillover.study.Words;
import io.spillover.study.expression.Expression.Apply;
import io.spillover.study.expression.Expression.Combine;
import io.spillover.study.expression.Operation.Binary;
import io.spillover.study.expression.Operation.Unary;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Recursive descent. From loosest to tightest: a comparison, {@code + -}, {@code * /}, a sign, and
 * {@code ^}, which groups to the right.
 */
public final class ExpressionParser {
  private static final int MAX_DEPTH = 50;
  private static final int MAX_OPERATORS = 250;
  private static final int MAX_PERIODS = 10_000;
  private static final List<String> FUNCTIONS =
      List.of(
          "log",
          "log1p",
          "exp",
          "sqrt",
          "abs",
          "asinh",
          "logit",
          "factor",
          "lag",
          "sum",
          "origin",
          "destination",
          "I",
          "W");

  private final Tokens tokens;
  private int depth;
  private int operators;

  ExpressionParser(Tokens tokens) {
    this.tokens = tokens;
  }

  public static Expression parse(String text) {
    Tokens tokens = new Tokens(text);
    Expression expression = new ExpressionParser(tokens).comparison();
    if (!tokens.atEnd()) {
      throw tokens.unexpected("an operator or the end");
    }
    return expression;
  }

  /** Whether an expression could refer to something of this name. */
  public static boolean isName(String text) {
    return Tokens.NAME.matcher(text).matches();
  }

  Expression comparison() {
    Expression left = sum();
    Binary operation =
        take(
            Binary.AT_MOST,
            Binary.AT_LEAST,
            Binary.LESS,
            Binary.GREATER,
            Binary.EQUAL,
            Binary.UNEQUAL);
    return operation == null ? left : new Combine(operation, left, sum());
  }

  private Expression sum() {
    return chain(this::product, Binary.ADD, Binary.SUBTRACT);
  }

  private Expression product() {
    return chain(this::signed, Binary.MULTIPLY, Binary.DIVIDE);
  }

  private Expression chain(Supplier<Expression> operand, Binary... operations) {
    Expression left = operand.get();
    for (Binary operation = take(operations); operation != null; operation = take(operations)) {
      left = new Combine(operation, left, operand.get());
    }
    return left;
  }

  private Expression signed() {
    if (++depth > MAX_DEPTH) {
      throw new ExpressionError(
          "it nests deeper than " + MAX_DEPTH + " levels; move parts of it into variables");
    }
    Expression result;
    if (tokens.take("-")) {
      result = new Apply(Unary.NEGATE, signed());
    } else if (tokens.take("+")) {
      result = signed();
    } else {
      Expression base = primary();
      result = take(Binary.POWER) == null ? base : new Combine(Binary.POWER, base, signed());
    }
    depth--;
    return result;
  }

  Expression primary() {
    if (tokens.take("(")) {
      Expression inner = comparison();
      tokens.expect(")");
      return inner;
    }
    String number = tokens.takeNumber();
    if (number != null) {
      double value = Double.parseDouble(number);
      if (Double.isInfinite(value)) {
        throw new ExpressionError(number + " is too large; keep numbers under 1e308");
      }
      return new Expression.Constant(value);
    }
    String name = tokens.takeName();
    if (name == null) {
      throw tokens.unexpected("a number, a name or '('");
    }
    if (!tokens.take("(")) {
      return new Expression.Name(name);
    }
    Expression call = call(name);
    tokens.expect(")");
    return call;
  }

  private Expression call(String function) {
    if (!FUNCTIONS.contains(function)) {
      throw new ExpressionError(
          "there is no function "
              + Words.quote(function)
              + "; "
              + Words.suggest(function, FUNCTIONS));
    }
    Expression operand = comparison();
    return switch (function) {
      case "lag" -> {
        int periods = periods(function, 0);
        yield new Expression.Past(operand, periods, periods);
      }
      case "sum" -> new Expression.Past(operand, 0, periods(function, 1) - 1);
      case "origin", "destination" -> new Expression.Endpoint(operand, function.equals("origin"));
      case "W" -> new Expression.Neighbours(operand);
      case "I" -> new Apply(Unary.IDENTITY, operand);
      default -> new Apply(Words.constant(Unary.class, function), operand);
    };
  }

  private int periods(String function, int least) {
    String number = tokens.take(",") ? tokens.takeNumber() : null;
    double periods = number == null ? -1 : Double.parseDouble(number);
    if (periods < least || periods > MAX_PERIODS || periods != Math.rint(periods)) {
      throw new ExpressionError(
          "%s needs a whole number of periods from %d to %d, as in %s(x, 2)"
              .formatted(function, least, MAX_PERIODS, function));
    }
    return (int) periods;
  }

  private @Nullable Binary take(Binary... operations) {
    for (Binary operation : operations) {
      if (tokens.take(operation.symbol)) {
        if (++operators > MAX_OPERATORS) {
          throw new ExpressionError(
              "it has more than " + MAX_OPERATORS + " operators; move parts of it into variables");
        }
        return operation;
      }
    }
    return null;
  }
}
