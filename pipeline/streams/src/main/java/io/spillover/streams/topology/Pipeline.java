package io.spillover.streams.topology;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import io.spillover.streams.Directories;
import io.spillover.streams.Failures;
import io.spillover.streams.RepairNeeded;
import io.spillover.streams.Topic;
import io.spillover.streams.admin.Manifest;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.admin.Provisioner;
import io.spillover.streams.admin.TopicWatch;
import io.spillover.streams.compute.BudgetEnforcer;
import io.spillover.streams.compute.FitExecutor;
import io.spillover.streams.metrics.ConsumerLag;
import io.spillover.streams.metrics.PipelineMetrics;
import io.spillover.streams.source.SourceCopier;
import io.spillover.streams.stage.InstanceContext;
import io.spillover.streams.stage.StreamsVersion;
import io.spillover.streams.wire.Formats;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.result.Result;
import io.spillover.study.spec.ScenarioSpec;
import io.spillover.study.spec.Study;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of a study's topology. */
public final class Pipeline implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);

  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

  /**
   * The next pipeline needs the same stores, and a write to a lost topic can block for a minute.
   */
  private static final Duration REPAIR_CLOSE_TIMEOUT = Duration.ofMinutes(2);

  private final Study study;
  private final List<Job> jobs;
  private final int partitions;
  private final KafkaStreams streams;
  private final FitExecutor executor = new FitExecutor(Runtime.getRuntime().availableProcessors());
  private final ScheduledExecutorService metricsRefresher =
      Executors.newSingleThreadScheduledExecutor();
  private final KafkaStreamsMetrics kafkaMetrics;
  private final boolean returns;
  private final BudgetEnforcer budgetEnforcer;
  private final ConsumerLag lags;
  private final TopicWatch watch;
  private final SourceCopier sources;
  private final Path stateDirectory;
  private final boolean hadLocalStores;
  private final PipelineMetrics metrics;
  private volatile @Nullable Throwable failure;
  private boolean needsRepair;
  private boolean distrustsLocalStores;

  /** Creates what is missing on the cluster, and starts. */
  public Pipeline(
      Study study, PipelineSettings settings, MeterRegistry registry, Consumer<String> warnings) {
    StreamsVersion.requireTested();
    Manifest manifest = Provisioner.prepare(study, settings, warnings);
    stateDirectory =
        Directories.only(settings.stateDirectory().resolve(study.name()), manifest.generation());
    hadLocalStores = Files.exists(stateDirectory);
    this.study = study;
    returns = settings.returns();
    jobs = Jobs.of(study);
    partitions = manifest.partitions();
    Properties properties = StreamsProperties.of(study, settings, stateDirectory);
    Formats formats = settings.connection().formats();
    metrics = new PipelineMetrics(study, jobs, formats, registry);
    metrics.lostInput(manifest.losses().stream().mapToLong(Manifest.InputLoss::messages).sum());
    budgetEnforcer = new BudgetEnforcer(settings.budget(), metrics::overran);
    Topology topology =
        PipelineTopology.build(
            manifest,
            new InstanceContext(
                study,
                jobs,
                executor,
                budgetEnforcer,
                formats,
                settings.mappings(),
                metrics,
                warnings));
    streams = settings.connection().create(() -> new SafeStreams(topology, properties));
    streams.setUncaughtExceptionHandler(
        exception -> {
          if (Failures.isLostTransaction(exception)
              && Failures.cause(exception, RepairNeeded.class).isEmpty()) {
            warnings.accept(
                "Kafka gave up a transaction ("
                    + Failures.rootMessage(exception)
                    + "); its input is read again");
            return StreamThreadExceptionResponse.REPLACE_THREAD;
          }
          failure = exception;
          return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
    streams.setStateListener(
        (state, before) -> {
          if (state == KafkaStreams.State.REBALANCING) {
            metrics.rebalancing();
          }
        });
    lags = new ConsumerLag(study, streams, settings.connection(), registry);
    watch = new TopicWatch(study, settings.connection(), manifest);
    sources =
        new SourceCopier(
            settings.mappings().keySet().stream()
                .map(study::series)
                .map(
                    series ->
                        new SourceCopier.Task(
                            study,
                            series,
                            settings.connection(),
                            settings.instance(),
                            returns,
                            requireNonNull(manifest.topics().get(Topic.INPUT.in(study))).id(),
                            manifest.inputPartitions(),
                            warnings,
                            metrics::lostInput,
                            metrics.source(series)))
                .toList());
    streams.start();
    // Kafka makes its metrics as tasks open, so they are looked for again and again.
    kafkaMetrics =
        new KafkaStreamsMetrics(streams, List.of(), metricsRefresher, Duration.ofSeconds(10));
    kafkaMetrics.bindTo(registry);
  }

  /** False once the pipeline has stopped for good. */
  public boolean isLive() {
    return failure == null && !streams.state().hasStartedOrFinishedShuttingDown();
  }

  /** Whether it has its tasks and their state, and is at work. */
  public boolean isReady() {
    return failure == null
        && watch.change().isEmpty()
        && streams.state() == KafkaStreams.State.RUNNING
        && lags.isReachable();
  }

  /** Whether some input has waited for the schema registry beyond a short time. */
  public boolean isHeldUp() {
    return metrics.hasWaitedLongForRegistry();
  }

  /**
   * Throws if the pipeline cannot go on.
   *
   * @throws RepairNeeded if it is to be closed, and a new one started
   */
  public void checkLive() {
    Optional<String> reason =
        isLive() ? watch.change() : watch.changeNow().or(this::repairForFailure);
    if (reason.isPresent()) {
      needsRepair = true;
      throw new RepairNeeded(reason.get(), false);
    }
    if (!isLive() && (failure != null || streams.state().hasCompletedShutdown())) {
      throw new KafkaException("the pipeline has stopped", failure);
    }
  }

  /** Stores that disagree are first restored from their changelogs, and only then made again. */
  private Optional<String> repairForFailure() {
    Throwable cause = failure;
    if (cause == null) {
      return Optional.empty();
    }
    Optional<RepairNeeded> found = Failures.cause(cause, RepairNeeded.class);
    if (found.isPresent() && found.get().storesDisagree()) {
      distrustsLocalStores = true;
      if (!hadLocalStores) {
        watch.requestRebuild(found.get().reason());
      }
    }
    return found
        .map(RepairNeeded::reason)
        .or(
            () ->
                Failures.cause(cause, InvalidOffsetException.class)
                    .map(range -> "the input no longer has the offset that was to be read next"));
  }

  /**
   * Works out a scenario on the caller's thread, from the tables as they stand. Nothing is
   * published.
   *
   * @return empty if no planner is at work on this instance
   * @throws ConcurrentModificationException if a table that it needs keeps changing
   */
  public Optional<Result> explore(ScenarioSpec scenario, int period) {
    Job job = Jobs.adHocScenario(jobs, scenario);
    return PlannerQuery.gather(streams, study, partitions, job, period).map(job::run);
  }

  @Override
  public void close() {
    if (needsRepair) {
      Failures.uninterrupted(watch::unblockWrites);
    }
    sources.close();
    watch.close();
    lags.close();
    metricsRefresher.shutdownNow();
    kafkaMetrics.close();
    Failures.uninterrupted(
        () ->
            streams.close(
                CloseOptions.timeout(needsRepair ? REPAIR_CLOSE_TIMEOUT : CLOSE_TIMEOUT)
                    .withGroupMembershipOperation(
                        returns && !needsRepair
                            ? CloseOptions.GroupMembershipOperation.REMAIN_IN_GROUP
                            : CloseOptions.GroupMembershipOperation.LEAVE_GROUP)));
    executor.close();
    budgetEnforcer.close();
    if (needsRepair && !streams.state().hasCompletedShutdown()) {
      LOG.error(
          "the pipeline did not stop in time, so the next may not open its stores; if so, start"
              + " again");
    } else if (distrustsLocalStores && Files.exists(stateDirectory)) {
      Directories.delete(stateDirectory);
    }
  }

  /** About how many messages this instance's stages have yet to read. */
  public long backlog() {
    return lags.total();
  }
}
