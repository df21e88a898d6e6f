package io.spillover.study.reader;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Normalization;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Term;
import io.spillover.spatial.WaldTest;
import io.spillover.study.Frequency;
import io.spillover.study.Model;
import io.spillover.study.Shape;
import io.spillover.study.expression.Formula;
import io.spillover.study.expression.Quantity;
import io.spillover.study.reader.EstimatorType.Trait;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads one entry of {@code models}. */
final class ModelReader {
  private static final List<String> KEYS =
      List.of("estimator", "formula", "weights", "normalize", "window", "dummies", "tests", "seed");

  private final Section section;
  private final Definitions definitions;
  private final EstimatorType type;

  private ModelReader(Section section, Definitions definitions) {
    this.section = section;
    this.definitions = definitions;
    if (section.find("estimator").isEmpty()) {
      section.allowOnly(KEYS);
    }
    type = section.get("estimator").choice(EstimatorType.ALL, EstimatorType::name);
    section.all().keySet().stream()
        .filter(key -> !KEYS.contains(key) && !type.keys().contains(key))
        .forEach(this::refuseKeyOfOthers);
    section.allowOnly(Stream.concat(KEYS.stream(), type.keys().stream()).toList());
  }

  static Model read(String name, Setting setting, Definitions definitions) {
    return new ModelReader(setting.section(), definitions).read(name);
  }

  private void refuseKeyOfOthers(String key) {
    String owners =
        EstimatorType.ALL.stream()
            .filter(other -> other.keys().contains(key))
            .map(EstimatorType::name)
            .collect(joining(", "));
    if (!owners.isEmpty()) {
      section.forbid(key, type.name() + " does not take this key; remove it, or use " + owners);
    }
  }

  private Model read(String name) {
    Model.Weighting stated = weighting();
    Setting written = section.get("formula");
    Formula formula = written.parsing(Formula::parse);
    TermBinder binder =
        written.parsing(
            text ->
                new TermBinder(
                    definitions,
                    formula.response(),
                    stated.weights() != null || stated.errorWeights() != null));
    Quantity response = binder.response();
    if (type.has(Trait.UNITS_ONLY) && response.shape().dyadic()) {
      throw written.error(
          type.name()
              + " is for units, but the response is about dyads; use s2sls with a named lag");
    }
    List<Term> terms = written.parsing(text -> binder.terms(formula));
    Equations equations = new Equations(terms);
    Endogeneity endogeneity = new Endogeneity(binder, definitions, terms);
    List<String> notes = directionNotes(binder);
    endogeneity.read(section, equations);
    if (type.has(Trait.INSTRUMENTS_LAGS)) {
      endogeneity.instrumentLags(stated.weights());
      if (endogeneity.lacksTerms()) {
        throw written.error(
            "no term is a spatial lag of the response, so there is nothing to instrument; add one,"
                + " list terms under 'endogenous', or use ols");
      }
    }
    notes.addAll(endogeneity.notes(type.has(Trait.INSTRUMENTS_LAGS)));
    Model.Weighting weighting = stated;
    if (weighting.weights() != null && response.shape().dyadic()) {
      notes.add("This estimator makes no use of weights on dyads.");
      weighting = new Model.Weighting(null, null, weighting.normalization());
    }
    UnaryOperator<Sample> options = options();
    return new Model(
        name,
        type.name(),
        type.factory().apply(new EstimatorType.Settings(section, equations)),
        written.text(),
        response,
        terms,
        binder.regressors(),
        weighting,
        window(),
        section.find("seed").map(seed -> seed.whole(0, 1L << 53)).orElse(0L),
        sample -> options.apply(endogeneity.applyTo(sample)),
        section.named("tests").entrySet().stream()
            .map(test -> new WaldTest(test.getKey(), equations.read(test.getValue())))
            .toList(),
        notes,
        section.self().canonical());
  }

  private Model.Weighting weighting() {
    Quantity weights = section.find("weights").map(definitions::weights).orElse(null);
    Quantity errorWeights = section.find("error_weights").map(definitions::weights).orElse(null);
    if (weights == null && errorWeights == null) {
      if (type.has(Trait.NEEDS_WEIGHTS)) {
        throw section
            .self()
            .error(
                type.name()
                    + " needs weights; add 'weights'"
                    + (type.keys().contains("error_weights") ? ", 'error_weights' or both" : ""));
      }
      section.forbid(
          "normalize", "the model has no weights to normalise; add 'weights' or remove this key");
    }
    return new Model.Weighting(
        weights,
        errorWeights,
        section
            .find("normalize")
            .map(setting -> setting.choice(EnumSet.allOf(Normalization.class)))
            .orElse(Normalization.ROW));
  }

  private int window() {
    int window = section.find("window").map(setting -> (int) setting.whole(1, 10_000)).orElse(1);
    if (window > 1 && definitions.frequency() == Frequency.ALL) {
      section.forbid(
          "window",
          "the study has no periods to pool; add 'period' at the top, or remove this key");
    }
    return window;
  }

  private UnaryOperator<Sample> options() {
    Set<Sample.Dummy> dummies = EnumSet.noneOf(Sample.Dummy.class);
    section
        .find("dummies")
        .ifPresent(
            list ->
                list.items()
                    .forEach(item -> dummies.add(item.choice(EnumSet.allOf(Sample.Dummy.class)))));
    boolean limited = section.find("limited_predictor").map(Setting::flag).orElse(true);
    return sample -> sample.withDummies(dummies).withLimitedPredictor(limited);
  }

  private static List<String> directionNotes(TermBinder binder) {
    return binder.regressors().values().stream()
        .filter(
            quantity ->
                binder.response().shape() == Shape.UNDIRECTED && quantity.shape() == Shape.DIRECTED)
        .map(
            quantity ->
                quantity.text()
                    + " is directed and is read from the id that sorts first to the other.")
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
