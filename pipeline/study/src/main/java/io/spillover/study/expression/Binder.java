package io.spillover.study.expression;

import io.spillover.study.Digest;
import io.spillover.study.Shape;
import io.spillover.study.expression.Expression.Apply;
import io.spillover.study.expression.Expression.Combine;
import io.spillover.study.expression.Expression.Endpoint;
import io.spillover.study.expression.Expression.Past;
import io.spillover.study.expression.Operation.Binary;
import io.spillover.study.series.Series;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Turns a parsed expression into a {@link Quantity}, from the leaves up. */
public final class Binder {
  /** Keeps evaluation, which recurses, far inside a thread's stack. */
  private static final int MAX_DEPTH = 500;

  private final Function<String, Quantity> names;
  private int nesting;

  /** {@code names} looks up a series, variable or lag, or throws an {@link ExpressionError}. */
  public Binder(Function<String, Quantity> names) {
    this.names = names;
  }

  public static Quantity of(Series series) {
    String name = series.name();
    return new Quantity(
        name,
        new Expression.SeriesValue(name),
        series.shape(),
        Dependencies.of(name),
        OptionalDouble.of(series.absentValue()),
        Set.of(name),
        Set.of(),
        Set.of(name),
        1,
        series.definition());
  }

  public static Quantity of(Lag lag) {
    Expression value = new Expression.LagValue(lag);
    return new Quantity(
        lag.name(),
        value,
        lag.shape(),
        lag.of().dependencies().and(lag.weights().dependencies()),
        OptionalDouble.empty(),
        Set.of(),
        union(lag.of().ownSeries(), lag.of().neighbourSeries()),
        union(Set.of(lag.name()), union(lag.of().names(), lag.weights().names())),
        depthAbove(Math.max(lag.of().depth(), lag.weights().depth())),
        Digest.of(lag.of().definition(), lag.weights().definition(), lag.operator().toString()));
  }

  public static Quantity variable(String name, Quantity body) {
    Quantity inner =
        unary(
            body,
            new Expression.Variable(name, body),
            body.shape(),
            body.fillValue(),
            "variable " + name);
    return relabelled(inner, name, union(Set.of(name), body.names()));
  }

  public static Quantity constant(double value) {
    return new Quantity(
        "",
        new Expression.Constant(value),
        Shape.CONSTANT,
        Dependencies.UNITS,
        OptionalDouble.of(value),
        Set.of(),
        Set.of(),
        Set.of(),
        1,
        Long.toHexString(Double.doubleToLongBits(value)));
  }

  /** The same quantity under another text. */
  public static Quantity named(String text, Quantity quantity) {
    return relabelled(quantity, text, quantity.names());
  }

  private static Quantity relabelled(Quantity q, String text, Set<String> names) {
    return new Quantity(
        text,
        q.expression(),
        q.shape(),
        q.dependencies(),
        q.fillValue(),
        q.ownSeries(),
        q.neighbourSeries(),
        names,
        q.depth(),
        q.definition());
  }

  public Quantity bind(String text, Expression expression) {
    return named(text, bind(expression));
  }

  /** The depth is also checked on the way down, since a name binds its definition from here. */
  private Quantity bind(Expression expression) {
    nesting = depthAbove(nesting);
    try {
      return bindNode(expression);
    } finally {
      nesting--;
    }
  }

  private Quantity bindNode(Expression expression) {
    if (expression instanceof Expression.Constant constant) {
      return constant(constant.value());
    }
    if (expression instanceof Expression.Name name) {
      return names.apply(name.name());
    }
    if (expression instanceof Apply apply) {
      Quantity operand = bind(apply.operand());
      return unary(
          operand,
          new Apply(apply.operation(), operand.expression()),
          operand.shape(),
          operand.fillValue().stream().map(apply.operation()::apply).findAny(),
          apply.operation().name());
    }
    if (expression instanceof Combine combine) {
      return combine(combine.operation(), bind(combine.left()), bind(combine.right()));
    }
    if (expression instanceof Past past) {
      return past(bind(past.operand()), past.nearest(), past.farthest());
    }
    if (expression instanceof Endpoint endpoint) {
      return endpoint(bind(endpoint.operand()), endpoint.origin());
    }
    throw new ExpressionError(
        "W(x) can only be a whole term of a formula, or a factor of a:b; transform inside it, as in"
            + " W(log(x)), or define a lag under 'lags' and use its name");
  }

  private static Quantity endpoint(Quantity operand, boolean origin) {
    String function = origin ? "origin" : "destination";
    if (operand.shape().dyadic()) {
      throw new ExpressionError(
          function + "(x) needs a value of units, but x is about dyads; use x as it is");
    }
    return unary(
        operand,
        new Endpoint(operand.expression(), origin),
        Shape.ENDPOINTS,
        OptionalDouble.empty(),
        function);
  }

  private static Quantity past(Quantity operand, int nearest, int farthest) {
    return new Quantity(
        "",
        new Past(operand.expression(), nearest, farthest),
        operand.shape(),
        operand.dependencies().past(nearest, farthest),
        operand.fillValue().stream()
            .map(value -> Operation.finite(value * (farthest - nearest + 1)))
            .findAny(),
        nearest == 0 ? operand.ownSeries() : Set.of(),
        nearest == 0 ? operand.neighbourSeries() : Set.of(),
        nearest == 0 ? operand.names() : Set.of(),
        depthAbove(operand.depth()),
        Digest.of("past " + nearest + " " + farthest, operand.definition()));
  }

  public static Quantity combine(Binary operation, Quantity left, Quantity right) {
    return new Quantity(
        "",
        new Combine(operation, left.expression(), right.expression()),
        shape(operation, left.shape(), right.shape()),
        left.dependencies().and(right.dependencies()),
        fillValue(operation, left.fillValue(), right.fillValue()),
        union(left.ownSeries(), right.ownSeries()),
        union(left.neighbourSeries(), right.neighbourSeries()),
        union(left.names(), right.names()),
        depthAbove(Math.max(left.depth(), right.depth())),
        Digest.of(operation.name(), left.definition(), right.definition()));
  }

  /** A quantity that reads what its one operand reads. */
  private static Quantity unary(
      Quantity operand, Expression expression, Shape shape, OptionalDouble fillValue, String step) {
    return new Quantity(
        "",
        expression,
        shape,
        operand.dependencies(),
        fillValue,
        operand.ownSeries(),
        operand.neighbourSeries(),
        operand.names(),
        depthAbove(operand.depth()),
        Digest.of(step, operand.definition()));
  }

  private static Shape shape(Binary operation, Shape left, Shape right) {
    if (left == Shape.CONSTANT || right == Shape.CONSTANT) {
      return left == Shape.CONSTANT ? right : left;
    }
    if (left.dyadic() != right.dyadic()) {
      throw new ExpressionError(
          "'"
              + operation.symbol
              + "' joins a value of units with one of dyads; write origin(x) or destination(x) for"
              + " the unit's");
    }
    if (left == Shape.DIRECTED || right == Shape.DIRECTED) {
      return Shape.DIRECTED;
    }
    return left == Shape.ENDPOINTS ? right : left;
  }

  private static OptionalDouble fillValue(
      Binary operation, OptionalDouble left, OptionalDouble right) {
    if (left.isPresent() && right.isPresent()) {
      return OptionalDouble.of(operation.apply(left.getAsDouble(), right.getAsDouble()));
    }
    double known = left.orElse(right.orElse(1));
    boolean staysZero =
        operation == Binary.MULTIPLY || (operation == Binary.DIVIDE && left.isPresent());
    return Double.isNaN(known) || (known == 0 && staysZero)
        ? OptionalDouble.of(known)
        : OptionalDouble.empty();
  }

  private static int depthAbove(int depth) {
    if (depth >= MAX_DEPTH) {
      throw new ExpressionError(
          "with its variables it is more than " + MAX_DEPTH + " steps deep; simplify it");
    }
    return depth + 1;
  }

  private static Set<String> union(Set<String> a, Set<String> b) {
    Set<String> both = new TreeSet<>(a);
    both.addAll(b);
    return both;
  }
}
