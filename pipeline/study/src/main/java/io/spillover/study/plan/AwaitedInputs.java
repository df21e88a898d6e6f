package io.spillover.study.plan;

import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.job.DerivedJob;
import io.spillover.study.job.Job;
import io.spillover.study.job.TableJob;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds why results are provisional or waiting. It needs only what is published, so any instance or
 * client can ask, and it applies the planner's own rules to that.
 */
public final class AwaitedInputs {
  private static final Table UNREAD = new Table.Builder().build();

  private final Study study;
  private final List<Job> jobs;
  private final Map<String, Set<String>> computed;
  private final TableCatalog catalog;
  private final TableResolver resolver;
  private final PeriodRange published;

  /** The latest of the study's periods that any series has begun. */
  private final OptionalInt present;

  /**
   * Takes a snapshot.
   *
   * @param computed by job id, the periods that have a result other than a waiting one
   * @param now the clock, past which no data count as present
   */
  public AwaitedInputs(
      Study study,
      List<Job> jobs,
      Map<String, Set<String>> computed,
      Map<String, Long> watermarks,
      long now) {
    this.study = study;
    this.jobs = jobs;
    this.computed = computed;
    catalog = new TableCatalog(study);
    for (Job job : jobs) {
      if (job instanceof TableJob) {
        Series series = study.series(job.name());
        computed(job).stream()
            .flatMapToInt(label -> job.frequency().parse(label).stream())
            .flatMap(period -> job.periodsRead(series, period))
            .forEach(period -> catalog.replace(series, period, null, UNREAD));
      }
    }
    study
        .series()
        .forEach(
            (name, series) ->
                catalog.advance(series, watermarks.getOrDefault(name, TableCatalog.NO_WATERMARK)));
    resolver = new TableResolver(catalog, (series, period) -> UNREAD, 0);
    published = computed.isEmpty() ? PeriodRange.EMPTY : catalog.published();
    present =
        study.series().values().stream()
            .flatMapToLong(this::timesReached)
            .mapToInt(time -> study.frequency().periodOf(Math.min(now, time)))
            .max();
  }

  /**
   * The watermarks that any result awaits, and the records that each job's latest final one does.
   */
  public synchronized List<AwaitedInput> all() {
    return jobs.stream().flatMap(job -> within(job, periods(job)).stream()).toList();
  }

  /** What the results of one period await. */
  public synchronized List<AwaitedInput> in(String period) {
    return jobs.stream().flatMap(job -> in(job, period).stream()).toList();
  }

  /** What one result awaits, in words; null if nothing. */
  public synchronized @Nullable String reason(String jobId, String period) {
    String reason =
        jobs.stream()
            .filter(job -> job.id().equals(jobId))
            .flatMap(job -> in(job, period).stream())
            .map(AwaitedInput::message)
            .collect(Collectors.joining(" "));
    return reason.isEmpty() ? null : reason;
  }

  private List<AwaitedInput> in(Job job, String period) {
    return job.frequency().parse(period).stream()
        .mapToObj(one -> within(job, periods(job).intersect(PeriodRange.of(one))))
        .findFirst()
        .orElse(List.of());
  }

  private PeriodRange periods(Job job) {
    return published.isEmpty() ? PeriodRange.EMPTY : job.periods(study, published);
  }

  /** Goes back from the last period, since every result before a final one is final too. */
  private List<AwaitedInput> within(Job job, PeriodRange periods) {
    Map<Series, AwaitedInput> watermarks = new LinkedHashMap<>();
    List<AwaitedInput> records = List.of();
    for (int period = periods.last(); period >= periods.first(); period--) {
      Map<Series, Integer> behind = job.awaitedWatermarks(period, catalog);
      boolean exists = computed(job).contains(job.label(period));
      if (behind.isEmpty()) {
        records = exists ? records : missingRecords(job, period);
        break;
      }
      if (exists || !(job instanceof TableJob)) {
        for (Map.Entry<Series, Integer> read : behind.entrySet()) {
          AwaitedInput later = watermarks.get(read.getKey());
          watermarks.put(
              read.getKey(),
              awaited(
                  job,
                  period,
                  later == null ? period : later.last(),
                  read.getKey(),
                  AwaitedInput.Kind.WATERMARK,
                  read.getValue()));
        }
      }
    }
    return Stream.concat(watermarks.values().stream(), records.stream()).toList();
  }

  /** Periods before the first published one do not count: every window and lag starts out short. */
  private List<AwaitedInput> missingRecords(Job job, int period) {
    if (!(job instanceof DerivedJob derived) || derived.toleratesMissingTables()) {
      return List.of();
    }
    List<AwaitedInput> missing = new ArrayList<>();
    for (Series series : job.seriesRead()) {
      int first = series.frequency().serving(study.frequency(), published.first());
      job.periodsRead(series, period)
          .filter(read -> read >= first && resolver.resolve(series, read) == null)
          .findFirst()
          .ifPresent(
              read ->
                  missing.add(
                      awaited(job, period, period, series, AwaitedInput.Kind.RECORDS, read)));
    }
    List<AwaitedInput> certain =
        missing.stream().filter(one -> !mayFollowUnpublishedTable(one)).toList();
    return certain.isEmpty() ? missing : certain;
  }

  /** A table from before the published periods may be carried, or make later ones zero. */
  private boolean mayFollowUnpublishedTable(AwaitedInput missing) {
    Series series = missing.series();
    return (study.from() != null || study.retention() != null)
        && (series.carry() > 0 || series.absentIsZero())
        && catalog.datedPeriods(series).lower(missing.seriesPeriod()) == null;
  }

  private AwaitedInput awaited(
      Job job, int first, int last, Series series, AwaitedInput.Kind kind, int read) {
    return new AwaitedInput(
        job,
        first,
        last,
        series,
        kind,
        catalog.watermark(series),
        read,
        catalog.finalAt(series, read),
        kind == AwaitedInput.Kind.RECORDS || isOverdue(job, first));
  }

  /**
   * The present period is running, and one more is allowed for feeds that are out of step. A
   * cross-section has no running period.
   */
  private boolean isOverdue(Job job, int period) {
    if (job.frequency() == Frequency.ALL) {
      return study.frequency() == Frequency.ALL;
    }
    return present.isPresent()
        && job.frequency().end(period) + study.grace().toMillis()
            <= study.frequency().start(present.getAsInt() - 1);
  }

  /** A level has a table in every period, and a coarser series' watermark runs ahead. */
  private LongStream timesReached(Series series) {
    LongStream.Builder times = LongStream.builder();
    if (series.kind() != Series.Kind.LEVEL && !catalog.recorded(series).isEmpty()) {
      times.add(series.frequency().start(catalog.recorded(series).last()));
    }
    long watermark = catalog.watermark(series);
    if (series.frequency() == study.frequency()
        && watermark != TableCatalog.NO_WATERMARK
        && watermark != Long.MAX_VALUE) {
      times.add(watermark - 1);
    }
    return times.build();
  }

  private Set<String> computed(Job job) {
    return computed.getOrDefault(job.id(), Set.of());
  }
}
