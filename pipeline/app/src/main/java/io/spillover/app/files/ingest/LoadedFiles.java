package io.spillover.app.files.ingest;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.Spool;
import io.spillover.app.files.series.BadRow;
import io.spillover.app.files.series.SeriesFile;
import io.spillover.app.files.series.SeriesSource;
import io.spillover.streams.Failures;
import io.spillover.streams.client.InputSender;
import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** Files that have been read and checked in full, ready to go to the input topic. */
public final class LoadedFiles implements AutoCloseable {
  private final Study study;
  private final List<SeriesFile> files = new ArrayList<>();
  private final Spool<Integer> rejects = new Spool<>();
  private final long sentAt = System.currentTimeMillis();

  private LoadedFiles(Study study) {
    this.study = study;
  }

  public static LoadedFiles load(Study study, List<SeriesSource> sources, Terminal terminal) {
    LoadedFiles loaded = new LoadedFiles(study);
    try {
      for (SeriesSource source : sources) {
        loaded.files.add(
            SeriesFile.read(study, source, row -> loaded.rejects.append(0, row::write), terminal));
      }
      return loaded;
    } catch (RuntimeException e) {
      loaded.close();
      throw e;
    }
  }

  public int fileCount() {
    return files.stream().mapToInt(SeriesFile::files).sum();
  }

  /** Sends every record, then the rejects and the final watermarks. */
  public void sendAll(InputSender sender, Terminal terminal) {
    files.forEach(file -> send(file, sentAt, sender::send, terminal));
    finish(sender, row -> true);
  }

  /**
   * Sends the history before the study's first period at once, then a period at a time.
   *
   * @param check called between periods; it may throw to stop the replay
   */
  public void play(InputSender sender, Duration pace, Runnable check) {
    Map<SeriesFile, Deque<Integer>> unsent = new LinkedHashMap<>();
    files.forEach(file -> unsent.put(file, new ArrayDeque<>(file.periods())));
    for (int period : replayedPeriods().periods().toArray()) {
      unsent.forEach(
          (file, periods) -> {
            int last = file.series().frequency().serving(study.frequency(), period);
            while (!periods.isEmpty() && periods.element() <= last) {
              send(file, periods.remove(), sentAt, sender::send);
            }
          });
      sendWatermarks(
          sender,
          series ->
              series.dated()
                  ? series.frequency().end(series.frequency().serving(study.frequency(), period))
                  : Long.MAX_VALUE);
      Failures.pause(pace);
      check.run();
    }
    unsent.forEach(
        (file, periods) -> periods.forEach(period -> send(file, period, sentAt, sender::send)));
    finish(sender, row -> true);
  }

  @Override
  public void close() {
    files.forEach(SeriesFile::close);
    rejects.close();
  }

  private PeriodRange replayedPeriods() {
    PeriodRange named = PeriodRange.EMPTY;
    for (SeriesFile file : files) {
      NavigableSet<Integer> dated = file.periods().tailSet(Table.EVERY_PERIOD, false);
      if (!dated.isEmpty()) {
        named =
            named.hull(
                file.series()
                    .frequency()
                    .served(study.frequency(), new PeriodRange(dated.first(), dated.last())));
      }
    }
    return named.intersect(
        new PeriodRange(
            Objects.requireNonNullElse(study.from(), -PeriodRange.FOREVER),
            Objects.requireNonNullElse(study.to(), PeriodRange.FOREVER)));
  }

  /** Sends the rejects that are wanted, then the final watermarks. */
  public void finish(InputSender sender, Predicate<BadRow> wanted) {
    rejects.forEach(
        0,
        in -> {
          BadRow row = BadRow.read(in);
          if (wanted.test(row)) {
            sender.reject(row.series(), row.origin(), row.rejection(), row.text());
          }
        });
    sendWatermarks(sender, series -> Long.MAX_VALUE);
  }

  List<SeriesFile> files() {
    return files;
  }

  /** When the reading of the files began. */
  long readAt() {
    return sentAt;
  }

  /** Sends all of a series' records, and returns their number. */
  static long send(
      SeriesFile file, long timestamp, ChangeSender.RecordSink sink, Terminal terminal) {
    for (int period : file.periods()) {
      send(file, period, timestamp, sink);
      terminal.progress(
          () ->
              "Sending "
                  + file.series().name()
                  + ", "
                  + Words.count(file.periods().tailSet(period, false).size(), "period")
                  + " to go");
    }
    return file.records();
  }

  private static void send(
      SeriesFile file, int period, long timestamp, ChangeSender.RecordSink sink) {
    file.forEach(period, record -> sink.send(record, timestamp, file.keyOf(record)));
  }

  private void sendWatermarks(InputSender sender, ToLongFunction<Series> atMost) {
    Map<Series, Long> watermarks = new LinkedHashMap<>();
    files.forEach(
        file ->
            watermarks.merge(
                file.series(),
                Math.min(file.watermark(), atMost.applyAsLong(file.series())),
                Math::max));
    watermarks.values().removeIf(time -> time == TableCatalog.NO_WATERMARK);
    sender.watermarks(watermarks);
  }
}
