package io.spillover.streams.metrics;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.spillover.streams.compute.Budget;
import io.spillover.streams.source.Mapping;
import io.spillover.streams.wire.Formats;
import io.spillover.study.Words;
import io.spillover.study.job.Job;
import io.spillover.study.result.FitReport;
import io.spillover.study.result.Result;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.TableCatalog;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleConsumer;

/** The pipeline's own meters. Labels are names from the study: never a unit or a period. */
public final class PipelineMetrics {
  /** Input may wait this long for the schema registry before the instance is no longer ready. */
  public static final Duration REGISTRY_PATIENCE = Duration.ofSeconds(15);

  private final MeterRegistry registry;
  private final AtomicLong lost = new AtomicLong();
  private final Map<String, Map<Mapping.Outcome, Counter>> mapped = new ConcurrentHashMap<>();
  private final Map<String, Counter> admitted = new HashMap<>();
  private final Map<Rejection.Code, Counter> rejected = new EnumMap<>(Rejection.Code.class);
  private final Map<Budget.Part, Counter> overruns = new EnumMap<>(Budget.Part.class);
  private final Map<Integer, Long> waitingSince = new ConcurrentHashMap<>();
  private final Counter rebalances;
  private final Map<Integer, Backlog> planners = new ConcurrentHashMap<>();

  /** One planner partition's pending results by job, and its watermarks by series. */
  public record Backlog(Map<String, Integer> pending, Map<String, Long> watermarks) {}

  public PipelineMetrics(Study study, List<Job> jobs, Formats formats, MeterRegistry registry) {
    this.registry = registry;
    rebalances =
        Counter.builder("spillover.rebalances")
            .description("Rebalances that this instance has begun, its first join included")
            .register(registry);
    for (Budget.Part part : Budget.Part.values()) {
      overruns.put(
          part,
          Counter.builder("spillover.fits.over.budget")
              .description("Computations that were stopped for passing their budget")
              .tag("budget", Words.of(part))
              .register(registry));
    }
    FunctionCounter.builder("spillover.registry.failures", formats, Formats::registryFailures)
        .description("Calls to the schema registry that met an outage")
        .register(registry);
    Gauge.builder("spillover.registry.waiting", () -> waitingSince.isEmpty() ? 0 : 1)
        .description("1 while input waits for the schema registry")
        .register(registry);
    for (String series : study.series().keySet()) {
      admitted.put(
          series,
          Counter.builder("spillover.records.in")
              .description("Records admitted")
              .tag("series", series)
              .register(registry));
      Gauge.builder("spillover.watermark.lag", () -> watermarkLag(series))
          .description("How far the watermark is behind the clock; NaN until there is one")
          .baseUnit("seconds")
          .tag("series", series)
          .register(registry);
    }
    for (Rejection.Code code : Rejection.Code.values()) {
      rejected.put(
          code,
          Counter.builder("spillover.records.rejected")
              .description("Messages sent to the rejects topic")
              .tag("reason", Words.of(code))
              .register(registry));
    }
    for (Job job : jobs) {
      if (job.kind().equals("model")) {
        Gauge.builder("spillover.fit.progress", () -> job.progress().orElse(Double.NaN))
            .description("The share done of a sampler's run on this instance; NaN if there is none")
            .tag("model", job.name())
            .register(registry);
      }
      Gauge.builder(
              "spillover.fits.pending",
              () ->
                  planners.values().stream()
                      .mapToInt(planner -> planner.pending().getOrDefault(job.id(), 0))
                      .sum())
          .description("Results that wait or are being computed on this instance")
          .tags("kind", job.kind(), "name", job.name())
          .register(registry);
    }
  }

  /** Registers the metrics of a series' own topic, and returns what sets its lag. */
  public DoubleConsumer source(Series series) {
    AtomicReference<Double> lag = new AtomicReference<>(Double.NaN);
    String topic = requireNonNull(series.topic()).name();
    Gauge.builder("spillover.source.lag", lag::get)
        .description(
            "Offsets of a series' own topic that are not yet read; NaN while it cannot be read")
        .tags("series", series.name(), "topic", topic)
        .register(registry);
    Map<Mapping.Outcome, Counter> counters = new EnumMap<>(Mapping.Outcome.class);
    for (Mapping.Outcome outcome : Mapping.Outcome.values()) {
      counters.put(
          outcome,
          Counter.builder("spillover.source.messages")
              .description(
                  "Messages of a series' own topic that were not rejected, by what became of them")
              .tags("series", series.name(), "outcome", Words.of(outcome))
              .register(registry));
    }
    mapped.put(series.name(), counters);
    return lag::set;
  }

  public void mapped(Series series, Mapping.Outcome outcome) {
    Optional.ofNullable(mapped.get(series.name()))
        .map(counters -> counters.get(outcome))
        .ifPresent(Counter::increment);
  }

  public void admitted(Series series) {
    requireNonNull(admitted.get(series.name())).increment();
  }

  public void rejected(Rejection.Code code) {
    requireNonNull(rejected.get(code)).increment();
  }

  public void computed(Job job, Result result, Duration time) {
    FitReport report = result.report();
    String outcome =
        report != null
            ? Words.of(report.fit().status())
            : result.failures().isEmpty() ? "ok" : "failed";
    Timer.builder("spillover.fit")
        .description("Time to compute a result, by how it ended")
        .tags("kind", job.kind(), "name", job.name(), "outcome", outcome)
        .register(registry)
        .record(time);
  }

  public void overran(Budget.Part part) {
    requireNonNull(overruns.get(part)).increment();
  }

  public void rebalancing() {
    rebalances.increment();
  }

  public void waitingForRegistry(int partition, boolean waiting) {
    if (waiting) {
      waitingSince.putIfAbsent(partition, System.nanoTime());
    } else {
      waitingSince.remove(partition);
    }
  }

  public boolean hasWaitedLongForRegistry() {
    long now = System.nanoTime();
    return waitingSince.values().stream()
        .anyMatch(since -> now - since > REGISTRY_PATIENCE.toNanos());
  }

  public void planner(int partition, Backlog backlog) {
    planners.put(partition, backlog);
  }

  public void plannerGone(int partition) {
    planners.remove(partition);
  }

  private double watermarkLag(String series) {
    long least =
        planners.values().stream()
            .mapToLong(
                planner -> planner.watermarks().getOrDefault(series, TableCatalog.NO_WATERMARK))
            .min()
            .orElse(TableCatalog.NO_WATERMARK);
    return least == TableCatalog.NO_WATERMARK
        ? Double.NaN
        : Math.max(0, System.currentTimeMillis() - least) / 1000.0;
  }

  /** Registers the gauge of lost input, which changes only at a start. */
  public void lostInput(long messages) {
    lost.addAndGet(messages);
    Gauge.builder("spillover.input.lost", lost::get)
        .description("At most how many input messages were deleted before they could be used")
        .baseUnit("messages")
        .register(registry);
  }
}
