package io.spillover.study.reader;

import io.spillover.spatial.Conley;
import io.spillover.spatial.Grouping;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Sample.Errors;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.expression.ExpressionError;
import io.spillover.study.expression.ExpressionParser;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Reads how a model groups its rows: its {@code fixed_effects}, and the clusters or distances of
 * its {@code errors}.
 */
final class GroupingReader {
  private static final Map<String, Errors> FOR_UNITS =
      Map.of("default", Errors.DEFAULT, "robust", Errors.ROBUST, "unit", Errors.BY_UNIT);

  private static final Map<String, Errors> FOR_DYADS =
      Map.of(
          "default", Errors.DEFAULT,
          "robust", Errors.ROBUST,
          "source", Errors.BY_SOURCE,
          "target", Errors.BY_TARGET,
          "dyad", Errors.BY_DYAD,
          "member", Errors.BY_MEMBER);

  private final Section section;
  private final Definitions definitions;
  private final Shape response;
  private final List<Quantity> variables = new ArrayList<>();
  private final boolean dyadic;

  GroupingReader(Section section, Definitions definitions, Shape response) {
    this.section = section;
    this.definitions = definitions;
    this.response = response;
    dyadic = response.dyadic();
  }

  List<Grouping> fixedEffects() {
    List<Grouping> effects = groupings("fixed_effects", Grouping.DYAD);
    if (!effects.isEmpty()) {
      section.forbid(
          "dummies", "the model also has 'fixed_effects'; list these there, and remove this key");
    }
    if (response == Shape.UNDIRECTED
        && effects.stream()
            .anyMatch(
                by ->
                    by.keys().contains(Grouping.Key.SOURCE)
                        != by.keys().contains(Grouping.Key.TARGET))) {
      throw section
          .get("fixed_effects")
          .error(
              "the response is undirected, so which unit is the source depends on the ids alone;"
                  + " use dyad, or 'dummies: unit' for the effects of both members");
    }
    return effects;
  }

  /** What sets a sample's kind of standard errors. */
  UnaryOperator<Sample> errors() {
    List<Setting> items = section.items("errors");
    String only = items.size() == 1 ? items.get(0).text().toLowerCase(Locale.ROOT) : "";
    if (only.equals("conley")) {
      Conley conley = conley();
      return sample -> sample.withConley(conley);
    }
    section.forbid(List.of("within", "coordinates"), "it belongs to 'errors: conley'; add that");
    Errors kind = items.isEmpty() ? Errors.DEFAULT : (dyadic ? FOR_DYADS : FOR_UNITS).get(only);
    if (kind != null) {
      return sample -> sample.withErrors(kind);
    }
    if (items.size() > 2) {
      throw section.get("errors").error("errors can be clustered in one way or two; list fewer");
    }
    List<Grouping> clusters = groupings("errors", Grouping.of(Grouping.Key.PAIR));
    return sample -> sample.withClusters(clusters);
  }

  /** The categories and coordinates that the keys read so far have named. */
  List<Quantity> variables() {
    return List.copyOf(variables);
  }

  /** Whether Conley's errors take their coordinates from the study's places. */
  boolean locatesPlaces() {
    return section.find("within").isPresent() && section.find("coordinates").isEmpty();
  }

  private Conley conley() {
    if (dyadic) {
      throw section
          .get("errors")
          .error("Conley's errors are for units, but the response is about dyads; use member");
    }
    double kilometres = LinkSourceReader.kilometres(section.get("within"));
    if (locatesPlaces()) {
      if (!definitions.hasPlaces()) {
        throw section
            .get("errors")
            .error(
                "the study has no 'places' to locate the units; add them, or name two series as"
                    + " 'coordinates: [latitude, longitude]'");
      }
      return new Conley(ModelSpec.PLACE_LATITUDE, ModelSpec.PLACE_LONGITUDE, kilometres);
    }
    List<Setting> pair = section.items("coordinates");
    if (pair.size() != 2) {
      throw section.get("coordinates").error("give two series, as in [latitude, longitude]");
    }
    List<String> names =
        pair.stream()
            .map(item -> item.parse(text -> register(definitions.quantity(item))))
            .toList();
    return new Conley(names.get(0), names.get(1), kilometres);
  }

  private List<Grouping> groupings(String key, Grouping dyad) {
    List<Grouping> groupings = new ArrayList<>();
    for (Setting item : section.items(key)) {
      Grouping grouping =
          item.parse(
              text ->
                  Stream.of(text.split(":", -1))
                      .map(part -> part(part.strip(), dyad, key))
                      .reduce(Grouping::and)
                      .orElseThrow());
      if (groupings.contains(grouping)) {
        throw item.error(Words.quote(item.text()) + " stands twice; remove one");
      }
      groupings.add(grouping);
    }
    return List.copyOf(groupings);
  }

  private Grouping part(String text, Grouping dyad, String key) {
    Map<String, Grouping> words =
        dyadic
            ? Map.of(
                "source",
                Grouping.of(Grouping.Key.SOURCE),
                "target",
                Grouping.of(Grouping.Key.TARGET),
                "dyad",
                dyad,
                "period",
                Grouping.PERIOD)
            : Map.of("unit", Grouping.UNIT, "period", Grouping.PERIOD);
    Grouping known = words.get(text.toLowerCase(Locale.ROOT));
    if (known != null) {
      return known;
    }
    boolean errors = key.equals("errors");
    if (ExpressionParser.isName(text) && !definitions.isSeriesOrVariable(text)) {
      throw new ExpressionError(
          "%s is not allowed here; use %s%s, or the name of a category"
              .formatted(
                  Words.quote(text),
                  !errors ? "" : dyadic ? "default, robust, member, " : "default, robust, conley, ",
                  dyadic ? "source, target, dyad, period" : "unit, period"));
    }
    return Grouping.category(
        register(definitions.bindCategory(text, ExpressionParser.parse(text))));
  }

  private String register(Quantity quantity) {
    if (quantity.shape() == Shape.CONSTANT || quantity.shape().dyadic() != dyadic) {
      throw new ExpressionError(
          dyadic
              ? "the response is about dyads; name a value of dyads, or use origin() or"
                  + " destination()"
              : "the response is about units; name a value of units");
    }
    variables.add(quantity);
    return quantity.text();
  }
}
