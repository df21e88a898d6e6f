package io.spillover.study.reader;

import io.spillover.spatial.Grouping;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Term;
import io.spillover.spatial.WaldTest;
import io.spillover.study.Frequency;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.estimator.Capability;
import io.spillover.study.estimator.Equations;
import io.spillover.study.estimator.EstimatorType;
import io.spillover.study.estimator.Estimators;
import io.spillover.study.estimator.Islands;
import io.spillover.study.estimator.SelfDyads;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.ExpressionParser;
import io.spillover.study.expression.Formula;
import io.spillover.study.expression.Operation;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Operands;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one entry of {@code models}. */
final class ModelReader {
  private static final List<String> KEYS =
      List.of(
          "estimator",
          "formula",
          "weights",
          "normalize",
          "islands",
          "window",
          "where",
          "dummies",
          "tests",
          "seed");

  private final Section section;
  private final Definitions definitions;
  private final EstimatorType type;

  private ModelReader(Section section, Definitions definitions) {
    this.section = section;
    this.definitions = definitions;
    if (section.find("estimator").isEmpty()) {
      section.allowOnly(KEYS);
    }
    type = section.get("estimator").choice(Estimators.ALL, EstimatorType::name);
    section.all().keySet().stream()
        .filter(key -> !KEYS.contains(key) && !type.keys().contains(key))
        .forEach(this::refuseKeyOfOtherEstimators);
    section.allowOnly(Stream.concat(KEYS.stream(), type.keys().stream()).toList());
  }

  static ModelSpec read(String name, Setting setting, Definitions definitions) {
    return new ModelReader(setting.section(), definitions).read(name);
  }

  private void refuseKeyOfOtherEstimators(String key) {
    String owners = String.join(", ", Estimators.names(other -> other.keys().contains(key)));
    if (!owners.isEmpty()) {
      String remedy = key.equals("fixed_effects") ? "write 'dummies'" : "remove it";
      section.forbid(
          key, "%s does not take this key; %s, or use %s".formatted(type.name(), remedy, owners));
    }
  }

  private ModelSpec read(String name) {
    ModelSpec.Weighting stated = weighting();
    Setting written = section.get("formula");
    Formula formula = written.parse(Formula::parse);
    TermBinder binder =
        written.parse(
            text ->
                new TermBinder(
                    definitions,
                    formula.response(),
                    stated.weights() != null || stated.errorWeights() != null));
    Quantity response = binder.response();
    written.parse(text -> definitions.bindNumber(text, formula.response().expression()));
    checkShape(response, written);
    List<Term> terms = written.parse(text -> binder.terms(formula));
    Equations equations =
        new Equations(Stream.concat(terms.stream(), lagCoefficients(stated)).toList());
    Endogeneity endogeneity = new Endogeneity(binder, definitions, terms);
    if (stated.all().isEmpty()
        && binder.regressors().values().stream()
            .allMatch(term -> Operands.lags(term.expression()).isEmpty())) {
      section.forbid(
          "islands", "the model has no weights and no spatial lag; add one, or remove this key");
    }
    List<String> notes = directionNotes(binder);
    endogeneity.read(section, equations);
    if (type.has(Capability.INSTRUMENTS_LAGS)) {
      endogeneity.instrumentLags(stated.weights());
      if (endogeneity.lacksTerms()) {
        throw written.error(
            "no term is a spatial lag of the response, so there is nothing to instrument; add one,"
                + " list terms under 'endogenous', or use ols");
      }
    }
    notes.addAll(endogeneity.notes(type.has(Capability.INSTRUMENTS_LAGS)));

    GroupingReader groupings = new GroupingReader(section, definitions, response.shape());
    List<Grouping> effects = groupings.fixedEffects();
    UnaryOperator<Sample> options = options(groupings, effects);
    EstimatorType.Settings settings = new EstimatorType.Settings(section, equations);
    return new ModelSpec(
        name,
        type,
        type.factory().apply(settings),
        type.derivatives() == null ? null : type.derivatives().apply(settings),
        written.text(),
        response,
        terms,
        binder.regressors(),
        stated,
        effects,
        groupings.variables(),
        groupings.locatesPlaces(),
        new RowConditionReader(definitions, response.shape()).read(section.items("where")),
        logExposure(response),
        selfDyads(),
        section.find("self_dyads").isPresent(),
        section.flag("export_draws", false),
        section.flag("export_residuals", false),
        predictsMissing(terms),
        window(),
        poolsAll(),
        section.find("seed").map(seed -> seed.integer(0, 1L << 53)).orElse(0L),
        sample -> options.apply(endogeneity.applyTo(sample)),
        section.named("tests").entrySet().stream()
            .map(test -> new WaldTest(test.getKey(), equations.read(test.getValue())))
            .toList(),
        notes,
        section.self().canonical());
  }

  private ModelSpec.Weighting weighting() {
    List<Quantity> weights = lagWeights();
    Quantity errorWeights = section.find("error_weights").map(definitions::weights).orElse(null);
    if (weights.isEmpty() && errorWeights == null) {
      if (type.has(Capability.NEEDS_WEIGHTS)) {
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
    return new ModelSpec.Weighting(
        weights,
        errorWeights,
        section.choice("normalize", Normalization.ROW),
        section.choice("islands", Islands.KEEP));
  }

  /** Only a SARAR model, which is one that may have error weights, takes a list. */
  private List<Quantity> lagWeights() {
    List<Quantity> weights = new ArrayList<>();
    for (Setting item : section.items("weights")) {
      if (!weights.isEmpty() && !type.keys().contains("error_weights")) {
        throw item.error(
            type.name()
                + " takes one set of weights; use sarar-ml or sarar-gs2sls, or s2sls with a named"
                + " lag for each");
      }
      Quantity next = definitions.weights(item);
      if (weights.stream().anyMatch(known -> known.definition().equals(next.definition()))) {
        throw item.error(Words.quote(item.text()) + " stands twice; remove one");
      }
      weights.add(next);
    }
    return List.copyOf(weights);
  }

  /** The coefficients of several lags, which equations may name like terms. */
  private static Stream<Term> lagCoefficients(ModelSpec.Weighting weighting) {
    return weighting.lags().stream()
        .filter(lag -> weighting.lags().size() > 1)
        .map(lag -> new Term("spatial_lag:" + ModelSpec.Weighting.nameOf(lag), List.of()));
  }

  private void checkShape(Quantity response, Setting formula) {
    if (type.has(Capability.UNITS_ONLY) && response.shape().dyadic()) {
      throw formula.error(
          type.name()
              + " is for units, but the response is about dyads; use an od- estimator, or a named"
              + " lag with s2sls, poisson or negbin");
    }
    if (type.has(Capability.NOT_UNDIRECTED) && response.shape() == Shape.UNDIRECTED) {
      throw formula.error(
          type.name()
              + " tells origins from destinations, but the response is undirected; use a directed"
              + " series, or an undirected-dyad lag in another estimator");
    }
    if (!response.shape().dyadic()) {
      section.forbid(
          List.of("rho", "separable", "self_dyads"),
          "the response is about units, whose one coefficient is spatial_lag; remove"
              + " this key");
    }
  }

  private @Nullable Quantity logExposure(Quantity response) {
    Setting setting = section.find("exposure").orElse(null);
    if (setting == null) {
      return null;
    }
    Quantity log =
        setting.parse(
            text ->
                definitions.bind(
                    "log(" + text + ")",
                    new Expression.Apply(Operation.Unary.LOG, ExpressionParser.parse(text))));
    if (log.shape() != Shape.CONSTANT && log.shape().dyadic() != response.shape().dyadic()) {
      throw setting.error(
          Words.quote(setting.text())
              + (log.shape().dyadic()
                  ? " is about dyads, but the response is about units; name a value of units"
                  : " is about units, but the response is about dyads; use origin() or"
                      + " destination()"));
    }
    return log;
  }

  /** Only the models of flows give domestic ones terms of their own. */
  private SelfDyads selfDyads() {
    Set<SelfDyads> allowed =
        type.has(Capability.NOT_UNDIRECTED)
            ? EnumSet.allOf(SelfDyads.class)
            : EnumSet.of(SelfDyads.DROP, SelfDyads.KEEP);
    return section
        .find("self_dyads")
        .map(setting -> setting.choice(allowed))
        .orElse(SelfDyads.DROP);
  }

  private boolean predictsMissing(List<Term> terms) {
    boolean wanted = section.flag("predict_missing", false);
    if (wanted && !section.items("dummies").isEmpty()) {
      section.forbid("predict_missing", "it does not go with 'dummies'; write 'fixed_effects'");
    }
    if (wanted
        && terms.stream()
            .flatMap(term -> term.factors().stream())
            .anyMatch(factor -> factor.role() == Regressor.Role.NEIGHBOURS)) {
      section.forbid(
          "predict_missing",
          "W(x) exists only for the rows that are fitted; define a lag under 'lags' and use its"
              + " name");
    }
    return wanted;
  }

  private boolean poolsAll() {
    return section.find("window").filter(key -> key.text().equalsIgnoreCase("all")).isPresent();
  }

  private int window() {
    if (poolsAll() && definitions.hasRetention()) {
      section.forbid(
          "window", "the study's 'retention' deletes early periods; give a number of periods");
    }
    int window = poolsAll() ? 1 : section.integer("window", 1, 10_000, 1);
    if ((window > 1 || poolsAll()) && definitions.frequency() == Frequency.ALL) {
      section.forbid(
          "window",
          "the study has no periods to pool; add 'period' at the top, or remove this key");
    }
    return window;
  }

  private UnaryOperator<Sample> options(GroupingReader groupings, List<Grouping> effects) {
    Set<Sample.Dummy> dummies = EnumSet.noneOf(Sample.Dummy.class);
    section
        .items("dummies")
        .forEach(item -> dummies.add(item.choice(EnumSet.allOf(Sample.Dummy.class))));
    boolean limited = section.flag("limited_predictor", true);
    UnaryOperator<Sample> errors = groupings.errors();
    return sample ->
        errors.apply(
            sample.withDummies(dummies).withFixedEffects(effects).withLimitedPredictor(limited));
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
