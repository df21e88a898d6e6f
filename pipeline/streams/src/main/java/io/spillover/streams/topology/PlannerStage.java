package io.spillover.streams.topology;

import io.spillover.streams.InternalNames;
import io.spillover.streams.Markers;
import io.spillover.streams.admin.Manifest;
import io.spillover.streams.codec.ResultId;
import io.spillover.streams.codec.StageMessage;
import io.spillover.streams.codec.TableId;
import io.spillover.streams.codec.Trigger;
import io.spillover.streams.schedule.Dispatcher;
import io.spillover.streams.schedule.PendingResults;
import io.spillover.streams.schedule.Probes;
import io.spillover.streams.schedule.ProgressReporter;
import io.spillover.streams.schedule.Publisher;
import io.spillover.streams.stage.InstanceContext;
import io.spillover.streams.stage.PeriodicTask;
import io.spillover.streams.stage.Stage;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.store.InputOffsets;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.streams.store.TableStore;
import io.spillover.streams.store.Watermarks;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Invalidation;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import io.spillover.study.warning.Shortfall;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;

/**
 * The last stage. Every partition holds all tables and notes which of the results that it owns a
 * change invalidates; its {@link Dispatcher} brings them up to date.
 */
final class PlannerStage implements Stage.Downstream {
  /** The prefix of the watermarks' keys. */
  static final char WATERMARKS_PREFIX = 'm';

  private static final Duration TICK = Duration.ofMillis(20);
  private static final Duration TRIM = Duration.ofMinutes(1);

  private final StageContext stage;
  private final PeriodicTask task;
  private final InstanceContext instance;
  private final Manifest manifest;
  private final Probes probes = new Probes();
  private final Study study;
  private final List<Job> jobs;
  private final TableStore tableStore;
  private final TableResolver resolver;
  private final Invalidation invalidation;
  private final Watermarks watermarks;
  private final InputOffsets inputOffsets;
  private final RetentionCutoff cutoff;

  private final PendingResults pending;
  private final Publisher publisher;
  private final Dispatcher dispatcher;
  private final ProgressReporter progress;

  private long retentionSent = Long.MIN_VALUE;
  private OptionalInt curtailmentTold = OptionalInt.empty();
  private long nextTrim;
  private boolean reconciled;
  private boolean uninspected = true;

  PlannerStage(StageContext stage, InstanceContext instance, Manifest manifest) {
    this.manifest = manifest;
    this.stage = stage;
    this.instance = instance;
    study = instance.study();
    jobs = instance.jobs();
    tableStore = new TableStore(prefixLetter -> stage.store(InternalNames.PLANNER, prefixLetter));
    watermarks =
        new Watermarks(stage.store(InternalNames.PLANNER, WATERMARKS_PREFIX), stage.partitions());
    resolver =
        new TableResolver(
            restoredCatalog(study, tableStore, watermarks),
            tableStore,
            Runtime.getRuntime().maxMemory() / 8 / stage.partitions());
    cutoff = new RetentionCutoff(stage, InternalNames.PLANNER, instance);
    resolver.catalog().publishFrom(cutoff.firstComputable());
    watermarks.all().entrySet().stream()
        .filter(marker -> Markers.isProbe(marker.getKey()))
        .forEach(marker -> probes.arrived(marker.getKey(), marker.getValue()));
    inputOffsets = new InputOffsets(stage.store(InternalNames.PLANNER, 'o'));
    pending = new PendingResults(stage.store(InternalNames.PLANNER, 'a'), study);
    publisher = new Publisher(stage);
    invalidation =
        new Invalidation(
            resolver,
            jobs,
            (job, period, closing) ->
                invalidate(
                    new ResultId(job.id(), period), closing ? Trigger.CLOSED : Trigger.QUIET));
    dispatcher =
        new Dispatcher(
            resolver,
            jobs,
            pending,
            publisher,
            instance,
            () -> inputOffsets.of(manifest.inputEpoch(), manifest.inputPartitions()));
    progress = new ProgressReporter(stage, study, jobs, instance.metrics());
    task = stage.periodicTask(TICK, this::tick);
    task.start();
  }

  private static TableCatalog restoredCatalog(
      Study study, TableStore tableStore, Watermarks watermarks) {
    TableCatalog catalog = new TableCatalog(study);
    for (TableId id : tableStore.ids()) {
      Series series = study.series().get(id.series());
      if (series != null) {
        catalog.replace(series, id.period(), null, tableStore.load(series, id.period()));
      }
    }
    watermarks.addTo(catalog);
    return catalog;
  }

  /** What is stored of a series that the study has dropped stays, for the day that it returns. */
  @Override
  public void accept(StageMessage message) {
    reconcile();
    if (message instanceof StageMessage.Chunk chunk) {
      Series series = study.series().get(chunk.table().series());
      tableStore.accept(
          chunk,
          (before, after) -> {
            if (series != null) {
              invalidation.tableChanged(series, chunk.table().period(), before, after);
              uninspected = true;
            }
          });
    } else if (message instanceof StageMessage.InputOffset read) {
      inputOffsets.advance(read);
    } else if (message instanceof StageMessage.Watermark watermark
        && watermarks.advance(watermark)) {
      advanced(watermark.series(), watermarks.minimum(watermark.series()));
    }
    task.start();
  }

  private void advanced(String name, long time) {
    Series series = study.series().get(Markers.series(name));
    if (series != null) {
      invalidation.watermarksAdvanced(
          series,
          watermarks.minimum(series.name()),
          watermarks.minimum(Markers.eventTime(series.name())));
    } else if (Markers.isProbe(name)) {
      probes.arrived(name, time);
    } else if (cutoff.advance(name, time)) {
      invalidation.expiredBefore(cutoff.firstComputable());
      study.series().values().forEach(this::expire);
    }
    uninspected = true;
  }

  @Override
  public void close() {
    dispatcher.cancel();
    progress.withdraw();
  }

  /**
   * The latest expired tables stay, unread: they show that the series has begun, and so is zero,
   * and how many records are usual.
   */
  private void expire(Series series) {
    TableCatalog catalog = resolver.catalog();
    catalog
        .datedPeriods(series)
        .headSet(cutoff.firstKept(series.name()), false)
        .descendingSet()
        .stream()
        .skip(Shortfall.NEIGHBOURS)
        .toList()
        .forEach(
            period -> {
              catalog.replace(
                  series, period, tableStore.remove(new TableId(series.name(), period)), null);
              resolver.evict(series, period);
            });
  }

  private boolean tick() {
    reconcile();
    // Tables that a rebuild has half filled would withdraw results and clear alerts, for a moment.
    boolean caughtUp = Math.max(0, watermarks.minimum(Markers.REBUILT)) >= manifest.rebuiltAt();
    if (caughtUp) {
      dispatcher.work(stage.now(), probes.count(), isReadingBacklog());
      probes.settle(pending);
      if (uninspected && stage.partition() == 0) {
        inspect();
      }
      uninspected = false;
    }
    if (stage.now() >= nextTrim) {
      resolver.evictUnread();
      nextTrim = stage.now() + TRIM.toMillis();
    }
    progress.report(pending, resolver.catalog(), probes);
    return pending.size() > 0;
  }

  private boolean isReadingBacklog() {
    return study.series().values().stream()
        .anyMatch(
            series ->
                series.topic() != null
                    && Markers.isBacklog(watermarks.minimum(Markers.source(series.name()))));
  }

  /** What one partition does for all, when tables or watermarks have changed. */
  private void inspect() {
    TableCatalog catalog = resolver.catalog();

    OptionalInt curtailed = catalog.curtailedAt();
    if (curtailed.isPresent() && !curtailed.equals(curtailmentTold)) {
      instance
          .warnings()
          .accept(
              "results begin in %s, since earlier ones would need data that have expired; --rebuild brings those back from the input"
                  .formatted(study.frequency().label(curtailed.getAsInt())));
    }
    curtailmentTold = curtailed;
    long confirmed = cutoff.confirmed(catalog).orElse(Long.MIN_VALUE);
    if (confirmed > Math.max(retentionSent, watermarks.minimum(Markers.RETENTION))) {
      stage.sendToInput(
          manifest.inputPartitions(), Markers.retentionSince(manifest.rebuiltAt()), confirmed);
      retentionSent = confirmed;
    }
  }

  /**
   * Once after a start, invalidates every result of a job that is new, changed or gone, and those
   * that failed for want of memory or are to be published again. It writes, so it runs inside a
   * transaction and not on construction.
   */
  private void reconcile() {
    if (reconciled) {
      return;
    }
    reconciled = true;
    boolean republish = publisher.republishOnce(manifest.republishedAt());
    String curtailed =
        resolver.catalog().curtailedAt().stream()
            .mapToObj(study.frequency()::label)
            .findAny()
            .orElse("");
    PrefixedStore schedules = stage.store(InternalNames.PLANNER, 's');
    Map<String, String> stored = new HashMap<>();
    schedules.scanAll((key, value) -> stored.put(key.string(), value.string()));
    Trigger cause = stored.isEmpty() ? Trigger.QUIET : Trigger.STUDY_EDITED;
    Set<String> unchanged = new HashSet<>();
    for (Job job : jobs) {
      String schedule = job.scheduleDigest(study) + curtailed;
      if (schedule.equals(stored.remove(job.id()))) {
        unchanged.add(job.id());
      } else {
        schedules.put(key -> key.string(job.id()), value -> value.string(schedule));
      }
      if (republish || !unchanged.contains(job.id())) {
        Trigger trigger = unchanged.contains(job.id()) ? Trigger.QUIET : cause;
        job.periods(study, resolver.catalog().published())
            .periods()
            .forEach(period -> invalidate(new ResultId(job.id(), period), trigger));
      }
    }
    stored.keySet().forEach(gone -> schedules.delete(key -> key.string(gone)));
    publisher.forEach(
        (id, last) -> {
          if (!unchanged.contains(id.job()) || last.isWorthRetrying()) {
            invalidate(id, unchanged.contains(id.job()) ? Trigger.QUIET : cause);
          }
        });
  }

  private void invalidate(ResultId id, Trigger cause) {
    if (id.owner(stage.partitions()) == stage.partition()) {
      pending.invalidate(id, cause, stage.now(), probes.count());
    }
  }
}
