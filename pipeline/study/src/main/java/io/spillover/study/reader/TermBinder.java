package io.spillover.study.reader;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Regressor;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Term;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.ExpressionError;
import io.spillover.study.expression.Formula;
import io.spillover.study.expression.Formula.Factor;
import io.spillover.study.expression.MemberVariable;
import io.spillover.study.expression.Quantity;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Turns written terms into a model's regressors, and checks that they suit its response. */
final class TermBinder {
  private final Definitions definitions;
  private final Quantity response;
  private final boolean hasWeights;
  private final Map<Regressor, Quantity> regressors = new LinkedHashMap<>();

  TermBinder(Definitions definitions, Factor response, boolean hasWeights) {
    this.definitions = definitions;
    this.response = definitions.bind(response.text(), response.expression());
    this.hasWeights = hasWeights;
    if (this.response.shape() == Shape.CONSTANT) {
      throw new ExpressionError("the response is a number; name a series or a variable");
    }
  }

  Quantity response() {
    return response;
  }

  /** Those of every term so far. */
  Map<Regressor, Quantity> regressors() {
    return regressors;
  }

  Quantity quantity(Regressor regressor) {
    return requireNonNull(regressors.get(regressor));
  }

  List<Term> terms(Formula formula) {
    return Stream.concat(
            formula.intercept() ? Stream.of(Term.INTERCEPT) : Stream.empty(),
            formula.terms().stream().map(this::term))
        .toList();
  }

  Term term(List<Factor> factors) {
    if (Formula.name(factors).equals(response.text())) {
      throw new ExpressionError(
          "the response is also a term; remove it, or use lag(" + response.text() + ", 1)");
    }
    return new Term(Formula.name(factors), factors.stream().map(this::regressor).toList());
  }

  /** A term for a column that the user did not write. */
  Term derived(String name, Quantity quantity) {
    Regressor regressor = new Regressor(name, Role.OWN);
    regressors.put(regressor, quantity);
    return new Term(name, List.of(regressor));
  }

  private Regressor regressor(Factor factor) {
    boolean dyadic = response.shape().dyadic();
    String quoted = Words.quote(factor.text());
    Expression expression = factor.expression();
    Regressor regressor = factor.regressor();
    if (expression instanceof Expression.Neighbours lagged) {
      if (dyadic) {
        throw new ExpressionError(
            quoted
                + " is ambiguous for dyads; define a lag with a dyadic form under 'lags' and use"
                + " its name");
      }
      if (!hasWeights) {
        throw new ExpressionError(quoted + " needs the model's weights; add 'weights'");
      }
      expression = lagged.operand();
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
    if (regressor.role() == Role.OWN) {
      regressor = MemberVariable.of(quantity).orElse(regressor);
    }
    regressors.put(regressor, quantity);
    return regressor;
  }
}
