package io.spillover.study.job;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Scenario;
import io.spillover.spatial.Slice;
import io.spillover.study.Digest;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.evaluation.DataProblem;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.evaluation.ModelFitter;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.ScenarioSpec;
import io.spillover.study.spec.Study;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Publishes every row's response to a change, with the model's coefficients held. */
public final class ScenarioJob extends DerivedJob {
  private final ScenarioSpec scenarioSpec;
  private final ModelSpec model;
  private final ModelFitter fits;

  public ScenarioJob(Study study, ScenarioSpec scenarioSpec, ModelFitter fits) {
    super(
        study,
        "scenario",
        scenarioSpec.name(),
        fits.dependencies(),
        Digest.of(scenarioSpec.definition(), fits.settings()));
    this.scenarioSpec = scenarioSpec;
    this.model = scenarioSpec.model();
    this.fits = fits;
  }

  @Override
  public Result compute(Inputs inputs) {
    if (!inputs.awaited().isEmpty()) {
      return Result.NOTHING;
    }
    int period = inputs.period();
    Evaluator observed = new Evaluator(study, inputs);
    ModelFitter.Fitted fitted = fits.fitWithCoefficients(observed, period);
    Sample sample = fitted.sample();
    Fit fit = fitted.fit();
    Double from = scenarioSpec.from();
    Sample baseline =
        from == null
            ? sample
            : sample.withLastSlice(
                altered(fitted, period, observed.with(scenarioSpec, value -> from)));
    Slice changed = altered(fitted, period, observed.with(scenarioSpec, scenarioSpec::newValue));
    Scenario scenario;
    try {
      scenario =
          Scenario.of(
              model.estimator(), baseline, fit, changed, scenarioSpec.draws(), sample.seed() + 1);
    } catch (IllegalArgumentException e) {
      if (fit.status() != Fit.Status.OK) {
        return result(
            ResultKind.SCENARIOS,
            inputs,
            "There is no result, since the fit of '%s' is %s; see its message."
                .formatted(model.name(), Words.of(fit.status())));
      }
      throw new DataProblem("It cannot be worked out: " + e.getMessage() + ".");
    }
    double[] refused = new double[changed.rows().size()];
    Arrays.fill(refused, scenarioSpec.draws() == 0 ? Double.NaN : scenario.refusedShare());
    List<double[]> columns =
        List.of(scenario.estimate(), scenario.p25(), scenario.p50(), scenario.p75(), refused);
    ResultTable.Part cells = ResultTable.Part.ofCells("", changed.rows(), columns);
    String note = (absentUnits(changed.rows()) + " " + scenario.message()).strip();
    return Result.of(
        table(ResultKind.SCENARIOS, inputs, List.of(cells), note),
        table(ResultKind.SUMMARIES, inputs, List.of(means(scenario, changed.rows())), ""));
  }

  /** The means over the rows that have the changed units in each role, as in Luo's Table 2.3. */
  private ResultTable.Part means(Scenario scenario, Rows rows) {
    Scenario.Means of = scenario.means(rows, scenarioSpec.units());
    Map<String, Double> means = new LinkedHashMap<>(Map.of("all", of.all()));
    means.put(rows.dyadic() ? "involved" : "changed", of.involved());
    if (rows.dyadic()) {
      means.put("as_origin", of.asOrigin());
      means.put("as_destination", of.asDestination());
    }
    if (!scenarioSpec.units().isEmpty()) {
      IntStream.range(0, rows.size())
          .filter(
              row ->
                  !scenarioSpec.appliesTo(
                      rows.units().get(rows.source(row)), rows.units().get(rows.target(row))))
          .mapToDouble(row -> scenario.estimate()[row])
          .average()
          .ifPresent(mean -> means.put("others", mean));
    }
    means.values().removeIf(mean -> mean.isNaN());
    return new ResultTable.Part(
        "",
        List.of(List.copyOf(means.keySet())),
        List.of(means.values().stream().mapToDouble(Double::doubleValue).toArray()));
  }

  private static Slice altered(ModelFitter.Fitted fitted, int period, Evaluator changed) {
    return fitted
        .builder()
        .altered(
            period,
            changed,
            (term, row) -> {
              throw new DataProblem(
                  "The change leaves %s without a value for %s; choose one at which it is defined."
                      .formatted(term, fitted.rows().label(row)));
            });
  }

  private String absentUnits(Rows rows) {
    Set<String> absent = new TreeSet<>(Ids.ORDER);
    absent.addAll(scenarioSpec.units());
    scenarioSpec.dyads().forEach(dyad -> absent.addAll(List.of(dyad.source(), dyad.target())));
    for (int row = 0; row < rows.size(); row++) {
      absent.remove(rows.units().get(rows.source(row)));
      absent.remove(rows.units().get(rows.target(row)));
    }
    return absent.isEmpty()
        ? ""
        : "The sample has no row for "
            + absent.stream().limit(8).collect(joining(", "))
            + (absent.size() > 8 ? " and others" : "")
            + ", so a change there acts through named lags at most; check the ids.";
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return failed(ResultKind.SCENARIOS, inputs, problem);
  }
}
