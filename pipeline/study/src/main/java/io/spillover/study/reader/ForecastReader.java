package io.spillover.study.reader;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.CountForecaster;
import io.spillover.study.Frequency;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.estimator.Capability;
import io.spillover.study.expression.Quantity;
import io.spillover.study.series.Series;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one entry of {@code forecasts}. */
final class ForecastReader {
  private static final List<String> COUNT_KEYS =
      List.of("of", "weights", "window", "horizon", "thresholds", "covariates");
  private static final int MAX_THRESHOLDS = 100;
  private static final int MAX_COVARIATES = 20;

  /** Messages carry a threshold as an int. */
  static final int LARGEST_THRESHOLD = 1_000_000_000;

  private ForecastReader() {}

  static ForecastSpec read(
      String name,
      Setting setting,
      Map<String, ModelSpec> models,
      Map<String, Series> series,
      Definitions definitions) {
    Section section =
        setting
            .section()
            .allowOnly(Stream.concat(COUNT_KEYS.stream(), Stream.of("model")).toList());
    if (definitions.frequency() == Frequency.ALL) {
      throw setting.error("the study has no periods to forecast; add 'period' at the top");
    }
    if (section.find("model").isPresent()) {
      section.forbid(
          COUNT_KEYS,
          "a forecast from a model is for the next period, and takes all else from the"
              + " model; remove this key");
      ForecastSpec.Risk risk = risk(name, section.get("model"), models, series);
      refuseCoarse(
          setting, risk.outcome(), risk.model().quantities(), series, definitions.frequency());
      return risk;
    }
    Quantity of = definitions.quantity(section.get("of"));
    if (of.shape() == Shape.CONSTANT) {
      throw section
          .get("of")
          .error(Words.quote(of.text()) + " is a number; name a series of counts");
    }
    Quantity weights = section.find("weights").map(definitions::weights).orElse(null);
    List<Quantity> covariates = covariates(section, of, definitions);
    refuseCoarse(
        setting,
        of,
        Stream.of(Stream.of(of), Stream.ofNullable(weights), covariates.stream())
            .flatMap(quantities -> quantities),
        series,
        definitions.frequency());
    return new ForecastSpec.Counts(
        name,
        of,
        weights,
        section.integer("window", 2, 1000, 60),
        section.integer("horizon", 1, CountForecaster.MAX_HORIZON, 1),
        thresholds(section),
        covariates);
  }

  private static List<Integer> thresholds(Section section) {
    Set<Integer> thresholds = new TreeSet<>();
    for (Setting item : atMost(MAX_THRESHOLDS, section, "thresholds")) {
      if (!thresholds.add((int) item.integer(1, LARGEST_THRESHOLD))) {
        throw item.error(item.text() + " is listed twice; remove one");
      }
    }
    return List.copyOf(thresholds);
  }

  private static List<Quantity> covariates(Section section, Quantity of, Definitions definitions) {
    Map<String, Quantity> covariates = new LinkedHashMap<>();
    for (Setting item : atMost(MAX_COVARIATES, section, "covariates")) {
      Quantity covariate = definitions.quantity(item);
      String mismatch = mismatch(covariate.shape(), of.shape());
      if (mismatch != null) {
        throw item.error(Words.quote(covariate.text()) + " " + mismatch);
      }
      if (covariates.put(covariate.definition(), covariate) != null) {
        throw item.error(Words.quote(covariate.text()) + " is listed twice; remove one");
      }
    }
    return List.copyOf(covariates.values());
  }

  /** Why a covariate cannot serve an outcome, with the remedy; null if it can. */
  private static @Nullable String mismatch(Shape covariate, Shape outcome) {
    if (covariate == Shape.CONSTANT) {
      return "is a number; name a series";
    }
    if (covariate.dyadic() != outcome.dyadic()) {
      return covariate.dyadic()
          ? "is about pairs, but the counts are about units; name a series of units"
          : "is about units, but the counts are about pairs; use origin(x) or destination(x)";
    }
    return covariate == Shape.DIRECTED && outcome == Shape.UNDIRECTED
        ? "has a direction, but the counts have none; name an undirected series"
        : null;
  }

  private static List<Setting> atMost(int most, Section section, String key) {
    List<Setting> items = section.items(key);
    if (items.size() > most) {
      throw section.get(key).error("it lists " + items.size() + "; keep up to " + most);
    }
    return items;
  }

  /** Refuses look-ahead: a yearly table read for a month may hold that year's later months. */
  private static void refuseCoarse(
      Setting setting,
      Quantity outcome,
      Stream<Quantity> read,
      Map<String, Series> series,
      Frequency frequency) {
    boolean outcomeIsCoarse =
        outcome.dependencies().series().stream()
            .noneMatch(name -> requireNonNull(series.get(name)).frequency() == frequency);
    read.flatMap(quantity -> quantity.dependencies().series().stream())
        .map(name -> requireNonNull(series.get(name)))
        .filter(
            one ->
                one.frequency() != frequency && (one.kind() == Series.Kind.SUM || outcomeIsCoarse))
        .findFirst()
        .ifPresent(
            one -> {
              throw setting.error(
                  "'%s' goes by %s, so its table would give away later %ss; remove its 'period', and use sum(x, k) for a longer span"
                      .formatted(one.name(), Words.of(one.frequency()), Words.of(frequency)));
            });
  }

  private static ForecastSpec.Risk risk(
      String name, Setting setting, Map<String, ModelSpec> models, Map<String, Series> series) {
    ModelSpec model = setting.reference(models, "model");
    if (!model.type().has(Capability.BINARY)) {
      throw setting.error(
          "'"
              + model.name()
              + "' gives no probabilities; name a probit model, or forecast counts with 'of'");
    }
    for (Quantity regressor : model.regressors().values()) {
      for (String read : regressor.names()) {
        Series current = series.get(read);
        if (current != null && (current.dated() || current.columns().file() == null)) {
          throw setting.error(
              "the term %s of '%s' reads '%s' in the period forecast, which is not known yet; write lag(%3$s, 1) there"
                  .formatted(regressor.text(), model.name(), read));
        }
      }
    }
    return new ForecastSpec.Risk(name, model);
  }
}
