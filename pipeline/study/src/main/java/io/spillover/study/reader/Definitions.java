package io.spillover.study.reader;

import io.spillover.study.Frequency;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.expression.Binder;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.ExpressionError;
import io.spillover.study.expression.ExpressionParser;
import io.spillover.study.expression.Lag;
import io.spillover.study.expression.Operation.Unary;
import io.spillover.study.expression.Quantity;
import io.spillover.study.series.Series;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The one name space of series, variables and lags, which may refer to each other in any order. */
final class Definitions {
  private static final int MAX_CHAIN = 100;

  private final Frequency frequency;
  private final boolean hasPlaces;
  private final boolean hasRetention;
  private final CategoryUse categories;
  private final Map<String, Setting> declared = new LinkedHashMap<>();
  private final Set<String> lagNames;
  private final Map<String, Quantity> bound = new HashMap<>();
  private final List<String> inProgress = new ArrayList<>();
  private final SortedMap<String, Lag> lags = new TreeMap<>();
  private final Binder binder = new Binder(this::lookUp);

  Definitions(Section top, Map<String, Series> series, Frequency frequency) {
    this.frequency = frequency;
    categories = new CategoryUse(series);
    hasRetention = top.find("retention").isPresent();
    hasPlaces = top.find("places").isPresent();
    lagNames = top.named("lags").keySet();
    for (String kind : List.of("series", "variables", "lags")) {
      top.named(kind).forEach(this::declare);
    }
    series.forEach((name, one) -> bound.put(name, Binder.of(one)));
    declared.keySet().forEach(this::lookUp);
  }

  SortedMap<String, Lag> lags() {
    return lags;
  }

  boolean isSeriesOrVariable(String name) {
    return declared.containsKey(name) && !lagNames.contains(name);
  }

  boolean hasRetention() {
    return hasRetention;
  }

  boolean hasPlaces() {
    return hasPlaces;
  }

  Frequency frequency() {
    return frequency;
  }

  /** A numeric one. */
  Quantity quantity(Setting setting) {
    return setting.parse(text -> bindNumber(text, ExpressionParser.parse(text)));
  }

  Quantity weights(Setting setting) {
    Quantity weights = quantity(setting);
    if (weights.shape() == Shape.UNIT) {
      throw setting.error(
          Words.quote(weights.text())
              + " is about units, but weights link pairs; use a directed or undirected series, or"
              + " destination(x)");
    }
    return weights;
  }

  /** For a factor of a term: a number, or {@code factor(x)}. */
  Quantity bind(String text, Expression expression) {
    if (expression instanceof Expression.Apply apply && apply.operation() == Unary.FACTOR) {
      bindCategory(text, apply.operand());
      return binder.bind(text, expression);
    }
    return bindNumber(text, expression);
  }

  Quantity bindNumber(String text, Expression expression) {
    Quantity quantity = bindCategory(text, expression);
    categories.requireNumber(quantity.expression());
    return quantity;
  }

  boolean isCategory(Quantity quantity) {
    return categories.categoryOf(quantity.expression()).isPresent();
  }

  /** For a value that only tells groups apart, and so may be a category. */
  Quantity bindCategory(String text, Expression expression) {
    Quantity quantity = binder.bind(text, expression);
    categories.categoryOf(quantity.expression());
    Dependencies dependencies = quantity.dependencies();
    if (frequency == Frequency.ALL
        && dependencies.series().stream()
            .flatMapToInt(dependencies::offsets)
            .anyMatch(offset -> offset > 0)) {
      throw new ExpressionError(
          "it looks at earlier periods, but the study has none; add 'period' at the top");
    }
    return quantity;
  }

  private void declare(String name, Setting setting) {
    if (!ExpressionParser.isName(name) || name.length() > StudyReader.MAX_NAME) {
      throw setting.error(
          Words.quote(name)
              + " cannot stand in an expression; use up to "
              + StudyReader.MAX_NAME
              + " letters, digits and '_', and start with a letter");
    }
    Setting earlier = declared.put(name, setting);
    if (earlier != null) {
      throw setting.error(
          "the name is taken by " + earlier.path() + " on line " + earlier.line() + "; rename one");
    }
  }

  private Quantity lookUp(String name) {
    Quantity known = bound.get(name);
    if (known != null) {
      return known;
    }
    Setting setting = declared.get(name);
    if (setting == null) {
      throw new ExpressionError(
          "there is no series, variable or lag "
              + Words.quote(name)
              + "; "
              + Words.suggest(name, declared.keySet()));
    }
    if (inProgress.contains(name)) {
      String cycle =
          String.join(" → ", inProgress.subList(inProgress.indexOf(name), inProgress.size()));
      throw new ExpressionError(
          "the definitions form a cycle, %s → %s; define one of them from series alone"
              .formatted(cycle, name));
    }
    if (inProgress.size() >= MAX_CHAIN) {
      throw new ExpressionError(
          "definitions nest more than " + MAX_CHAIN + " deep; merge some of them");
    }
    inProgress.add(name);
    Quantity quantity;
    try {
      if (lagNames.contains(name)) {
        Lag lag = LagReader.read(name, setting, this);
        lags.put(name, lag);
        quantity = Binder.of(lag);
      } else {
        quantity =
            Binder.variable(
                name, setting.parse(text -> bindCategory(text, ExpressionParser.parse(text))));
      }
    } catch (ExpressionError e) {
      throw setting.error(String.valueOf(e.getMessage()));
    }
    inProgress.remove(name);
    bound.put(name, quantity);
    return quantity;
  }
}
