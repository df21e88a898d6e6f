package io.spillover.study.evaluation;

import io.spillover.spatial.Grouping;
import io.spillover.spatial.Sample;
import io.spillover.study.estimator.Capability;
import io.spillover.study.evaluation.ImpactVariables.Column;
import io.spillover.study.evaluation.ImpactVariables.Variable;
import io.spillover.study.expression.CanonicalForms.Form;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.ModelSpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the terms that make a model with fixed effects dynamic, such as {@code lag(y, 1)}. */
final class EarlierResponses {
  /** From this many periods on, the bias is under 0.02. */
  private static final int LONG_PANEL = 100;

  private final ModelSpec model;

  /** The variables that are the response in an earlier period. */
  private final Set<String> variables = new HashSet<>();

  /** The regressors that read an earlier response. */
  private final List<String> readers = new ArrayList<>();

  /** Those that do so other than by way of these variables. */
  private final List<String> otherReaders = new ArrayList<>();

  EarlierResponses(ModelSpec model, ImpactVariables impacts) {
    this.model = model;
    if (model.fixedEffects().isEmpty()) {
      return;
    }
    // A series that is also a plain regressor, as population is in a rate, is not the outcome.
    Set<String> outcome = new HashSet<>(model.response().ownSeries());
    impacts.variables().stream().map(Variable::name).forEach(outcome::remove);
    Set<Form> earlier =
        model.regressors().values().stream()
            .flatMapToInt(quantity -> offsets(quantity, outcome))
            .distinct()
            .mapToObj(back -> impacts.forms().of(model.response().expression(), back))
            .collect(Collectors.toSet());
    Set<Form> closed = new HashSet<>();
    for (Variable variable : impacts.variables()) {
      if (earlier.contains(variable.form())) {
        variables.add(variable.name());
        closed.add(variable.form());
      }
    }
    for (Column column : impacts.columns()) {
      if (readsEarlier(impacts.contents(column.form(), part -> false), outcome)) {
        readers.add(column.text());
      }
      if (readsEarlier(impacts.contents(column.form(), closed::contains), outcome)) {
        otherReaders.add(column.text());
      }
    }
  }

  private static IntStream offsets(Quantity quantity, Set<String> series) {
    return series.stream().flatMapToInt(quantity.dependencies()::offsets).filter(back -> back > 0);
  }

  private static boolean readsEarlier(FormContents contents, Set<String> outcome) {
    return contents.allSeries().stream()
        .anyMatch(read -> outcome.stream().anyMatch(name -> read.startsWith("lag(" + name + ",")));
  }

  /**
   * The variables through which all of the response's past enters; none if it also enters
   * otherwise.
   */
  Set<String> forLongRun() {
    return otherReaders.isEmpty() ? variables : Set.of();
  }

  /** Sentences for the fit's message. */
  List<String> remarks(Sample sample) {
    List<String> remarks = new ArrayList<>();
    long periods = sample.slices().stream().filter(slice -> slice.rows().size() > 0).count();
    if (!readers.isEmpty()
        && periods < LONG_PANEL
        && model.fixedEffects().stream()
            .anyMatch(
                effect ->
                    effect.equals(Grouping.UNIT)
                        || effect.equals(Grouping.DYAD)
                        || effect.equals(Grouping.of(Grouping.Key.PAIR)))) {
      remarks.add(
          "%s holds an earlier response, so fixed effects over only %s periods bias the estimates: a coefficient γ on the last response by about −(1 + γ)/%s (Nickell 1981). Widen the window."
              .formatted(readers.get(0), periods, periods - 1));
    }
    boolean givesLongRun =
        model.type().has(Capability.NEEDS_WEIGHTS) || model.type().has(Capability.INSTRUMENTS_LAGS);
    if (givesLongRun && !otherReaders.isEmpty()) {
      remarks.add(
          "There are no long-run impacts, because %s does not enter by way of a term such as lag(%s, 1)."
              .formatted(otherReaders.get(0), model.response().text()));
    }
    return remarks;
  }
}
