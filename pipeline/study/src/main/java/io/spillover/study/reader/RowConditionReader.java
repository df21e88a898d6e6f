package io.spillover.study.reader;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import io.spillover.study.Category;
import io.spillover.study.Frequency;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.expression.ExpressionError;
import io.spillover.study.expression.ExpressionParser;
import io.spillover.study.expression.Quantity;
import io.spillover.study.series.Condition;
import io.spillover.study.spec.RowCondition;
import io.spillover.study.spec.RowCondition.Subject;
import io.spillover.study.yaml.Setting;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.nodes.MappingNode;

/** Reads a model's {@code where}: expressions, or conditions by name as a series has them. */
final class RowConditionReader {
  private final Definitions definitions;
  private final boolean dyadic;

  RowConditionReader(Definitions definitions, Shape response) {
    this.definitions = definitions;
    dyadic = response.dyadic();
  }

  List<RowCondition> read(List<Setting> items) {
    return items.stream()
        .flatMap(
            item ->
                item.node() instanceof MappingNode
                    ? item.section().all().entrySet().stream()
                        .map(entry -> named(entry.getKey(), entry.getValue()))
                    : Stream.of(expression(item)))
        .toList();
  }

  private RowCondition expression(Setting item) {
    return new RowCondition(
        item.text(),
        Subject.VALUE,
        ofRows(definitions.quantity(item), item),
        Map.of(),
        Map.of(0.0, ""),
        NEGATIVE_INFINITY,
        POSITIVE_INFINITY,
        false);
  }

  private RowCondition named(String name, Setting setting) {
    Condition condition = ConditionReader.read(setting);
    Subject subject =
        switch (name) {
          case "unit" -> Subject.UNIT;
          case "period" -> Subject.PERIOD;
          case "source" -> dyadic ? Subject.SOURCE : Subject.VALUE;
          case "target" -> dyadic ? Subject.TARGET : Subject.VALUE;
          default -> Subject.VALUE;
        };
    Quantity quantity = subject != Subject.VALUE ? null : ofRows(bind(name, setting), setting);
    boolean numeric = quantity != null && !definitions.isCategory(quantity);
    Function<String, DoubleStream> codes =
        text ->
            subject == Subject.PERIOD
                ? RangeReader.periods(setting, text, definitions.frequency())
                    .periods()
                    .asDoubleStream()
                : DoubleStream.of(numeric ? number(text, setting) : Category.code(text));
    Condition.Range range = condition.range();
    Condition.Numbers ends = ends(range, subject == Subject.PERIOD, numeric, setting);
    return new RowCondition(
        name,
        subject,
        quantity,
        byCode(condition.wanted(), codes),
        byCode(condition.unwanted(), codes),
        ends.min(),
        ends.max(),
        range != null && range.missing() == Condition.Missing.KEEP);
  }

  private Quantity bind(String name, Setting setting) {
    try {
      return definitions.bindCategory(name, ExpressionParser.parse(name));
    } catch (ExpressionError e) {
      throw setting.error(String.valueOf(e.getMessage()));
    }
  }

  private Condition.Numbers ends(
      Condition.@Nullable Range range, boolean ofPeriods, boolean numeric, Setting setting) {
    if (range == null) {
      return new Condition.Numbers(NEGATIVE_INFINITY, POSITIVE_INFINITY);
    }
    Frequency frequency = definitions.frequency();
    Condition.Times times = range.times();
    if (ofPeriods && times != null && frequency != Frequency.ALL) {
      return new Condition.Numbers(
          times.first() == Long.MIN_VALUE ? NEGATIVE_INFINITY : frequency.periodOf(times.first()),
          times.last() == Long.MAX_VALUE ? POSITIVE_INFINITY : frequency.periodOf(times.last()));
    }
    Condition.Numbers numbers = range.numbers();
    if (!numeric || numbers == null) {
      throw setting.error(
          "'min' and 'max' take numbers for a numeric value, and dates for the study's periods;"
              + " otherwise list the values");
    }
    return numbers;
  }

  private static double number(String text, Setting setting) {
    double number = Words.number(text);
    if (!Double.isFinite(number)) {
      throw setting.error(
          Words.quote(text) + " is not a number; give one, or give the series 'kind: category'");
    }
    return number + 0.0;
  }

  private static Map<Double, String> byCode(
      List<String> texts, Function<String, DoubleStream> codes) {
    Map<Double, String> byCode = new TreeMap<>();
    texts.forEach(text -> codes.apply(text).forEach(code -> byCode.put(code, text)));
    return byCode;
  }

  private Quantity ofRows(Quantity quantity, Setting setting) {
    if (quantity.shape() == Shape.CONSTANT || quantity.shape().dyadic() != dyadic) {
      throw setting.error(
          dyadic
              ? "the response is about dyads; name a value of dyads, or use origin() or"
                  + " destination()"
              : "the response is about units; name a value of units");
    }
    return quantity;
  }
}
