package io.spillover.streams.schedule;

import io.spillover.schemas.Progress;
import io.spillover.schemas.Wire;
import io.spillover.streams.Markers;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.metrics.PipelineMetrics;
import io.spillover.streams.stage.StageContext;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableCatalog;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells the metrics and the status topic how far one planner partition has come. */
public final class ProgressReporter {
  private static final long INTERVAL_MILLIS = 1000;

  private final StageContext stage;
  private final Study study;
  private final List<Job> jobs;
  private final PipelineMetrics metrics;
  private final String fingerprint;
  private @Nullable Progress reported;
  private long reportedAt;
  private long reportedWait;

  public ProgressReporter(
      StageContext stage, Study study, List<Job> jobs, PipelineMetrics metrics) {
    this.stage = stage;
    this.study = study;
    this.jobs = jobs;
    this.metrics = metrics;
    fingerprint = Jobs.fingerprint(study);
  }

  public void report(PendingResults pending, TableCatalog catalog, Probes probes) {
    Map<String, Long> watermarks = new TreeMap<>();
    study.series().forEach((name, series) -> watermarks.put(name, catalog.watermark(series)));
    watermarks.values().removeIf(time -> time == TableCatalog.NO_WATERMARK);
    metrics.planner(
        stage.partition(),
        new PipelineMetrics.Backlog(
            jobs.stream().collect(Collectors.toMap(Job::id, job -> pending.size(job.id()))),
            watermarks));
    Map<CharSequence, Long> marks = new HashMap<>(watermarks);
    long waited = probes.settledToken(Markers.WAIT);
    if (waited > 0) {
      marks.put(Markers.WAIT, waited);
    }
    long settled = probes.settledToken(Markers.PROBE);
    Progress progress =
        new Progress(stage.partition(), (long) pending.size(), settled, fingerprint, marks);
    boolean milestone =
        reported == null
            || reported.getSettled() != settled
            || reportedWait != waited
            || reported.getPending() == 0
            || pending.size() == 0;
    if ((milestone || stage.now() - reportedAt >= INTERVAL_MILLIS) && !progress.equals(reported)) {
      stage.send(
          new Destination(Topic.STATUS, 0, "progress/" + stage.partition()), Wire.encode(progress));
      reported = progress;
      reportedWait = waited;
      reportedAt = stage.now();
    }
  }

  public void withdraw() {
    metrics.plannerGone(stage.partition());
  }
}
