package io.spillover.study.evaluation;

import io.spillover.spatial.Regressor.Role;
import io.spillover.study.estimator.Capability;
import io.spillover.study.evaluation.ImpactVariables.Column;
import io.spillover.study.evaluation.ImpactVariables.Variable;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.ModelSpec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds in a formula what an impact holds fixed, although it changes with the impact's variable.
 */
final class HeldFixed {
  private static final int MAX_LISTED = 5;

  /**
   * What a derivative takes to be free to move alone: a variable, or a series that folded columns
   * read other than by way of a variable.
   *
   * @param places the variable's name, or those columns
   */
  private record Input(
      List<String> places, Set<String> series, boolean isVariable, boolean readsOwnRow) {}

  private final ImpactVariables impacts;
  private final List<ImpactNote> notes = new ArrayList<>();

  private HeldFixed(ImpactVariables impacts) {
    this.impacts = impacts;
  }

  static List<ImpactNote> notes(ModelSpec model, ImpactVariables impacts) {
    HeldFixed held = new HeldFixed(impacts);
    List<Quantity> weights = weightsOfMean(model);
    impacts.variables().forEach(variable -> held.noteComparisonsAndWeights(variable, weights));
    held.noteTies();
    impacts.columns().forEach(held::noteOtherSeries);
    return held.notes;
  }

  /** The model's weights, unless they serve only its errors or the tests of its residuals. */
  private static List<Quantity> weightsOfMean(ModelSpec model) {
    ModelSpec.Weighting stated = model.weighting();
    if (model.terms().stream()
        .flatMap(term -> term.factors().stream())
        .anyMatch(factor -> factor.role() == Role.NEIGHBOURS)) {
      return stated.lags().isEmpty() ? stated.all() : stated.lags();
    }
    return model.type().has(Capability.NEEDS_WEIGHTS) ? stated.lags() : List.of();
  }

  private void noteComparisonsAndWeights(Variable variable, List<Quantity> modelWeights) {
    FormContents own = impacts.contents(variable.form(), part -> false);
    Set<String> series = new TreeSet<>(own.differentiable());
    series.addAll(own.compared());
    Set<String> comparing = new LinkedHashSet<>();
    Set<String> weighted = new LinkedHashSet<>();
    if (modelWeights.stream()
        .anyMatch(
            weights -> !Collections.disjoint(series, impacts.seriesOf(weights.expression())))) {
      weighted.add("the model");
    }
    for (Column column : impacts.columns()) {
      FormContents contents = impacts.contents(column.form(), variable.form()::equals);
      if (!Collections.disjoint(own.differentiable(), contents.compared())) {
        comparing.add(column.text());
      }
      if (!Collections.disjoint(series, contents.weighting())) {
        weighted.add(column.text());
      }
    }
    if (!comparing.isEmpty()) {
      note(
          variable.name(),
          "holds fixed the comparison in %s, since a step has no derivative; a scenario includes it"
              .formatted(list(comparing)));
    }
    if (!weighted.isEmpty()) {
      note(
          variable.name(),
          "holds fixed the weights of %s, which change with it; a scenario includes them"
              .formatted(list(weighted)));
    }
  }

  /**
   * Inputs can move one at a time only if each can be matched with a series of its own. log(pop)
   * and log(gdp/pop) can, but log(x) and sqrt(x) cannot. Different lags of one series can too,
   * since they read other rows.
   */
  private void noteTies() {
    Map<String, Input> matched = new HashMap<>();
    Set<Input> tied = new HashSet<>();
    List<Input> inputs = inputs();
    for (Input input : inputs) {
      Set<Input> visited = new HashSet<>();
      if (!match(input, matched, visited)) {
        tied.addAll(visited);
      }
    }
    List<Input> ordered = inputs.stream().filter(tied::contains).toList();
    for (Input input : ordered.stream().filter(Input::isVariable).toList()) {
      Set<String> shared = new TreeSet<>();
      Set<String> places = new LinkedHashSet<>();
      for (Input other : ordered) {
        List<String> common = other.series.stream().filter(input.series::contains).toList();
        if (!other.equals(input) && !common.isEmpty() && (input.readsOwnRow || other.readsOwnRow)) {
          shared.addAll(common);
          places.addAll(other.places);
        }
      }
      if (!places.isEmpty()) {
        note(
            input.places.get(0),
            "holds %s fixed in %s; a scenario includes every use of a series"
                .formatted(list(shared), list(places)));
      }
    }
  }

  private List<Input> inputs() {
    List<Input> inputs = new ArrayList<>();
    for (Variable variable : impacts.variables()) {
      FormContents own = impacts.contents(variable.form(), part -> false);
      if (!own.differentiable().isEmpty()) {
        inputs.add(
            new Input(List.of(variable.name()), own.differentiable(), true, own.readsOwnRow()));
      }
    }
    Map<String, List<String>> readers = new LinkedHashMap<>();
    for (Column column : impacts.columns()) {
      for (String series : impacts.outsideVariables(column.form()).differentiable()) {
        readers.computeIfAbsent(series, unused -> new ArrayList<>()).add(column.text());
      }
    }
    readers.forEach((series, places) -> inputs.add(new Input(places, Set.of(series), false, true)));
    return inputs;
  }

  /** Looks for an augmenting path. If there is none, the visited inputs have too few series. */
  private static boolean match(Input input, Map<String, Input> matched, Set<Input> visited) {
    if (!visited.add(input)) {
      return false;
    }
    for (String series : input.series) {
      Input holder = matched.get(series);
      if (holder == null || match(holder, matched, visited)) {
        matched.put(series, input);
        return true;
      }
    }
    return false;
  }

  /** A term such as I(x*z) beside x leaves z without an impact, which is easy to overlook. */
  private void noteOtherSeries(Column column) {
    Set<String> others = impacts.outsideVariables(column.form()).differentiable();
    if (column.regressor() != null && !others.isEmpty()) {
      for (Variable variable : column.foldedInto()) {
        note(
            variable.name(),
            "runs through %s too, with %s held fixed".formatted(column.text(), list(others)));
      }
    }
  }

  private void note(String variable, String predicate) {
    notes.add(ImpactNote.about(variable, predicate));
  }

  private static String list(Collection<String> names) {
    List<String> shown = new ArrayList<>(names.stream().limit(MAX_LISTED).toList());
    if (names.size() > MAX_LISTED) {
      shown.add(names.size() - MAX_LISTED + " more");
    }
    String last = shown.remove(shown.size() - 1);
    return shown.isEmpty() ? last : String.join(", ", shown) + " and " + last;
  }
}
