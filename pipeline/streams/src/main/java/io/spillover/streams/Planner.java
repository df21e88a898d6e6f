package io.spillover.streams;

import io.spillover.study.Series;
import io.spillover.study.Study;
import io.spillover.study.job.Job;
import io.spillover.study.job.Ripples;
import io.spillover.study.table.Archive;
import io.spillover.study.table.Catalog;
import io.spillover.study.table.DataWarnings;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The last stage. Every partition holds all tables and marks the results that it owns as they are
 * touched; its {@link Dispatcher} brings them up to date.
 */
final class Planner implements Step.Inner {
  /** The letter of the watermarks' drawer. */
  static final char MARKS = 'm';

  private static final Duration TICK = Duration.ofMillis(20);
  private static final Duration TRIM = Duration.ofMinutes(1);

  private final Stage stage;
  private final Ticker ticker;
  private final Shared shared;
  private final long rebuiltAt;
  private final Study study;
  private final List<Job> jobs;
  private final TableShelf shelf;
  private final Archive archive;
  private final Ripples ripples;
  private final Marks marks;
  private final Horizon horizon;

  /** Not empty if an edit asks for data that have expired. */
  private final String shortfall;

  private final Agenda agenda;
  private final Publisher publisher;
  private final Dispatcher dispatcher;
  private final ProgressReporter progress;
  private final DataWarnings warnings = new DataWarnings();
  private long nextTrim;
  private boolean reconciled;
  private boolean tablesChanged = true;

  Planner(Stage stage, Shared shared, long rebuiltAt) {
    this.rebuiltAt = rebuiltAt;
    this.stage = stage;
    this.shared = shared;
    study = shared.study();
    jobs = shared.jobs();
    shelf = new TableShelf(letter -> stage.drawer(PipelineTopology.PLANNER, letter));
    marks = new Marks(stage.drawer(PipelineTopology.PLANNER, MARKS), stage.partitions());
    archive =
        new Archive(
            restoredCatalog(study, shelf, marks),
            shelf,
            Runtime.getRuntime().maxMemory() / 8 / stage.partitions());
    horizon = new Horizon(stage, PipelineTopology.PLANNER, shared);
    shortfall =
        archive.catalog().publishFrom(horizon.firstWhole())
            ? study.frequency().label(horizon.firstWhole())
            : "";
    agenda = new Agenda(stage.drawer(PipelineTopology.PLANNER, 'a'), study);
    publisher = new Publisher(stage);
    ripples =
        new Ripples(
            archive,
            jobs,
            (job, period, closing) ->
                touch(new ResultId(job.id(), period), closing ? Trigger.CLOSED : Trigger.QUIET));
    dispatcher = new Dispatcher(archive, jobs, agenda, publisher, shared);
    progress = new ProgressReporter(stage, study, jobs, shared.metrics());
    ticker = stage.ticker(TICK, this::tick);
    ticker.wake();
  }

  private static Catalog restoredCatalog(Study study, TableShelf shelf, Marks marks) {
    Catalog catalog = new Catalog(study);
    for (TableId id : shelf.ids()) {
      Series series = study.series().get(id.series());
      if (series != null) {
        catalog.replace(series, id.period(), null, shelf.load(series, id.period()));
      }
    }
    study.series().forEach((name, series) -> catalog.advance(series, marks.least(name)));
    return catalog;
  }

  /** What is stored of a series that the study has dropped stays, for the day that it returns. */
  @Override
  public void accept(Message message) {
    reconcile();
    if (message instanceof Message.Chunk chunk) {
      Series series = study.series().get(chunk.table().series());
      shelf.accept(
          chunk,
          (before, after) -> {
            if (series != null) {
              ripples.tableChanged(series, chunk.table().period(), before, after);
              tablesChanged = true;
            }
          });
    } else if (message instanceof Message.Mark mark
        && marks.raise(mark)
        && study.series().containsKey(mark.series())) {
      ripples.watermarkAdvanced(study.series(mark.series()), marks.least(mark.series()));
      if (horizon.advance(mark.series(), marks.least(mark.series()))) {
        study.series().values().forEach(this::expire);
      }
    }
    ticker.wake();
  }

  @Override
  public void close() {
    dispatcher.cancel();
    progress.withdraw();
  }

  /** The latest expired table stays, unread: it shows that the series has begun, and so is zero. */
  private void expire(Series series) {
    Catalog catalog = archive.catalog();
    catalog
        .datedPeriods(series)
        .headSet(horizon.firstKept(series.name()), false)
        .descendingSet()
        .stream()
        .skip(1)
        .toList()
        .forEach(
            period -> {
              catalog.replace(
                  series, period, shelf.remove(new TableId(series.name(), period)), null);
              archive.forget(series, period);
            });
  }

  private boolean tick() {
    reconcile();
    // Tables that a rebuild has half filled would withdraw results and clear alerts, for a moment.
    if (probe() >= rebuiltAt) {
      dispatcher.work(stage.now(), probe());
    }
    if (tablesChanged && stage.partition() == 0) {
      warnings.inspect(archive.catalog()).forEach(shared.warnings());
    }
    tablesChanged = false;
    if (stage.now() >= nextTrim) {
      archive.forgetUnread();
      nextTrim = stage.now() + TRIM.toMillis();
    }
    progress.report(agenda, archive.catalog(), probe());
    return agenda.size() > 0;
  }

  /**
   * Once after a start, marks every result of a job that is new, changed or gone, and those that
   * failed for want of memory. It writes, so it runs inside a transaction and not on construction.
   */
  private void reconcile() {
    if (reconciled) {
      return;
    }
    reconciled = true;
    if (!shortfall.isEmpty() && stage.partition() == 0) {
      shared
          .warnings()
          .accept(
              "results begin in "
                  + shortfall
                  + ", since earlier ones would need data that have expired; --rebuild brings those"
                  + " back from the input");
    }
    Drawer schedules = stage.drawer(PipelineTopology.PLANNER, 's');
    Map<String, String> stored = new HashMap<>();
    schedules.scanAll((key, value) -> stored.put(key.text(), value.text()));
    Trigger cause = stored.isEmpty() ? Trigger.QUIET : Trigger.STUDY_EDITED;
    Set<String> unchanged = new HashSet<>();
    for (Job job : jobs) {
      String schedule = job.schedule(study) + shortfall;
      if (schedule.equals(stored.remove(job.id()))) {
        unchanged.add(job.id());
      } else {
        job.periods(study, archive.catalog().published())
            .periods()
            .forEach(period -> touch(new ResultId(job.id(), period), cause));
        schedules.put(key -> key.text(job.id()), value -> value.text(schedule));
      }
    }
    stored.keySet().forEach(gone -> schedules.delete(key -> key.text(gone)));
    publisher.forEach(
        (id, last) -> {
          if (!unchanged.contains(id.job()) || last.isWorthRetrying()) {
            touch(id, unchanged.contains(id.job()) ? Trigger.QUIET : cause);
          }
        });
  }

  private void touch(ResultId id, Trigger cause) {
    if (id.owner(stage.partitions()) == stage.partition()) {
      agenda.touch(id, cause, stage.now(), probe());
    }
  }

  private long probe() {
    return Math.max(0, marks.least(Message.Mark.PROBE));
  }
}
