package io.spillover.study.result;

import java.util.List;

/** A column of a result, under the name that its file, its route and its Avro schema give it. */
public record Column(String name, Role role, boolean integer) {
  /** A row about a unit fills the first of these, and a row about a dyad the other two. */
  static final List<Column> CELL = List.of(key("unit"), key("source"), key("target"));

  /** What a column says about a row. */
  public enum Role {
    /** The key that all rows of a {@link ResultTable.Part} share, such as a forecast's horizon. */
    VARIANT,
    KEY,
    VALUE,
    /** A value that the dashboard draws as the lower end of a band. */
    LOWER,
    UPPER,
    /** A value that says how the others were computed, and is not mapped. */
    DIAGNOSTIC
  }

  static Column variant(String name) {
    return new Column(name, Role.VARIANT, false);
  }

  static Column key(String name) {
    return new Column(name, Role.KEY, false);
  }

  static Column value(String name) {
    return value(name, Role.VALUE);
  }

  static Column value(String name, Role role) {
    return new Column(name, role, false);
  }

  /** The same key, as one that messages and routes give as a whole number and not as text. */
  Column asInteger() {
    return new Column(name, role, true);
  }
}
