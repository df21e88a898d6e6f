package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.FlowMap;
import io.spillover.study.series.Series;

/**
 * One series of a table.
 *
 * @param name the name that it would like, which may be taken
 * @param keys those that the table's other series do not share, such as {@code value}
 * @param where the conditions that it adds to the table's
 * @param reversed whether it runs from the table's target to its source
 * @param doubtful whether it is to be written as a comment
 */
public record Measure(
    String name,
    Series.Kind kind,
    FlowMap keys,
    FlowMap where,
    boolean reversed,
    boolean doubtful) {
  static Measure of(String name, Series.Kind kind) {
    return new Measure(name, kind, new FlowMap(), new FlowMap(), false, false);
  }

  /** A copy with another name and more conditions. */
  Measure where(String newName, FlowMap more) {
    return new Measure(
        newName, kind, keys, new FlowMap().putAll(where).putAll(more), reversed, doubtful);
  }

  Measure inReverse() {
    return new Measure(name, kind, keys, where, true, doubtful);
  }

  Measure asDoubtful() {
    return new Measure(name, kind, keys, where, reversed, true);
  }
}
