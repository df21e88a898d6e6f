package io.spillover.study.spec;

import io.spillover.study.Shape;
import io.spillover.study.expression.Expression;
import java.util.HashSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Finds what a scenario can change in a model. */
public final class ScenarioVariables {
  private final SortedMap<String, Shape> found = new TreeMap<>();
  private final Set<String> visitedLags = new HashSet<>();
  private final Study study;

  private ScenarioVariables(Study study) {
    this.study = study;
  }

  /** The series and variables that the terms and weights read in the published period. */
  public static SortedMap<String, Shape> of(Study study, ModelSpec model) {
    ScenarioVariables variables = new ScenarioVariables(study);
    model.explanatory().forEach(quantity -> variables.visit(quantity.expression()));
    variables
        .found
        .keySet()
        .retainAll(model.explanatory().flatMap(quantity -> quantity.names().stream()).toList());
    return variables.found;
  }

  private void visit(Expression expression) {
    if (expression instanceof Expression.SeriesValue value) {
      found.put(value.series(), study.series(value.series()).shape());
    } else if (expression instanceof Expression.Variable variable) {
      if (found.put(variable.name(), variable.body().shape()) == null) {
        visit(variable.body().expression());
      }
    } else if (expression instanceof Expression.LagValue value) {
      if (visitedLags.add(value.lag().name())) {
        visit(value.lag().of().expression());
        visit(value.lag().weights().expression());
      }
    } else if (expression instanceof Expression.Combine both) {
      visit(both.left());
      visit(both.right());
    } else if (expression instanceof Expression.Apply apply) {
      visit(apply.operand());
    } else if (expression instanceof Expression.Past past) {
      visit(past.operand());
    } else if (expression instanceof Expression.Endpoint endpoint) {
      visit(endpoint.operand());
    } else if (expression instanceof Expression.Neighbours neighbours) {
      visit(neighbours.operand());
    }
  }
}
