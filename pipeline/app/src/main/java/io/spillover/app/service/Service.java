package io.spillover.app.service;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.spillover.app.console.Terminal;
import io.spillover.app.dashboard.Dashboard;
import io.spillover.schemas.Refit;
import io.spillover.streams.Failures;
import io.spillover.streams.RepairNeeded;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.client.AlertSubscription;
import io.spillover.streams.client.Connection;
import io.spillover.streams.topology.Pipeline;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One instance: its routes, which answer from the start, a broker if need be, and the pipeline. */
public final class Service implements AutoCloseable {
  /** How long the health routes report a failure before the process exits. */
  private static final Duration FAILURE_GRACE = Duration.ofSeconds(3);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Dashboard dashboard;
  private final DiskSpace disk;
  private final Routes routes;
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private volatile @Nullable Running parts;
  private volatile boolean failed;

  private record Running(
      Connection connection, Pipeline pipeline, WarningLog overdue, WarningLog warnings) {}

  public Service(HttpEndpoint listener, Dashboard dashboard, DiskSpace disk) {
    this.dashboard = dashboard;
    this.disk = disk;
    checkDisk();
    Stream.of(
            new JvmMemoryMetrics(),
            new JvmThreadMetrics(),
            new ProcessorMetrics(),
            new UptimeMetrics())
        .forEach(binder -> binder.bindTo(registry));
    disk.bindTo(registry);
    routes = new Routes(this, dashboard, listener);
    Gauge.builder("spillover.live", () -> isLive() ? 1 : 0)
        .description("1 while /health/live is up")
        .register(registry);
    Gauge.builder("spillover.ready", () -> isReady() ? 1 : 0)
        .description("1 while /health/ready is up")
        .register(registry);
    closers.push(registry::close);
    closers.push(routes::close);
  }

  /** Returns the broker's address. */
  public String startBroker(Path directory, int port, Terminal terminal) {
    EmbeddedBroker broker = EmbeddedBroker.start(directory, port, terminal);
    closers.push(broker::close);
    return broker.address();
  }

  /** Returns once the pipeline is ready. */
  public void startPipeline(
      Study study, PipelineSettings settings, Consumer<Refit> listener, Terminal terminal) {
    Pipeline pipeline = new Pipeline(study, settings, registry, terminal::warn);
    closers.push(pipeline::close);

    closers.push(dashboard::close);
    dashboard.start(pipeline, settings.connection(), registry, listener);
    parts =
        new Running(
            settings.connection(),
            pipeline,
            new WarningLog(terminal, "No series holds results back any longer."),
            new WarningLog(terminal, "No series or result has a warning any longer."));
    while (!hasStarted()) {
      checkLive();
      terminal.progress(() -> "Joining the group and restoring the stores");
      Failures.pause(Duration.ofMillis(20));
    }
    terminal.note(
        "Study '"
            + study.name()
            + "' is running: Kafka at "
            + settings.connection()
            + ", dashboard at "
            + routes.address());
  }

  /** Posts the live alerts from now on. The pipeline must have been started. */
  public void startWebhook(Study study, Webhook webhook, String instance, Terminal terminal) {
    AlertSubscription subscription =
        new AlertSubscription(study, connection(), instance, webhook, terminal::warn);
    closers.push(subscription::close);
    subscription.bindTo(registry);
    webhook.bindTo(registry);
  }

  /** Of the dashboard, with a slash at its end. */
  public String address() {
    return routes.address();
  }

  public Connection connection() {
    return requireNonNull(parts).connection();
  }

  /** Throws if the service cannot go on, after the health routes have had time to report it. */
  public void checkLive() {
    try {
      checkDisk();
      requireNonNull(parts).pipeline().checkLive();
      if (!dashboard.view().isLive()) {
        throw new ServiceFailure(
            "the results can no longer be followed, for the reason above; fix that and start"
                + " again");
      }
    } catch (RepairNeeded e) {
      throw e;
    } catch (RuntimeException e) {
      failed = true;
      Failures.pause(FAILURE_GRACE);
      throw e;
    }
  }

  /** Ends only by an exception: an interrupt's, or that of the service's failure. */
  public void serveUntilStopped() {
    while (true) {
      checkLive();
      requireNonNull(parts).overdue().update(dashboard.overdue(), Instant.now());
      requireNonNull(parts).warnings().update(dashboard.warnings(), Instant.now());
      Failures.pause(Duration.ofMillis(500));
    }
  }

  @Override
  public void close() {
    closers.forEach(Failures::uninterrupted);
  }

  boolean isLive() {
    Running running = parts;
    return !failed
        && (running == null || (running.pipeline().isLive() && dashboard.view().isLive()));
  }

  boolean isReady() {
    return hasStarted() && !requireNonNull(parts).pipeline().isHeldUp();
  }

  private boolean hasStarted() {
    Running running = parts;
    return running != null
        && isLive()
        && running.pipeline().isReady()
        && dashboard.view().hasFitsAndAlerts();
  }

  String metrics() {
    return registry.scrape();
  }

  private void checkDisk() {
    Optional<String> problem = disk.problem();
    if (problem.isPresent()) {
      throw new ServiceFailure(problem.get());
    }
  }
}
