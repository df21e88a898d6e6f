package io.spillover.study.estimator;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Restriction;
import io.spillover.spatial.Term;
import io.spillover.study.Words;
import io.spillover.study.yaml.Setting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads linear equations in a model's coefficients, such as {@code police + 2 * dry = 0}. */
public final class Equations {
  /** The coefficients that are no terms: the usual ones, and any other that an estimator lists. */
  private static final List<String> PARAMETERS =
      Stream.concat(
              Stream.of(
                  "spatial_lag spatial_error sigma2 dispersion threshold rho_d rho_o rho_w (Intra)"
                      .split(" ", -1)),
              Estimators.ALL.stream()
                  .flatMap(type -> type.simulation().parameters().keySet().stream()))
          .distinct()
          .toList();

  private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?";
  private static final String DUMMY = "(?:period|unit)\\[[^\\]]+\\]";

  private static final String LEVEL = "(?:\\[[^\\]]+\\]|[\\p{L}\\p{N}_.]+)";

  private final List<String> names;
  private final Pattern item;

  public Equations(List<Term> terms) {
    names = Stream.concat(terms.stream().map(Term::name), PARAMETERS.stream()).toList();
    // A term may hold any operator, so terms are recognised by their text, the longest first.
    String known =
        names.stream()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .map(Equations::pattern)
            .collect(joining("|"));
    item =
        Pattern.compile(
            "(?<sign>[+-]?)(?:(?:(?<times>%1$s)\\*)?(?<name>%2$s|%3$s)(?:(?<scale>[*/])(?<by>%1$s))?|(?<constant>%1$s))(?=[+=-]|$)"
                .formatted(NUMBER, DUMMY, known));
  }

  /** A factor's text is followed by a level, which may stand in brackets. */
  private static String pattern(String term) {
    return Stream.of(term.split(":", -1))
        .map(factor -> Pattern.quote(factor) + (factor.contains("factor(") ? LEVEL : ""))
        .collect(joining(":"));
  }

  private static String withoutBrackets(String name) {
    return name.replaceAll("\\)\\[([^\\]]+)\\]", ")$1");
  }

  /** The coefficient that a key names. */
  public String coefficient(String text, Setting place) {
    String name = text.replaceAll("\\s", "");
    if (!names.contains(name) && !name.matches(DUMMY)) {
      throw place.error(
          "the model has no coefficient " + Words.quote(text) + "; " + Words.suggest(name, names));
    }
    return name;
  }

  /** One equation or a list; {@code a = b = 0} is two. */
  public List<Restriction> read(Setting setting) {
    List<Restriction> restrictions =
        setting.items().stream().flatMap(one -> restrictions(one).stream()).toList();
    if (restrictions.isEmpty()) {
      throw setting.error("the list is empty; give an equation such as 'a = b'");
    }
    return restrictions;
  }

  private List<Restriction> restrictions(Setting setting) {
    List<Map<String, Double>> sides = sides(setting);
    if (sides.size() < 2) {
      throw setting.error(
          Words.quote(setting.text())
              + " is not an equation; write one such as 'a = 0' or 'a + 2 * b = 1'");
    }
    List<Restriction> restrictions = new ArrayList<>();
    for (int i = 1; i < sides.size(); i++) {
      Map<String, Double> difference = new TreeMap<>(sides.get(i - 1));
      sides.get(i).forEach((name, multiplier) -> difference.merge(name, -multiplier, Double::sum));
      double constant = -Objects.requireNonNullElse(difference.remove(""), 0.0);
      try {
        restrictions.add(new Restriction(difference, constant));
      } catch (IllegalArgumentException e) {
        throw setting.error(
            Words.quote(setting.text())
                + " restricts no coefficient, or has a number that is not finite; correct it");
      }
    }
    return restrictions;
  }

  /** Each side's multipliers by name; its constant is under the empty name. */
  private List<Map<String, Double>> sides(Setting setting) {
    // The spaces of a unit's id, inside [ ], are part of it.
    String text = setting.text().replaceAll("\\s+(?![^\\[]*\\])", "");
    List<Map<String, Double>> sides = new ArrayList<>();
    Matcher next = item.matcher(text);
    for (int position = 0; position < text.length(); position = next.end()) {
      if (position == 0 || text.charAt(position) == '=') {
        sides.add(new TreeMap<>());
        position += position == 0 ? 0 : 1;
      }
      if (!next.region(position, text.length()).lookingAt()) {
        String rest =
            text.substring(position)
                .replaceFirst("^[+-]?(" + NUMBER + "\\*)?", "")
                .replaceFirst("[+=-].*", "");
        throw setting.error(
            "in %s: expected a number or a coefficient at %s; %s"
                .formatted(
                    Words.quote(setting.text()),
                    Words.quote(text.substring(position)),
                    Words.suggest(rest, names)));
      }
      double scale = number(next.group("by"));
      double value =
          (next.group("sign").equals("-") ? -1 : 1)
              * number(next.group("times"))
              * number(next.group("constant"))
              * ("/".equals(next.group("scale")) ? 1 / scale : scale);
      sides
          .get(sides.size() - 1)
          .merge(
              withoutBrackets(Objects.requireNonNullElse(next.group("name"), "")),
              value,
              Double::sum);
    }
    return sides;
  }

  private static double number(@Nullable String text) {
    return text == null ? 1 : Double.parseDouble(text);
  }
}
