package io.spillover.study.plan;

import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.job.Job;
import io.spillover.study.job.TableJob;
import io.spillover.study.series.Series;
import io.spillover.study.table.TableCatalog;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What some of a job's results await from one series.
 *
 * @param first with {@code last}, the job's periods that await it
 * @param watermark the series' own, or {@link TableCatalog#NO_WATERMARK}
 * @param seriesPeriod the series' period that the result of {@code first} awaits
 * @param required the watermark at which that period turns final
 * @param overdue whether the rest of the data has moved on, so that this is no running period
 */
public record AwaitedInput(
    Job job,
    int first,
    int last,
    Series series,
    Kind kind,
    long watermark,
    int seriesPeriod,
    long required,
    boolean overdue) {
  private static final int JOBS_NAMED = 4;

  /** Results stay provisional for want of a watermark, and wait for want of records. */
  public enum Kind {
    WATERMARK,
    RECORDS
  }

  /** The same series and kind have the same cause and remedy. */
  public String cause() {
    return series.name() + "/" + Words.of(kind);
  }

  /** By {@link #cause}, a few sentences that name the results, the series and the remedy. */
  public static Map<String, String> messages(List<AwaitedInput> awaited) {
    return awaited.stream()
        .collect(
            Collectors.groupingBy(
                AwaitedInput::cause,
                TreeMap::new,
                Collectors.collectingAndThen(Collectors.toList(), AwaitedInput::message)));
  }

  public String message() {
    return message(List.of(this));
  }

  private static String message(List<AwaitedInput> alike) {
    AwaitedInput earliest =
        Collections.min(
            alike,
            Comparator.comparingLong(AwaitedInput::required)
                .thenComparingLong(one -> one.job.frequency().start(one.first)));
    List<String> names = alike.stream().map(AwaitedInput::results).distinct().toList();
    String results =
        names.stream().limit(JOBS_NAMED).collect(Collectors.joining(", "))
            + (names.size() > JOBS_NAMED ? " and " + (names.size() - JOBS_NAMED) + " more" : "");
    return "The series '"
        + earliest.series.name()
        + "' keeps "
        + results
        + " "
        + (earliest.kind == Kind.RECORDS ? earliest.withoutRecords() : earliest.withoutWatermark());
  }

  /** An instant in ISO 8601, or {@code complete}; null for no watermark. */
  public static @Nullable String time(long watermark) {
    if (watermark == TableCatalog.NO_WATERMARK) {
      return null;
    }
    return watermark == Long.MAX_VALUE ? "complete" : Instant.ofEpochMilli(watermark).toString();
  }

  private String results() {
    return job instanceof TableJob ? "its own table" : job.kind() + " '" + job.name() + "'";
  }

  private String withoutRecords() {
    return "waiting"
        + periods()
        + ". It has no records"
        + (series.frequency() == Frequency.ALL
            ? ". Send them."
            : " for "
                + series.frequency().label(seriesPeriod)
                + ". Send them, or raise the series' 'carry' in the study.");
  }

  private String withoutWatermark() {
    String state =
        "provisional"
            + periods()
            + ". "
            + (watermark == TableCatalog.NO_WATERMARK
                ? "It has no watermark"
                : "Its watermark is " + time(watermark));
    if (required == Long.MAX_VALUE) {
      return state
          + ", and must be marked complete. Once its records have been sent, send a watermark"
          + " without a time.";
    }
    return state
        + ", and must reach "
        + time(required)
        + (first == last ? "" : " for " + job.label(first))
        + ". Once its records before that time have been sent, send a watermark"
        + (series.idle() != null
            ? ", or let 'idle' move it"
            : series.dated()
                ? ", or set 'idle' for it in the study"
                : " (without a time, if it is complete), or set 'idle' for it in the study")
        + ".";
  }

  private String periods() {
    if (job.frequency() == Frequency.ALL) {
      return "";
    }
    return first == last
        ? " in " + job.label(first)
        : " from " + job.label(first) + " to " + job.label(last);
  }
}
