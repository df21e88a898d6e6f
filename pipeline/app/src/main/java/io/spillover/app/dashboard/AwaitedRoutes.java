package io.spillover.app.dashboard;

import io.javalin.config.RoutesConfig;
import io.javalin.http.HttpStatus;
import io.spillover.streams.Topic;
import io.spillover.streams.client.PublishedResults;
import io.spillover.study.Words;
import io.spillover.study.job.Job;
import io.spillover.study.plan.AwaitedInput;
import io.spillover.study.plan.AwaitedInputs;
import io.spillover.study.plan.Jobs;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells why results are provisional or waiting. It says nothing until the topics have been read.
 */
final class AwaitedRoutes {
  private final OutputView view;
  private final Supplier<AwaitedInputs> inputs;
  private final Supplier<Map<String, String>> overdue;

  /**
   * {@code required} is the watermark at which the series no longer holds the first period back.
   */
  record AwaitedRow(
      String kind,
      String name,
      String firstPeriod,
      String lastPeriod,
      String series,
      String awaits,
      @Nullable String watermark,
      @Nullable String required,
      boolean overdue,
      String message) {
    static AwaitedRow of(AwaitedInput awaited) {
      Job job = awaited.job();
      return new AwaitedRow(
          job.kind(),
          job.name(),
          job.label(awaited.first()),
          job.label(awaited.last()),
          awaited.series().name(),
          Words.of(awaited.kind()),
          AwaitedInput.time(awaited.watermark()),
          AwaitedInput.time(awaited.required()),
          awaited.overdue(),
          awaited.message());
    }
  }

  AwaitedRoutes(Study study, OutputView view) {
    this.view = view;
    List<Job> jobs = Jobs.of(study);
    inputs = view.cached(() -> view.published().awaited(study, jobs, view.watermarks()));
    overdue =
        view.cached(
            () ->
                AwaitedInput.messages(
                    inputs.get().all().stream().filter(AwaitedInput::overdue).toList()));
  }

  void addTo(RoutesConfig routes) {
    Responses.table(routes, "awaited", AwaitedRow.class, this::rows);
  }

  /** By cause, the messages about input that is overdue. Files await nothing. */
  Map<String, String> overdue() {
    return view.status().loading() || view.isComplete() ? Map.of() : overdue.get();
  }

  /** Null if the result awaits nothing. */
  @Nullable String reason(Topic topic, String name, String period) {
    return view.status().loading()
        ? null
        : inputs.get().reason(PublishedResults.jobId(topic, name, period), period);
  }

  private Stream<AwaitedRow> rows(QueryParameters query) {
    if (view.status().loading()) {
      throw new HttpError(HttpStatus.SERVICE_UNAVAILABLE, "The results are still being read.");
    }
    String period = query.request().queryParam("period");
    Boolean wanted = query.flag("overdue");
    return (period == null ? inputs.get().all() : inputs.get().in(period))
        .stream()
            .filter(awaited -> wanted == null || wanted == awaited.overdue())
            .map(AwaitedRow::of);
  }
}
