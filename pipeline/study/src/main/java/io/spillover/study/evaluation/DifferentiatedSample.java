package io.spillover.study.evaluation;

import static java.util.stream.Collectors.groupingBy;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Jacobian;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.study.evaluation.ImpactVariables.Column;
import io.spillover.study.evaluation.ImpactVariables.Variable;
import io.spillover.study.spec.ModelSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A sample whose last slice has the derivative of each folded regressor, and of the exposure.
 *
 * @param notes what its impacts hold fixed
 * @param remarks on its earlier responses
 */
record DifferentiatedSample(Sample sample, List<ImpactNote> notes, List<String> remarks) {
  static DifferentiatedSample of(Sample sample, ModelSpec model, Evaluator evaluator, int period) {
    ImpactVariables impacts = new ImpactVariables(model);
    List<ImpactNote> notes = new ArrayList<>(HeldFixed.notes(model, impacts));
    Slice.Builder last = sample.lastSlice().toBuilder();
    for (Column column : impacts.columns()) {
      Map<String, Jacobian> byVariable = new HashMap<>();
      for (Variable variable : column.foldedInto()) {
        Differentiator differentiator =
            new Differentiator(evaluator, impacts, variable, period, sample.lastSlice().rows());
        byVariable.put(variable.name(), differentiator.of(column.expression()));
        differentiator
            .undefinedAt()
            .map(
                row ->
                    "holds %s fixed where it has no derivative, as for %s"
                        .formatted(column.text(), row))
            .ifPresent(predicate -> notes.add(ImpactNote.about(variable.name(), predicate)));
      }
      Regressor regressor = column.regressor();
      if (regressor == null) {
        last.exposureDerivatives(byVariable);
      } else {
        last.derivatives(regressor, byVariable);
      }
    }
    EarlierResponses earlier = new EarlierResponses(model, impacts);
    return new DifferentiatedSample(
        sample.withLastSlice(last.build()).withEarlierResponses(earlier.forLongRun()),
        notes.stream().distinct().toList(),
        earlier.remarks(sample));
  }

  /** The sample's fit, with the notes on the impacts that it has added to its message. */
  Fit annotated(Fit fit) {
    Map<String, List<Impact>> impacts =
        fit.impacts().stream()
            .collect(groupingBy(Impact::variable, LinkedHashMap::new, Collectors.toList()));
    List<String> sentences = new ArrayList<>(fit.coefficients().isEmpty() ? List.of() : remarks);
    impacts.forEach(
        (variable, found) -> {
          notes.stream()
              .filter(note -> note.variable().equals(variable))
              .forEach(note -> sentences.add(note.sentence()));
          if (found.stream().allMatch(impact -> impact.effect() == Impact.Effect.TOTAL)) {
            sentences.add(
                ImpactNote.about(
                        variable,
                        "is given only in total, since its lags link too many rows to split it;"
                            + " a scenario for one unit gives the parts")
                    .sentence());
          }
        });
    if (sentences.isEmpty()) {
      return fit;
    }
    return new Fit(
        fit.status(),
        (fit.message() + " " + String.join(" ", sentences)).strip(),
        fit.coefficients(),
        fit.covariance(),
        fit.statistics(),
        fit.impacts(),
        fit.predictions(),
        fit.posterior());
  }
}
