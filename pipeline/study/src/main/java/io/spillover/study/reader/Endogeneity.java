package io.spillover.study.reader;

import io.spillover.spatial.Regressor;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Sample;
import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.Term;
import io.spillover.study.Words;
import io.spillover.study.estimator.Equations;
import io.spillover.study.expression.Binder;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Formula;
import io.spillover.study.expression.Lag;
import io.spillover.study.expression.Operation.Binary;
import io.spillover.study.expression.Operation.Unary;
import io.spillover.study.expression.Quantity;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Finds the terms that hold a spatial lag of the response, and the instruments for them. */
final class Endogeneity {
  private final TermBinder binder;
  private final Definitions definitions;
  private final List<Term> terms;
  private final Set<String> outcome;
  private final Set<String> endogenous = new TreeSet<>();
  private final List<Term> instruments = new ArrayList<>();

  Endogeneity(TermBinder binder, Definitions definitions, List<Term> terms) {
    this.binder = binder;
    this.definitions = definitions;
    this.terms = terms;
    // A series that is also a plain regressor, as population is in a rate, is not the outcome.
    outcome = new HashSet<>(binder.response().ownSeries());
    binder
        .regressors()
        .forEach(
            (regressor, quantity) ->
                outcome.removeAll(
                    regressor.role() == Role.NEIGHBOURS ? Set.of() : quantity.ownSeries()));
  }

  /** Takes the user's own endogenous terms and instruments. */
  void read(Section section, Equations equations) {
    section
        .items("endogenous")
        .forEach(
            item -> endogenous.add(formulaTerm(equations.coefficient(item.text(), item), item)));
    section
        .items("instruments")
        .forEach(item -> instruments.add(item.parse(text -> binder.term(Formula.parseTerm(text)))));
  }

  /**
   * Marks every term that holds a lag of the response. With L the lag's operator and X the other
   * terms, LX and L²X join the instruments.
   */
  void instrumentLags(@Nullable Quantity weights) {
    List<Term> lagged = terms.stream().filter(this::lagsResponse).toList();
    Map<String, Lag> operators = new TreeMap<>();
    for (Term term : lagged) {
      // The estimator itself instruments W(response), and includes its feedback in the impacts.
      if (!isOwnLag(term)) {
        endogenous.add(term.name());
        term.factors().forEach(factor -> addOperators(factor, weights, operators));
      }
    }
    List<Term> exogenous =
        terms.stream()
            .filter(
                term ->
                    !term.factors().isEmpty()
                        && term.factors().stream().noneMatch(this::isCategorical)
                        && !lagged.contains(term)
                        && !endogenous.contains(term.name()))
            .toList();
    for (Lag operator : operators.values()) {
      for (Term term : exogenous) {
        Quantity column = product(term, weights);
        for (int power = 1; power <= 2; power++) {
          column = apply(operator, column);
          instruments.add(binder.derived(column.text(), column));
        }
      }
    }
  }

  Sample applyTo(Sample sample) {
    return sample.withEndogenous(endogenous, instruments);
  }

  boolean lacksTerms() {
    return endogenous.isEmpty() && terms.stream().noneMatch(this::isOwnLag);
  }

  /** A warning for each lag of the response that is not instrumented. */
  List<String> notes(boolean lagsInstrumented) {
    return terms.stream()
        .filter(
            term -> !lagsInstrumented && lagsResponse(term) && !endogenous.contains(term.name()))
        .map(
            term ->
                term.name()
                    + (term.factors().size() > 1 ? " holds" : " is")
                    + " a spatial lag of the response and is treated as exogenous, so the estimates"
                    + " may be biased.")
        .toList();
  }

  private String formulaTerm(String name, Setting place) {
    if (terms.stream().noneMatch(term -> term.name().equals(name) && !term.factors().isEmpty())) {
      throw place.error(Words.quote(name) + " is not a term of the formula; name one that is");
    }
    return name;
  }

  /** Its values are codes, whose lags mean nothing. */
  private boolean isCategorical(Regressor factor) {
    Expression expression = binder.quantity(factor).expression();
    return (expression instanceof Expression.Endpoint endpoint ? endpoint.operand() : expression)
            instanceof Expression.Apply apply
        && apply.operation() == Unary.FACTOR;
  }

  private boolean isOwnLag(Term term) {
    return term.factors().equals(List.of(new Regressor(binder.response().text(), Role.NEIGHBOURS)));
  }

  private boolean lagsResponse(Term term) {
    return term.factors().stream()
        .anyMatch(
            factor ->
                isModelLag(factor)
                    || !Collections.disjoint(outcome, binder.quantity(factor).neighbourSeries()));
  }

  private boolean isModelLag(Regressor factor) {
    return factor.role() == Role.NEIGHBOURS
        && !Collections.disjoint(outcome, binder.quantity(factor).ownSeries());
  }

  private void addOperators(
      Regressor factor, @Nullable Quantity weights, Map<String, Lag> operators) {
    Quantity quantity = binder.quantity(factor);
    if (isModelLag(factor) && weights != null) {
      operators.put("W", Lag.standard("W", quantity, weights, SpatialLag.Form.MONADIC));
    }
    quantity.names().stream()
        .map(name -> definitions.lags().get(name))
        .filter(Objects::nonNull)
        .filter(
            lag ->
                !Collections.disjoint(outcome, lag.of().ownSeries())
                    && lag.shape().dyadic() == binder.response().shape().dyadic())
        .forEach(lag -> operators.put(lag.name(), lag));
  }

  private Quantity product(Term term, @Nullable Quantity weights) {
    return Binder.named(
        term.name(),
        term.factors().stream()
            .map(
                factor ->
                    factor.role() == Role.NEIGHBOURS && weights != null
                        ? Binder.of(
                            Lag.standard(
                                "W(" + factor.variable() + ")",
                                binder.quantity(factor),
                                weights,
                                SpatialLag.Form.MONADIC))
                        : binder.quantity(factor))
            .reduce((a, b) -> Binder.combine(Binary.MULTIPLY, a, b))
            .orElseThrow());
  }

  /** The operator leaves out the cells where its own operand is missing, as x + 0·y does. */
  private static Quantity apply(Lag lag, Quantity column) {
    Quantity masked =
        Binder.combine(
            Binary.ADD, column, Binder.combine(Binary.MULTIPLY, Binder.constant(0), lag.of()));
    SpatialLag o = lag.operator();
    SpatialLag total =
        new SpatialLag(
            o.form(),
            o.link(),
            o.standardize(),
            o.exclusion(),
            o.pairing(),
            SpatialLag.Isolates.ZERO);
    return Binder.of(new Lag(lag.name() + "[" + column.text() + "]", masked, lag.weights(), total));
  }
}
