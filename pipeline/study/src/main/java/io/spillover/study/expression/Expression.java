package io.spillover.study.expression;

/** The tree of an expression. */
public sealed interface Expression {
  /** A number. */
  record Constant(double value) implements Expression {}

  /** A series, variable or lag, before it is looked up. */
  record Name(String name) implements Expression {}

  /** A series' cells. */
  record SeriesValue(String series) implements Expression {}

  /** A variable; the same name always has the same body. */
  record Variable(String name, Quantity body) implements Expression {}

  /** A named spatial lag. */
  record LagValue(Lag lag) implements Expression {}

  /** A function of one value. */
  record Apply(Operation.Unary operation, Expression operand) implements Expression {}

  /** A function of two values. */
  record Combine(Operation.Binary operation, Expression left, Expression right)
      implements Expression {}

  /** The sum over the periods from {@code nearest} to {@code farthest} before this one. */
  record Past(Expression operand, int nearest, int farthest) implements Expression {}

  /** A unit's value on the dyads that it sends, or else on those that it receives. */
  record Endpoint(Expression operand, boolean origin) implements Expression {}

  /** {@code W(x)}, which only a formula's factor may be. */
  record Neighbours(Expression operand) implements Expression {}
}
