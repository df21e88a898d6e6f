package io.spillover.study.reader;

import io.spillover.spatial.Normalization;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Term;
import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.Model;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.ExpressionError;
import io.spillover.study.expression.Formula;
import io.spillover.study.expression.Formula.Factor;
import io.spillover.study.expression.Quantity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one entry of {@code models}. */
final class ModelReader {
  static final int MAX_NAME = 100;
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_.-]*");
  private static final List<String> KEYS =
      List.of("estimator", "formula", "weights", "normalize", "window");

  private final String name;
  private final Section section;
  private final Definitions definitions;
  private final Map<Regressor, Quantity> regressors = new LinkedHashMap<>();

  ModelReader(String name, Setting setting, Definitions definitions) {
    if (!NAME.matcher(name).matches() || name.length() > MAX_NAME) {
      throw setting.error(
          Words.quote(name)
              + " cannot be a name; use up to "
              + MAX_NAME
              + " letters, digits, '_', '.' and '-'");
    }
    this.name = name;
    this.section = setting.section();
    this.definitions = definitions;
  }

  Model read() {
    if (section.find("estimator").isEmpty()) {
      section.allowOnly(KEYS);
    }
    EstimatorType type = section.get("estimator").choice(EstimatorType.ALL, EstimatorType::name);
    section.allowOnly(Stream.concat(KEYS.stream(), type.keys().stream()).toList());
    Setting written = section.get("formula");
    Formula formula = written.parsing(Formula::parse);
    Quantity response = written.parsing(text -> response(formula.response()));
    List<Term> terms = written.parsing(text -> terms(formula, response));
    Quantity weights = section.find("weights").map(definitions::weights).orElse(null);
    if (weights == null) {
      section.forbid(
          "normalize", "the model has no weights to normalise; add 'weights' or remove this key");
    }
    int window = section.find("window").map(setting -> (int) setting.whole(1, 10_000)).orElse(1);
    if (window > 1 && definitions.frequency() == Frequency.ALL) {
      section.forbid(
          "window",
          "the study has no periods to pool; add 'period' at the top, or remove this key");
    }
    return new Model(
        name,
        type.name(),
        type.factory().apply(section),
        written.text(),
        response,
        terms,
        regressors,
        response.shape().dyadic() ? null : weights,
        section
            .find("normalize")
            .map(setting -> setting.choice(EnumSet.allOf(Normalization.class)))
            .orElse(Normalization.ROW),
        window,
        0,
        notes(response, weights),
        definition(response, weights));
  }

  private Quantity response(Factor factor) {
    Quantity response = definitions.bind(factor.text(), factor.expression());
    if (response.shape() == Shape.CONSTANT) {
      throw new ExpressionError("the response is a number; name a series or a variable");
    }
    return response;
  }

  private List<Term> terms(Formula formula, Quantity response) {
    List<Term> terms = new ArrayList<>(formula.intercept() ? List.of(Term.INTERCEPT) : List.of());
    for (List<Factor> term : formula.terms()) {
      if (Formula.name(term).equals(response.text())) {
        throw new ExpressionError(
            "the response is also a term; remove it, or use lag(" + response.text() + ", 1)");
      }
      terms.add(
          new Term(
              Formula.name(term),
              term.stream().map(factor -> regressor(factor, response)).toList()));
    }
    return terms;
  }

  private Regressor regressor(Factor factor, Quantity response) {
    boolean dyadic = response.shape().dyadic();
    String quoted = Words.quote(factor.text());
    Expression expression = factor.expression();
    Regressor regressor = new Regressor(factor.text(), Role.OWN);
    if (expression instanceof Expression.Neighbours lagged) {
      if (dyadic) {
        throw new ExpressionError(
            quoted
                + " is ambiguous for dyads; define a lag with a dyadic form under 'lags' and use"
                + " its name");
      }
      if (section.find("weights").isEmpty()) {
        throw new ExpressionError(quoted + " needs the model's weights; add 'weights'");
      }
      expression = lagged.operand();
      regressor = new Regressor(factor.argumentText(), Role.NEIGHBOURS);
    } else if (expression instanceof Expression.Endpoint endpoint) {
      regressor =
          new Regressor(factor.argumentText(), endpoint.origin() ? Role.ORIGIN : Role.DESTINATION);
    }
    Quantity quantity = definitions.bind(factor.text(), expression);
    if (!dyadic && quantity.shape().dyadic()) {
      throw new ExpressionError(
          "the term "
              + quoted
              + " is about dyads, but the response is about units; remove it, or use it as the"
              + " weights of a monadic lag");
    }
    if (dyadic && quantity.shape() == Shape.UNIT) {
      throw new ExpressionError(
          "the term %s is about units, but the response is about dyads; write origin(%2$s) or destination(%2$s)"
              .formatted(quoted, factor.text()));
    }
    regressors.put(regressor, quantity);
    return regressor;
  }

  private List<String> notes(Quantity response, @Nullable Quantity weights) {
    // A series that is also a plain regressor, as population is in a rate, is not the outcome.
    Set<String> outcome = new HashSet<>(response.own());
    regressors.forEach(
        (regressor, quantity) ->
            outcome.removeAll(regressor.role() == Role.NEIGHBOURS ? Set.of() : quantity.own()));
    List<String> notes = new ArrayList<>();
    regressors.forEach(
        (regressor, quantity) -> {
          if (!Collections.disjoint(outcome, quantity.spatial())
              || (regressor.role() == Role.NEIGHBOURS
                  && !Collections.disjoint(outcome, quantity.own()))) {
            notes.add(
                quantity.text()
                    + " is a spatial lag of the response and is treated as exogenous, so the"
                    + " estimates may be biased.");
          }
          if (response.shape() == Shape.UNDIRECTED && quantity.shape() == Shape.DIRECTED) {
            notes.add(
                quantity.text()
                    + " is directed and is read from the id that sorts first to the other.");
          }
        });
    if (weights != null && response.shape().dyadic()) {
      notes.add("This estimator makes no use of weights on dyads.");
    }
    return notes;
  }

  private String definition(Quantity response, @Nullable Quantity weights) {
    Digest digest = new Digest().add(section.self().canonical()).add(response.definition());
    regressors.values().forEach(quantity -> digest.add(quantity.definition()));
    return digest.add(weights == null ? "" : weights.definition()).hex();
  }
}
