package io.spillover.app.dashboard;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.spillover.schemas.Alert;
import io.spillover.schemas.Refit;
import io.spillover.streams.metrics.RefitAges;
import io.spillover.study.job.AuditJob;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Study;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * What the results say, as metrics. They are read from the output topics, so every instance gives
 * the same, and they are NaN until it has read those to their end.
 */
final class ResultGauges {
  private static final List<String> SEVERITIES = List.of("warning", "critical", "error");

  private final RefitAges ages;
  private final Map<String, ModelGauges> models = new HashMap<>();

  private record Group(String rule, String severity) {
    static Group of(Alert alert) {
      return new Group(alert.getAlert().toString(), alert.getSeverity().toString());
    }
  }

  ResultGauges(Study study, OutputView view, BooleanSupplier caughtUp, MeterRegistry registry) {
    ages = new RefitAges(study, registry);
    FunctionCounter.builder("spillover.foreign.messages", view, OutputView::foreignMessages)
        .description("Messages on the output topics that were skipped as not Spillover's")
        .register(registry);
    for (ModelSpec model : study.models().values()) {
      Supplier<Optional<Refit>> latest =
          view.cached(() -> ModelGauges.latest(view.results(), model.name()));
      models.put(
          model.name(),
          new ModelGauges(
              model,
              study.frequency(),
              () -> caughtUp.getAsBoolean() ? latest.get() : Optional.empty(),
              registry));
    }
    for (Job job : Jobs.of(study)) {
      if (!job.kind().equals("model")
          && !job.kind().equals("alert")
          && !(job instanceof AuditJob)) {
        Gauge.builder(
                "spillover.result.failed",
                () ->
                    view.status().loading()
                        ? Double.NaN
                        : view.published().latestHasProblem(job) ? 1 : 0)
            .description("1 while the latest period's result could not be computed")
            .tags("kind", job.kind(), "name", job.name())
            .register(registry);
      }
    }
    Supplier<Map<Group, Long>> active =
        view.cached(
            () ->
                view.activeAlerts()
                    .collect(Collectors.groupingBy(Group::of, Collectors.counting())));
    for (String rule : study.alerts().keySet()) {
      for (String severity : SEVERITIES) {
        Group group = new Group(rule, severity);
        Gauge.builder(
                "spillover.alerts.active",
                () -> caughtUp.getAsBoolean() ? active.get().getOrDefault(group, 0L) : Double.NaN)
            .description("The study's alerts that are raised and not cleared, over all periods")
            .tags("rule", rule, "severity", severity)
            .register(registry);
      }
    }
  }

  /** Takes each refit on the topic, old or new. */
  void note(Refit refit) {
    ages.note(refit);
    ModelGauges model = models.get(refit.getStamp().getName().toString());
    if (model != null) {
      model.note(refit);
    }
  }
}
