package io.spillover.study.expression;

import io.spillover.study.expression.Operation.Binary;
import io.spillover.study.expression.Operation.Unary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Tells when bound expressions are the same, however they are spelt. Variables stand for their
 * bodies, {@code I()} is dropped, shifts in time move to the series, {@code origin} and {@code
 * destination} move outwards, and the operands of + and * are sorted. So {@code
 * log(origin(lag(x,1)))} and {@code origin(lag(log(x),1))} have one form. Not thread-safe.
 */
public final class CanonicalForms {
  /** What a form does with its operands. */
  public enum Kind {
    CONSTANT,
    SERIES,
    /** A function that has a derivative, or a sum over periods. */
    FUNCTION,
    /** A comparison or a factor, which is flat wherever it has a derivative. */
    COMPARISON,
    ENDPOINT,
    /** Its operands are what it lags, and its weights. */
    LAG
  }

  /** An expression in canonical form. Those of one {@code CanonicalForms} compare by identity. */
  public static final class Form {
    private final Key key;
    private final int number;

    private Form(Key key, int number) {
      this.key = key;
      this.number = number;
    }

    public Kind kind() {
      return key.kind;
    }

    /** For a series, how to write it, as in {@code lag(x,1)}. */
    public String label() {
      return key.label;
    }

    public List<Form> operands() {
      return key.operands;
    }

    /** For an endpoint, which one it is. */
    public boolean isOrigin() {
      return key.label.equals("origin");
    }

    /** The unit's value, if this is its origin or destination; else this. */
    public Form withoutEndpoint() {
      return kind() == Kind.ENDPOINT ? operands().get(0) : this;
    }
  }

  private record Key(Kind kind, String label, List<Form> operands) {}

  private record Named(String name, int offset) {}

  private final Map<Key, Form> forms = new HashMap<>();
  private final Map<Named, Form> named = new HashMap<>();

  /** The form of an expression that is evaluated {@code offset} periods earlier. */
  public Form of(Expression expression, int offset) {
    if (expression instanceof Expression.Constant constant) {
      return form(Kind.CONSTANT, Double.toString(constant.value()), List.of());
    }
    if (expression instanceof Expression.SeriesValue read) {
      String label = offset == 0 ? read.series() : "lag(" + read.series() + "," + offset + ")";
      return form(Kind.SERIES, label, List.of());
    }
    if (expression instanceof Expression.Variable variable) {
      Named key = new Named(variable.name(), offset);
      Form known = named.get(key);
      return known != null ? known : remembered(key, of(variable.body().expression(), offset));
    }
    if (expression instanceof Expression.LagValue value) {
      Named key = new Named(value.lag().name(), offset);
      Form known = named.get(key);
      return known != null ? known : remembered(key, lag(value.lag(), offset));
    }
    if (expression instanceof Expression.Apply apply) {
      Form operand = of(apply.operand(), offset);
      return apply.operation() == Unary.IDENTITY
          ? operand
          : function(
              apply.operation() == Unary.FACTOR ? Kind.COMPARISON : Kind.FUNCTION,
              apply.operation().name(),
              List.of(operand));
    }
    if (expression instanceof Expression.Combine combine) {
      return combined(combine.operation(), of(combine.left(), offset), of(combine.right(), offset));
    }
    if (expression instanceof Expression.Endpoint endpoint) {
      return form(
          Kind.ENDPOINT,
          endpoint.origin() ? "origin" : "destination",
          List.of(of(endpoint.operand(), offset)));
    }
    Expression.Past past = (Expression.Past) expression;
    List<Form> periods =
        IntStream.rangeClosed(past.nearest(), past.farthest())
            .mapToObj(back -> of(past.operand(), offset + back))
            .toList();
    return periods.size() == 1 ? periods.get(0) : function(Kind.FUNCTION, "sum", periods);
  }

  private Form remembered(Named key, Form form) {
    named.put(key, form);
    return form;
  }

  private Form lag(Lag lag, int offset) {
    return form(
        Kind.LAG,
        lag.operator() + " " + offset,
        List.of(of(lag.of().expression(), offset), of(lag.weights().expression(), offset)));
  }

  private Form combined(Binary operation, Form left, Form right) {
    return function(
        operation.isComparison() ? Kind.COMPARISON : Kind.FUNCTION,
        operation.name(),
        List.of(left, right));
  }

  private Form function(Kind kind, String label, List<Form> operands) {
    List<Form> varying = operands.stream().filter(form -> form.kind() != Kind.CONSTANT).toList();
    if (varying.isEmpty()) {
      return form(Kind.CONSTANT, label, operands);
    }
    String end = varying.get(0).label();
    if (varying.stream().allMatch(f -> f.kind() == Kind.ENDPOINT && f.label().equals(end))) {
      List<Form> ofUnits = operands.stream().map(Form::withoutEndpoint).toList();
      return form(Kind.ENDPOINT, end, List.of(function(kind, label, ofUnits)));
    }
    List<Form> ordered = new ArrayList<>(operands);
    if (label.equals(Binary.ADD.name()) || label.equals(Binary.MULTIPLY.name())) {
      ordered.sort(Comparator.comparingInt(form -> form.number));
    }
    return form(kind, label, ordered);
  }

  private Form form(Kind kind, String label, List<Form> operands) {
    return forms.computeIfAbsent(
        new Key(kind, label, operands), key -> new Form(key, forms.size()));
  }
}
