package io.spillover.study.yaml;

import static java.util.stream.Collectors.joining;

import io.spillover.study.Digest;
import io.spillover.study.Durations;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.expression.ExpressionError;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A value in the study file, with its place. Scalars stay raw text until asked for as a type. */
public record Setting(String file, String path, int line, Node node) {
  public String place() {
    return file + ":" + line;
  }

  public UserError error(String problem) {
    return new UserError(place() + ": " + (path.isEmpty() ? "" : path + ": ") + problem);
  }

  public boolean isList() {
    return node instanceof SequenceNode;
  }

  public Section section() {
    return new Section(this);
  }

  public String text() {
    if (!(node instanceof ScalarNode scalar)) {
      throw error("expected one value, not a list or a map; put text with brackets in quotes");
    }
    if (scalar.getValue().isBlank()) {
      throw error("it has no value; give one or remove the key");
    }
    return Ids.normalize(scalar.getValue());
  }

  /** The items of a list, or a single value as a list of one. */
  public List<Setting> items() {
    return node instanceof SequenceNode list
        ? list.getValue().stream().map(item -> new Setting(file, path, lineOf(item), item)).toList()
        : List.of(this);
  }

  public long integer(long least, long most) {
    double value = Words.number(text());
    if (!(value >= least && value <= most) || value != Math.rint(value)) {
      throw error(
          Words.quote(text()) + " will not do; give a whole number from " + least + " to " + most);
    }
    return (long) value;
  }

  public double number() {
    double value = Words.number(text());
    if (!Double.isFinite(value)) {
      throw error(Words.quote(text()) + " is not a number; write one such as 0.5");
    }
    return value;
  }

  public double number(double least, double most) {
    double value = number();
    if (value < least || value > most) {
      throw error(text() + " will not do; give a number from " + least + " to " + most);
    }
    return value;
  }

  /** The entry that this value names. */
  public <T> T reference(Map<String, T> entries, String noun) {
    T entry = entries.get(text());
    if (entry == null) {
      throw error(
          "there is no %s %s; %s"
              .formatted(noun, Words.quote(text()), Words.suggest(text(), entries.keySet())));
    }
    return entry;
  }

  public boolean flag() {
    return choice(List.of(true, false), String::valueOf);
  }

  /** One of the options, each written as {@code spelling} says. */
  public <T> T choice(Collection<T> options, Function<T, String> spelling) {
    String text = text();
    return options.stream()
        .filter(option -> spelling.apply(option).equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () ->
                error(
                    Words.quote(text)
                        + " is not allowed here; use "
                        + options.stream().map(spelling).collect(joining(", "))));
  }

  /** One of some constants, written in lower case with hyphens. */
  public <E extends Enum<E>> E choice(Collection<E> options) {
    return choice(options, option -> Words.of(option).replace('_', '-'));
  }

  public Duration duration() {
    return Durations.parse(text()).orElseThrow(() -> error(Durations.mistake(text())));
  }

  /**
   * Runs a step that reads this setting as an expression, and adds the file and line to any error.
   */
  public <T> T parse(Function<String, T> step) {
    try {
      return step.apply(text());
    } catch (ExpressionError e) {
      throw error("in " + Words.quote(text()) + ": " + e.getMessage());
    }
  }

  /** The value as text that is the same however the file lays it out. */
  public String canonical() {
    if (node instanceof ScalarNode scalar) {
      return Digest.of(scalar.getValue());
    }
    if (isList()) {
      return Digest.of(items().stream().map(Setting::canonical).toList());
    }
    return Digest.of(
        section().all().entrySet().stream()
            .map(entry -> entry.getKey() + entry.getValue().canonical())
            .sorted()
            .toList());
  }

  static int lineOf(Node node) {
    return node.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
  }
}
