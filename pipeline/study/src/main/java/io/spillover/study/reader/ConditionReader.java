package io.spillover.study.reader;

import io.spillover.study.Words;
import io.spillover.study.series.Condition;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.ScalarNode;

/** Reads what {@code where} asks of one column. */
final class ConditionReader {
  private static final Condition.Times ALL_TIME =
      new Condition.Times(Long.MIN_VALUE, Long.MAX_VALUE);

  private ConditionReader() {}

  static Condition read(Setting setting) {
    if (!(setting.node() instanceof MappingNode)) {
      return new Condition(values(setting), List.of(), null);
    }
    Section section = setting.section().allowOnly(List.of("not", "min", "max", "missing"));
    Setting min = section.find("min").orElse(null);
    Setting max = section.find("max").orElse(null);
    boolean ranged = min != null || max != null;
    if (!ranged) {
      section.forbid("missing", "it belongs to a range; add 'min' or 'max', or remove it");
      if (section.all().isEmpty()) {
        throw setting.error("it asks for nothing; give values, or 'not', 'min' or 'max'");
      }
    }
    return new Condition(
        List.of(),
        section.find("not").map(ConditionReader::values).orElse(List.of()),
        ranged ? range(section, min, max) : null);
  }

  /** An empty cell is written as two quotation marks. */
  private static List<String> values(Setting list) {
    if (list.items().isEmpty()) {
      throw list.error("the list is empty; fill it, or remove the key");
    }
    return list.items().stream()
        .map(
            item ->
                item.node() instanceof ScalarNode text
                        && !text.isPlain()
                        && text.getValue().isBlank()
                    ? ""
                    : item.text())
        .distinct()
        .toList();
  }

  private static Condition.Range range(
      Section section, @Nullable Setting min, @Nullable Setting max) {
    double least = min == null ? Double.NEGATIVE_INFINITY : number(min);
    double most = max == null ? Double.POSITIVE_INFINITY : number(max);
    Condition.Times from = min == null ? ALL_TIME : Condition.Times.of(min.text());
    Condition.Times to = max == null ? ALL_TIME : Condition.Times.of(max.text());
    Condition.Numbers numbers =
        Double.isNaN(least) || Double.isNaN(most) ? null : new Condition.Numbers(least, most);
    Condition.Times times =
        from == null || to == null ? null : new Condition.Times(from.first(), to.last());
    if (numbers == null && times == null) {
      throw section.self().error("one end is a number and the other a date; write both alike");
    }
    if (least > most || (times != null && times.first() > times.last())) {
      throw section.self().error("'min' is above 'max', so no row can pass; swap them");
    }
    return new Condition.Range(
        numbers,
        times,
        section
            .find("missing")
            .map(choice -> choice.choice(EnumSet.allOf(Condition.Missing.class)))
            .orElse(null));
  }

  /** NaN for a date. */
  private static double number(Setting end) {
    double number = Words.number(end.text());
    if (Double.isNaN(number) && Condition.Times.of(end.text()) == null) {
      throw end.error(
          Words.quote(end.text())
              + " is neither a number nor a date; write one such as 0.5, 1990-03 or 1990-03-05");
    }
    return number;
  }
}
