package io.spillover.study.job;

import io.spillover.study.AlertRule;
import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.Study;
import io.spillover.study.expression.Quantity;
import io.spillover.study.table.Cell;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/** Publishes what one rule finds in a period. */
final class AlertJob extends DerivedJob {
  private final AlertRule rule;
  private final Detector detector;

  AlertJob(Study study, AlertRule rule, Detector detector) {
    super(
        study,
        "alert",
        rule.name(),
        detector.reach(),
        Digest.of(rule.definition(), detector.settings()));
    this.rule = rule;
    this.detector = detector;
  }

  @Override
  int periodsAhead() {
    return rule.test() instanceof AlertRule.Risk ? 1 : 0;
  }

  @Override
  boolean makesDo() {
    return true;
  }

  @Override
  Quantity outcome() {
    return detector.outcome();
  }

  @Override
  Result compute(Inputs inputs) {
    return Result.of(
        detector.detect(new Evaluator(study, inputs), inputs, label(inputs.period())).stream()
            .map(hit -> finding(inputs, hit, hit.critical() ? "critical" : "warning"))
            .sorted(Comparator.comparing(Finding::id))
            .toList());
  }

  /** Silence would read as all clear, so a rule that cannot be evaluated is an alert itself. */
  @Override
  public Result failure(Inputs inputs, String problem) {
    String message =
        "The rule '"
            + name()
            + "' could not be evaluated for "
            + label(inputs.period())
            + ": "
            + problem;
    return Result.of(
        List.of(
            finding(
                inputs,
                new Detector.Hit("", new Cell("", ""), false, Double.NaN, Double.NaN, message),
                "error")));
  }

  private Finding finding(Inputs inputs, Detector.Hit hit, String severity) {
    String period = label(inputs.period());
    Frequency frequency = study.frequency();
    Duration within = rule.pageWithin();
    long liveUntil =
        within == null || frequency == Frequency.ALL
            ? frequency.end(inputs.period() + 1)
            : frequency.end(inputs.period()) + within.toMillis();
    return new Finding(
        name() + "/" + period + "/" + hit.subject(),
        name(),
        rule.kind(),
        period,
        hit.cell(),
        severity,
        hit.observed(),
        hit.expected(),
        hit.message(),
        liveUntil);
  }
}
