package io.spillover.study.evaluation;

import io.spillover.study.expression.CanonicalForms.Form;
import io.spillover.study.expression.CanonicalForms.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * What an expression is made of, down to given parts at which the chain rule stops. Series are
 * named with their shift in time, since each period's is a variable of its own.
 */
final class FormContents {
  private record Visit(Form form, Route route) {}

  /** How a part is reached from the top. */
  private enum Route {
    OWN_ROW,
    THROUGH_LAG,
    IN_COMPARISON,
    IN_WEIGHTS
  }

  private final Set<Form> parts = new HashSet<>();
  private final SortedSet<String> differentiable = new TreeSet<>();
  private final SortedSet<String> compared = new TreeSet<>();
  private final SortedSet<String> weighting = new TreeSet<>();
  private boolean readsOwnRow;

  FormContents(Form top, Predicate<Form> closed) {
    Set<Visit> seen = new HashSet<>();
    Deque<Visit> waiting = new ArrayDeque<>(List.of(new Visit(top, Route.OWN_ROW)));
    for (Visit visit = waiting.poll(); visit != null; visit = waiting.poll()) {
      if (!seen.add(visit)) {
        continue;
      }
      if (visit.route == Route.OWN_ROW || visit.route == Route.THROUGH_LAG) {
        parts.add(visit.form);
        if (closed.test(visit.form)) {
          continue;
        }
      }
      if (visit.form.kind() == Kind.SERIES) {
        addSeries(visit.form.label(), visit.route);
      }
      List<Form> operands = visit.form.operands();
      for (int k = 0; k < operands.size(); k++) {
        waiting.add(new Visit(operands.get(k), below(visit, k)));
      }
    }
  }

  private static Route below(Visit visit, int operand) {
    if (visit.route == Route.IN_COMPARISON || visit.route == Route.IN_WEIGHTS) {
      return visit.route;
    }
    return switch (visit.form.kind()) {
      case COMPARISON -> Route.IN_COMPARISON;
      case LAG -> operand == 0 ? Route.THROUGH_LAG : Route.IN_WEIGHTS;
      default -> visit.route;
    };
  }

  private void addSeries(String series, Route route) {
    readsOwnRow |= route == Route.OWN_ROW;
    switch (route) {
      case OWN_ROW, THROUGH_LAG -> differentiable.add(series);
      case IN_COMPARISON -> compared.add(series);
      case IN_WEIGHTS -> weighting.add(series);
    }
  }

  /** The forms that the chain rule reaches, the top and closed ones included. */
  Set<Form> parts() {
    return parts;
  }

  /** The series that the chain rule reaches. */
  SortedSet<String> differentiable() {
    return differentiable;
  }

  /** Whether it reaches some series outside every spatial lag. */
  boolean readsOwnRow() {
    return readsOwnRow;
  }

  /** The series inside comparisons. */
  SortedSet<String> compared() {
    return compared;
  }

  /** The series inside the weights of lags. */
  SortedSet<String> weighting() {
    return weighting;
  }

  SortedSet<String> allSeries() {
    SortedSet<String> all = new TreeSet<>(differentiable);
    all.addAll(compared);
    all.addAll(weighting);
    return all;
  }
}
