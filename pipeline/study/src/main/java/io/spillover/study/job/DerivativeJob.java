package io.spillover.study.job;

import io.spillover.spatial.Estimate;
import io.spillover.study.Digest;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.ImpactNote;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.evaluation.ModelFitter;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.spec.DerivativeSpec;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Publishes one unit's derivative on all, with quartiles from its delta-method standard error. */
public final class DerivativeJob extends DerivedJob {
  private static final double NORMAL_QUARTILE = 0.6744897501960817;

  private final DerivativeSpec derivative;
  private final ModelFitter fits;

  public DerivativeJob(Study study, DerivativeSpec derivative, ModelFitter fits) {
    super(
        study,
        "scenario",
        derivative.name(),
        fits.dependencies(),
        Digest.of("derivative", derivative.variable(), derivative.unit(), fits.settings()));
    this.derivative = derivative;
    this.fits = fits;
  }

  @Override
  public Result compute(Inputs inputs) {
    if (!inputs.awaited().isEmpty()) {
      return Result.NOTHING;
    }
    ModelFitter.Fitted fitted =
        fits.fitWithCoefficients(new Evaluator(study, inputs), inputs.period());
    List<Estimate> slopes;
    try {
      slopes =
          derivative
              .estimator()
              .impactsOf(derivative.unit(), fitted.sample(), fitted.fit())
              .stream()
              .filter(impact -> impact.variable().equals(derivative.variable()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          derivative.variable()
                              + " is a function of another variable of the model; ask for the"
                              + " derivative by that one"))
              .derivatives();
    } catch (IllegalArgumentException e) {
      // As with any scenario, a unit or an estimate that one period lacks is no failure.
      return result(ResultKind.SCENARIOS, inputs, "There is no derivative: " + e.getMessage());
    }
    List<double[]> columns =
        DoubleStream.of(0, -NORMAL_QUARTILE, 0, NORMAL_QUARTILE, Double.NaN)
            .mapToObj(
                z ->
                    slopes.stream()
                        .mapToDouble(slope -> slope.value() + z * slope.stdError())
                        .toArray())
            .toList();
    String message =
        fitted.impactNotes().stream()
            .filter(note -> note.variable().equals(derivative.variable()))
            .map(ImpactNote::sentence)
            .collect(Collectors.joining(" "));
    return result(
        ResultKind.SCENARIOS,
        inputs,
        message,
        ResultTable.Part.ofCells("", fitted.rows(), columns));
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return failed(ResultKind.SCENARIOS, inputs, problem);
  }
}
