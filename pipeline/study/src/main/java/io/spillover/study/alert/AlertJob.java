package io.spillover.study.alert;

import io.spillover.study.Cell;
import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Quantity;
import io.spillover.study.job.DerivedJob;
import io.spillover.study.result.DetectedAlert;
import io.spillover.study.result.Result;
import io.spillover.study.spec.AlertRule;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/** Publishes what one rule finds in a period. */
public final class AlertJob extends DerivedJob {
  private final AlertRule rule;
  private final Detector detector;

  public AlertJob(Study study, AlertRule rule, Detector detector) {
    super(
        study,
        "alert",
        rule.name(),
        detector.dependencies(),
        Digest.of(rule.definition(), detector.settings()));
    this.rule = rule;
    this.detector = detector;
  }

  @Override
  public int periodsAhead() {
    return rule.test() instanceof AlertRule.Risk ? 1 : 0;
  }

  @Override
  public boolean toleratesMissingTables() {
    return true;
  }

  @Override
  public boolean hasEnough(Inputs inputs) {
    return detector.hasEnough(new Evaluator(study, inputs), inputs.period());
  }

  @Override
  public Quantity outcome() {
    return detector.outcome();
  }

  @Override
  public Result compute(Inputs inputs) {
    return Result.ofAlerts(
        detector.detect(new Evaluator(study, inputs), inputs, label(inputs.period())).stream()
            .map(
                detection ->
                    detected(inputs, detection, detection.critical() ? "critical" : "warning"))
            .sorted(Comparator.comparing(DetectedAlert::id))
            .toList());
  }

  /** Silence would read as all clear, so a rule that cannot be evaluated is an alert itself. */
  @Override
  public Result failure(Inputs inputs, String problem) {
    String message =
        "The rule '%s' could not be evaluated for %s: %s"
            .formatted(name(), label(inputs.period()), problem);
    var detection =
        new Detector.Detection("", new Cell("", ""), false, Double.NaN, Double.NaN, message);
    return Result.ofAlerts(List.of(detected(inputs, detection, "error")));
  }

  private DetectedAlert detected(Inputs inputs, Detector.Detection detection, String severity) {
    String period = label(inputs.period());
    Frequency frequency = study.frequency();
    Duration within = rule.pageWithin();
    long liveUntil =
        within == null || frequency == Frequency.ALL
            ? frequency.end(inputs.period() + 1)
            : frequency.end(inputs.period()) + within.toMillis();
    return new DetectedAlert(
        name() + "/" + period + "/" + detection.subject(),
        name(),
        rule.kind(),
        period,
        detection.cell(),
        severity,
        detection.observed(),
        detection.expected(),
        detection.message(),
        liveUntil);
  }
}
