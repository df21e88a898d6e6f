package io.spillover.app.dashboard;

import io.javalin.config.RoutesConfig;
import io.javalin.http.HttpStatus;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.spillover.study.Words;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.result.Subject;
import io.spillover.study.result.Warning;
import io.spillover.study.result.WarningSummary;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Serves the current warnings, period by period and summed up, as routes and as metrics. */
final class WarningRoutes {
  private final Study study;
  private final OutputView view;
  private final Supplier<WarningSummary> summary;

  record Row(
      String code,
      String name,
      String period,
      long count,
      String message,
      String subject,
      long total) {}

  /** One kind of warning about one series or result; {@code text} speaks for all its periods. */
  record Summed(String subject, String name, String code, int periods, String text) {}

  WarningRoutes(Study study, OutputView view) {
    this.study = study;
    this.view = view;
    summary =
        view.cached(
            () -> {
              WarningSummary all = new WarningSummary();
              view.warnings().forEach(all::add);
              return all;
            });
  }

  void addTo(RoutesConfig routes) {
    Responses.table(routes, "warnings", Row.class, this::rows);
  }

  void bindTo(MeterRegistry registry) {
    for (Job job : Jobs.of(study)) {
      for (Warning.Code code : Warning.Code.values()) {
        if (code.appliesTo(job.subject())) {
          Gauge.builder(
                  "spillover.warnings",
                  () -> view.hasFitsAndAlerts() ? periods(job, code) : Double.NaN)
              .description("The periods in which a series or a result has a warning")
              .tags("subject", job.subject(), "name", job.name(), "code", Words.of(code))
              .register(registry);
        }
      }
    }
  }

  List<Summed> summed() {
    return summary.get().all().stream()
        .map(
            one ->
                new Summed(
                    one.subject(), one.name(), Words.of(one.code()), one.periods(), one.text()))
        .toList();
  }

  /** By their cause, the lines for the log. */
  Map<String, String> lines() {
    return view.hasFitsAndAlerts() ? summary.get().lines() : Map.of();
  }

  private double periods(Job job, Warning.Code code) {
    return summary.get().all().stream()
        .filter(
            one ->
                one.code() == code
                    && one.subject().equals(job.subject())
                    && one.name().equals(job.name()))
        .mapToInt(WarningSummary.Repeated::periods)
        .sum();
  }

  private Stream<Row> rows(QueryParameters query) {
    if (!view.hasFitsAndAlerts()) {
      throw new HttpError(HttpStatus.SERVICE_UNAVAILABLE, "The results are still being read.");
    }
    String code =
        query.optionalChoice("code", Stream.of(Warning.Code.values()).map(Words::of).toList());
    String name =
        query.optionalChoice(
            "name",
            Stream.of(Subject.values())
                .flatMap(subject -> subject.shapes(study).keySet().stream())
                .toList());
    String period = query.request().queryParam("period");
    return view.warnings()
        .filter(
            about ->
                (name == null || name.equals(about.name()))
                    && (period == null || period.equals(about.period())))
        .flatMap(
            about ->
                about.list().stream()
                    .map(
                        one ->
                            new Row(
                                Words.of(one.code()),
                                about.name(),
                                about.period(),
                                one.count(),
                                one.message(),
                                about.subject(),
                                one.total())))
        .filter(row -> code == null || code.equals(row.code()));
  }
}
