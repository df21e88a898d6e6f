package io.spillover.study.reader;

import io.spillover.spatial.Regressor;
import io.spillover.study.Cell;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.estimator.DerivativeEstimator;
import io.spillover.study.spec.DerivativeSpec;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.ScenarioSpec;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads one entry of {@code scenarios}. */
final class ScenarioReader {
  private static final List<String> KEYS =
      List.of("model", "change", "units", "dyads", "by", "to", "from", "draws", "derivative");

  private ScenarioReader() {}

  static ScenarioSpec read(
      String name, Setting setting, Map<String, ModelSpec> models, Definitions definitions) {
    Section section = setting.section().allowOnly(KEYS);
    ModelSpec model = section.get("model").reference(models, "model");
    Setting change = section.get("change");
    SortedSet<String> changeable =
        model
            .explanatory()
            .flatMap(quantity -> quantity.names().stream())
            .filter(definitions::isSeriesOrVariable)
            .collect(Collectors.toCollection(TreeSet::new));
    if (!changeable.contains(change.text())) {
      throw change.error(
          "the terms and weights of '%s' read no series or variable %s in the published period; %s"
              .formatted(
                  model.name(),
                  Words.quote(change.text()),
                  Words.suggest(change.text(), changeable)));
    }
    if (change.text().equals(model.response().text())) {
      throw change.error(
          "'" + change.text() + "' is the response, which the model explains; change a regressor");
    }
    Shape shape = definitions.quantity(change).shape();
    if (!shape.dyadic()) {
      section.forbid("dyads", "'" + change.text() + "' is about units; use 'units'");
    }
    boolean relative = section.find("by").isPresent();
    if (relative == section.find("to").isPresent()) {
      throw setting.error("give either 'by', an amount to add, or 'to', a new value");
    }
    if (relative) {
      section.forbid("from", "'from' goes with 'to'; 'by' starts from the observed value");
    }
    return new ScenarioSpec(
        name,
        model,
        change.text(),
        shape,
        listed(section, "units", Setting::text),
        listed(section, "dyads", ScenarioReader::dyad),
        section.find("from").map(Setting::number).orElse(null),
        relative,
        section.get(relative ? "by" : "to").number(),
        section.integer("draws", 0, 1_000_000, 1000),
        setting.canonical());
  }

  static boolean isDerivative(Setting setting) {
    return setting.section().find("derivative").isPresent();
  }

  static DerivativeSpec derivative(String name, Setting setting, Map<String, ModelSpec> models) {
    Section section = setting.section().allowOnly(List.of("model", "derivative", "units"));
    ModelSpec model = section.get("model").reference(models, "model");
    Setting variable = section.get("derivative");
    DerivativeEstimator estimator = model.derivatives();
    if (estimator == null) {
      throw variable.error(
          "only the count- estimators give one unit's derivative; for "
              + model.estimatorName()
              + " use 'change' with a small 'by'");
    }
    List<Setting> units = section.get("units").items();
    if (units.size() != 1) {
      throw section.get("units").error("a derivative is of one unit; name just one");
    }
    List<String> variables =
        model.terms().stream()
            .flatMap(term -> term.factors().stream())
            .map(Regressor::variable)
            .distinct()
            .toList();
    String text = variable.text().replaceAll("\\s", "");
    if (!variables.contains(text)) {
      throw variable.error(
          "the model has no variable " + Words.quote(text) + "; " + Words.suggest(text, variables));
    }
    return new DerivativeSpec(name, model, estimator, text, units.get(0).text());
  }

  private static <T> Set<T> listed(Section section, String key, Function<Setting, T> item) {
    List<Setting> items = section.items(key);
    if (items.isEmpty()) {
      section.forbid(key, "the list is empty; name some, or remove the key to change all");
    }
    return items.stream().map(item).collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static Cell dyad(Setting pair) {
    if (pair.items().size() != 2) {
      throw pair.error(
          "a dyad is a source and a target; write the list like [[GMY, FRN], [GMY, POL]]");
    }
    return new Cell(pair.items().get(0).text(), pair.items().get(1).text());
  }
}
