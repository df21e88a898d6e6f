package io.spillover.study.job;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Scenario;
import io.spillover.spatial.Slice;
import io.spillover.study.Digest;
import io.spillover.study.Ids;
import io.spillover.study.Model;
import io.spillover.study.Study;
import io.spillover.study.WhatIf;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Publishes every row's response to a change, with the model's coefficients held. */
final class ScenarioJob extends DerivedJob {
  private final WhatIf whatIf;
  private final Model model;
  private final SharedFits fits;

  ScenarioJob(Study study, WhatIf whatIf, SharedFits fits) {
    super(
        study,
        "scenario",
        whatIf.name(),
        fits.reach(),
        Digest.of(whatIf.definition(), fits.settings()));
    this.whatIf = whatIf;
    this.model = whatIf.model();
    this.fits = fits;
  }

  @Override
  Result compute(Inputs inputs) {
    if (!inputs.awaited().isEmpty()) {
      return Result.NOTHING;
    }
    int period = inputs.period();
    Evaluator observed = new Evaluator(study, inputs);
    SharedFits.Fitted fitted = fits.fit(observed, period);
    Sample sample = fitted.sample();
    Fit fit = fitted.fit();
    if (fit.coefficients().isEmpty()) {
      throw new DataProblem("Its model '" + model.name() + "' failed: " + fit.message());
    }
    Double from = whatIf.from();
    Sample baseline =
        from == null
            ? sample
            : sample.withLastSlice(altered(fitted, period, observed.with(whatIf, value -> from)));
    Slice changed =
        altered(
            fitted,
            period,
            observed.with(
                whatIf, value -> whatIf.relative() ? value + whatIf.amount() : whatIf.amount()));
    Scenario scenario;
    try {
      scenario =
          Scenario.of(model.estimator(), baseline, fit, changed, whatIf.draws(), sample.seed() + 1);
    } catch (IllegalArgumentException e) {
      throw new DataProblem("It cannot be worked out: " + e.getMessage() + ".");
    }
    double[] refused = new double[changed.rows().size()];
    Arrays.fill(refused, whatIf.draws() == 0 ? Double.NaN : scenario.refusedShare());
    return Result.of(
        Sheet.noted(
            Sheet.Kind.SCENARIOS,
            name(),
            label(period),
            List.of(
                new Sheet.Part(
                    "",
                    changed.rows(),
                    List.of(
                        scenario.estimate(),
                        scenario.p25(),
                        scenario.p50(),
                        scenario.p75(),
                        refused))),
            (absentUnits(changed.rows()) + " " + scenario.message()).strip()));
  }

  private static Slice altered(SharedFits.Fitted fitted, int period, Evaluator changed) {
    return fitted
        .builder()
        .altered(
            period,
            changed,
            (term, row) -> {
              throw new DataProblem(
                  "The change leaves "
                      + term
                      + " without a value for "
                      + fitted.rows().label(row)
                      + "; choose one at which it is defined.");
            });
  }

  private String absentUnits(Rows rows) {
    Set<String> absent = new TreeSet<>(Ids.ORDER);
    absent.addAll(whatIf.units());
    whatIf.dyads().forEach(dyad -> absent.addAll(List.of(dyad.source(), dyad.target())));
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
  Result failure(Inputs inputs, String problem) {
    return Result.of(Sheet.failed(Sheet.Kind.SCENARIOS, name(), label(inputs.period()), problem));
  }
}
