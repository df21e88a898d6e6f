package io.spillover.study.evaluation;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Regressor;
import io.spillover.study.Shape;
import io.spillover.study.estimator.Capability;
import io.spillover.study.expression.CanonicalForms;
import io.spillover.study.expression.CanonicalForms.Form;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Operation.Binary;
import io.spillover.study.expression.Operation.Unary;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.ModelSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a model's regressors have impacts. Without W(), origin() and destination(), each
 * regressor is an expression. It is a variable unless it is a function of another such expression,
 * as x² and a lag of x are of x. Then it is folded into the variables that it is a function of.
 *
 * <p>The response is never looked into: a lag of y/x is a lag of the response, and no function of
 * x.
 */
final class ImpactVariables {
  /** How many levels of an exposure's products are taken apart. */
  private static final int MAX_PRODUCT_DEPTH = 8;

  /**
   * An expression that has impacts under a name.
   *
   * @param isPair whether it and the rows are undirected, so that a row owns both orientations
   */
  record Variable(String name, Form form, boolean isPair) {}

  /**
   * A regressor, or the log of the exposure.
   *
   * @param regressor null for the exposure
   * @param text as a message names it
   * @param foldedInto empty if it is a variable, or an exposure that depends on none
   */
  record Column(
      @Nullable Regressor regressor,
      String text,
      Expression expression,
      Form form,
      List<Variable> foldedInto) {}

  private final CanonicalForms forms = new CanonicalForms();
  private final Form response;
  private final boolean modelsFeedback;
  private final Map<Form, Variable> variables = new LinkedHashMap<>();
  private final List<Column> columns = new ArrayList<>();

  ImpactVariables(ModelSpec model) {
    response = formOf(model.response().expression());
    modelsFeedback = model.type().has(Capability.INSTRUMENTS_LAGS);
    Map<Regressor, Quantity> regressors = new LinkedHashMap<>();
    model.terms().stream()
        .flatMap(term -> term.factors().stream())
        .forEach(factor -> regressors.put(factor, requireNonNull(model.regressors().get(factor))));
    Map<Form, Variable> candidates = new LinkedHashMap<>();
    regressors.forEach(
        (regressor, quantity) -> {
          Form form = formOf(quantity.expression());
          boolean isPair =
              quantity.shape() == Shape.UNDIRECTED && model.response().shape() == Shape.UNDIRECTED;
          candidates.merge(
              form,
              new Variable(regressor.variable(), form, isPair),
              (first, second) -> second.name.length() < first.name.length() ? second : first);
        });
    candidates.forEach(
        (form, candidate) -> {
          if (partsOf(form).stream()
              .noneMatch(
                  part -> !part.equals(form) && candidates.containsKey(part) && takesFolds(part))) {
            variables.put(form, candidate);
          }
        });
    regressors.forEach(
        (regressor, quantity) -> {
          Form form = formOf(quantity.expression());
          Variable same = variables.get(form);
          boolean folded = same == null || !same.name.equals(regressor.variable());
          columns.add(
              new Column(
                  regressor,
                  quantity.text(),
                  quantity.expression(),
                  form,
                  folded ? variablesIn(form) : List.of()));
        });
    Quantity logExposure = model.logExposure();
    if (logExposure != null) {
      Expression expression = logOf(((Expression.Apply) logExposure.expression()).operand(), 0);
      Form form = formOf(expression);
      columns.add(new Column(null, "the exposure", expression, form, variablesIn(form)));
    }
  }

  /** An estimator that models the feedback through W(response) gives the response no impact. */
  private boolean takesFolds(Form form) {
    return form.kind() != CanonicalForms.Kind.CONSTANT
        && !(modelsFeedback && form.equals(response));
  }

  /** The forms within one that the chain rule reaches. */
  Set<Form> partsOf(Form form) {
    return contents(form, part -> false).parts();
  }

  private List<Variable> variablesIn(Form form) {
    Set<Form> parts = partsOf(form);
    return variables.values().stream()
        .filter(variable -> parts.contains(variable.form) && takesFolds(variable.form))
        .toList();
  }

  /** Writes log(a·b) as log a + log b where that brings out a variable, such as log a. */
  private Expression logOf(Expression exposure, int depth) {
    Expression whole = new Expression.Apply(Unary.LOG, exposure);
    if (depth > MAX_PRODUCT_DEPTH
        || variables.containsKey(formOf(whole))
        || variables.containsKey(formOf(exposure))) {
      return whole;
    }
    Expression parts = whole;
    if (exposure instanceof Expression.Variable variable) {
      parts = logOf(variable.body().expression(), depth + 1);
    } else if (exposure instanceof Expression.Apply apply && apply.operation() == Unary.IDENTITY) {
      parts = logOf(apply.operand(), depth + 1);
    } else if (exposure instanceof Expression.Endpoint endpoint) {
      parts = new Expression.Endpoint(logOf(endpoint.operand(), depth + 1), endpoint.origin());
    } else if (exposure instanceof Expression.Combine combine
        && (combine.operation() == Binary.MULTIPLY || combine.operation() == Binary.DIVIDE)) {
      parts =
          new Expression.Combine(
              combine.operation() == Binary.MULTIPLY ? Binary.ADD : Binary.SUBTRACT,
              logOf(combine.left(), depth + 1),
              logOf(combine.right(), depth + 1));
    }
    return looseSeries(parts) < looseSeries(whole) ? parts : whole;
  }

  private int looseSeries(Expression expression) {
    return outsideVariables(formOf(expression)).differentiable().size();
  }

  private Form formOf(Expression expression) {
    return forms.of(expression, 0).withoutEndpoint();
  }

  CanonicalForms forms() {
    return forms;
  }

  List<Variable> variables() {
    return List.copyOf(variables.values());
  }

  List<Column> columns() {
    return columns;
  }

  /** Every series that an expression reads, by whatever route. */
  Set<String> seriesOf(Expression expression) {
    return new FormContents(formOf(expression), part -> false).allSeries();
  }

  /** What a form is made of, without looking into the response or the closed parts. */
  FormContents contents(Form form, Predicate<Form> closed) {
    return new FormContents(form, closed.or(response::equals));
  }

  /** What a form reads other than by way of a variable. */
  FormContents outsideVariables(Form form) {
    return contents(form, variables::containsKey);
  }
}
