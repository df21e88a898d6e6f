package io.spillover.streams.client;

import io.spillover.schemas.Refit;
import io.spillover.spatial.Fit;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.job.AuditJob;
import io.spillover.study.job.Job;
import io.spillover.study.plan.AwaitedInputs;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.Warnings;
import io.spillover.study.spec.Study;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Which results the output topics hold, by job and period, without their numbers. */
public final class PublishedResults {
  /** For each kind of job, the topic that has a message for every result of it. */
  private static final Set<Topic> TOPICS =
      Stream.concat(
              Stream.of(Topic.REFITS),
              Stream.of(
                      ResultKind.TABLES,
                      ResultKind.CATEGORIES,
                      ResultKind.LAGS,
                      ResultKind.SCENARIOS,
                      ResultKind.MORAN,
                      ResultKind.FORECASTS,
                      ResultKind.SCORES)
                  .map(Topic::of))
          .collect(Collectors.toSet());

  /** By job id and period, whether the result has a problem. Waiting results are left out. */
  private final Map<String, NavigableMap<String, Boolean>> problems = new HashMap<>();

  /** The id of the job that made a result. */
  public static String jobId(Topic topic, String name, String period) {
    boolean undated = period.equals(Frequency.ALL.label(0));
    if (topic == Topic.WARNINGS) {
      return name.replaceFirst(
              "^" + Warnings.SERIES + ":", (undated ? AuditJob.UNDATED : AuditJob.DATED) + ":")
          .replaceFirst(":", "/");
    }
    if (topic == Topic.REFITS || topic == Topic.IMPACTS) {
      return "model/" + name;
    }
    String kind =
        switch (topic.kind()) {
          case TABLES, CATEGORIES -> undated ? "undated" : "table";
          case SCORES, CALIBRATION -> "score";
          default -> Words.of(topic.kind().subject());
        };
    return kind + "/" + name;
  }

  /** Takes any message of an output topic; null is a tombstone. */
  public synchronized void accept(Topic topic, String key, @Nullable SpecificRecord message) {
    String[] parts = key.split("/", -1);
    if (!TOPICS.contains(topic)
        || parts.length < 2
        || (parts.length > 2 && !parts[2].equals("0"))) {
      return;
    }
    NavigableMap<String, Boolean> periods =
        problems.computeIfAbsent(jobId(topic, parts[0], parts[1]), unused -> new TreeMap<>());
    if (message == null
        || (message instanceof Refit refit
            && Words.of(Fit.Status.WAITING).contentEquals(refit.getStatus()))) {
      periods.remove(parts[1]);
    } else {
      periods.put(parts[1], ResultDecoder.hasProblem(message));
    }
  }

  /** Whether the latest result of a job, other than a model, could not be computed. */
  public synchronized boolean latestHasProblem(Job job) {
    NavigableMap<String, Boolean> periods = problems.get(job.id());
    return periods != null && !periods.isEmpty() && periods.lastEntry().getValue();
  }

  public AwaitedInputs awaited(Study study, List<Job> jobs, Map<String, Long> watermarks) {
    Map<String, Set<String>> computed = new HashMap<>();
    synchronized (this) {
      problems.forEach((job, periods) -> computed.put(job, Set.copyOf(periods.keySet())));
    }
    return new AwaitedInputs(study, jobs, computed, watermarks, System.currentTimeMillis());
  }
}
