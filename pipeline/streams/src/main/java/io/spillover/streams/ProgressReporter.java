package io.spillover.streams;

import io.spillover.schemas.Progress;
import io.spillover.schemas.Wire;
import io.spillover.study.Study;
import io.spillover.study.job.Job;
import io.spillover.study.table.Catalog;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells the metrics and the status topic how far one planner partition has come. */
final class ProgressReporter {
  private static final long INTERVAL_MILLIS = 1000;

  private final Stage stage;
  private final Study study;
  private final List<Job> jobs;
  private final PipelineMetrics metrics;
  private final String fingerprint;
  private @Nullable Progress reported;
  private long reportedAt;
  private long settled;

  ProgressReporter(Stage stage, Study study, List<Job> jobs, PipelineMetrics metrics) {
    this.stage = stage;
    this.study = study;
    this.jobs = jobs;
    this.metrics = metrics;
    fingerprint = Job.fingerprint(study);
  }

  void report(Agenda agenda, Catalog catalog, long probe) {
    Map<String, Long> watermarks = new TreeMap<>();
    study.series().forEach((name, series) -> watermarks.put(name, catalog.watermark(series)));
    watermarks.values().removeIf(time -> time == Catalog.NO_WATERMARK);
    metrics.planner(
        stage.partition(),
        new PipelineMetrics.Backlog(
            jobs.stream().collect(Collectors.toMap(Job::id, job -> agenda.size(job.id()))),
            watermarks));
    if (settled < probe) {
      settled = Math.max(settled, agenda.settled(probe));
    }
    Progress progress =
        new Progress(
            stage.partition(),
            (long) agenda.size(),
            settled,
            fingerprint,
            new HashMap<>(watermarks));
    boolean milestone =
        reported == null
            || reported.getSettled() != settled
            || reported.getPending() == 0
            || agenda.size() == 0;
    if ((milestone || stage.now() - reportedAt >= INTERVAL_MILLIS) && !progress.equals(reported)) {
      stage.send(
          new Route(Topic.STATUS, 0, "progress/" + stage.partition()), Wire.encode(progress));
      reported = progress;
      reportedAt = stage.now();
    }
  }

  void withdraw() {
    metrics.plannerGone(stage.partition());
  }
}
