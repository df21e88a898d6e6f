package io.spillover.app.files;

import io.spillover.app.console.Terminal;
import io.spillover.streams.Failures;
import io.spillover.streams.InputSender;
import io.spillover.study.Series;
import io.spillover.study.Span;
import io.spillover.study.Study;
import io.spillover.study.Words;
import io.spillover.study.table.Catalog;
import io.spillover.study.table.Table;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Files that have been read and checked in full, ready to go to the input topic. */
public final class Feed implements AutoCloseable {
  private final Study study;
  private final List<SeriesFile> files = new ArrayList<>();
  private final Spool<Integer> rejects = new Spool<>();
  private final long sentAt = System.currentTimeMillis();
  private long sent;

  /** A file for a series. */
  public record Source(Series series, Path file) {}

  private Feed(Study study) {
    this.study = study;
  }

  /** The files that the study names. */
  public static List<Source> filesOf(Study study) {
    return study.series().values().stream()
        .flatMap(
            series ->
                Stream.ofNullable(series.columns().file()).map(file -> new Source(series, file)))
        .toList();
  }

  public static Feed load(Study study, List<Source> sources, Terminal terminal) {
    Feed feed = new Feed(study);
    try {
      for (Source source : sources) {
        feed.files.add(
            SeriesFile.read(
                study,
                source.series(),
                source.file(),
                row -> feed.rejects.append(0, row::write),
                terminal));
      }
      return feed;
    } catch (RuntimeException e) {
      feed.close();
      throw e;
    }
  }

  public long records() {
    return files.stream().mapToLong(SeriesFile::records).sum();
  }

  public void forEachReject(Consumer<BadRow> receiver) {
    rejects.forEach(0, in -> receiver.accept(BadRow.read(in)));
  }

  /** Sends every record, then the rejects and the closing watermarks. */
  public void sendAll(InputSender sender, Terminal terminal) {
    for (SeriesFile file : files) {
      for (int period : file.periods()) {
        send(file, period, sender);
        terminal.progress(
            () ->
                "Sending: "
                    + Words.count(sent, "record")
                    + " of "
                    + String.format(Locale.ROOT, "%,d", records()));
      }
    }
    finish(sender);
  }

  /**
   * Sends the history before the study's first period at once, then a period at a time.
   *
   * @param check called between periods; it may throw to give up
   */
  public void play(InputSender sender, Duration pace, Runnable check) {
    Map<SeriesFile, Deque<Integer>> unsent = new LinkedHashMap<>();
    files.forEach(file -> unsent.put(file, new ArrayDeque<>(file.periods())));
    for (int period : played().periods().toArray()) {
      unsent.forEach(
          (file, periods) -> {
            int last = file.series().frequency().serving(study.frequency(), period);
            while (!periods.isEmpty() && periods.element() <= last) {
              send(file, periods.remove(), sender);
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
    unsent.forEach((file, periods) -> periods.forEach(period -> send(file, period, sender)));
    finish(sender);
  }

  @Override
  public void close() {
    files.forEach(SeriesFile::close);
    rejects.close();
  }

  private Span played() {
    Span named = Span.EMPTY;
    for (SeriesFile file : files) {
      NavigableSet<Integer> dated = file.periods().tailSet(Table.EVERY_PERIOD, false);
      if (!dated.isEmpty()) {
        named =
            named.hull(
                file.series()
                    .frequency()
                    .served(study.frequency(), new Span(dated.first(), dated.last())));
      }
    }
    return named.intersect(
        new Span(
            Objects.requireNonNullElse(study.from(), -Span.FOREVER),
            Objects.requireNonNullElse(study.to(), Span.FOREVER)));
  }

  /**
   * Of two files for one series the later is stamped later, so that its rows replace the other's.
   */
  private void send(SeriesFile file, int period, InputSender sender) {
    long stamp = sentAt + files.indexOf(file);
    file.forEach(
        period,
        record -> {
          sender.send(record, stamp);
          sent++;
        });
  }

  private void finish(InputSender sender) {
    forEachReject(row -> sender.reject(row.series(), row.origin(), row.rejection(), row.text()));
    sendWatermarks(sender, series -> Long.MAX_VALUE);
  }

  private void sendWatermarks(InputSender sender, ToLongFunction<Series> atMost) {
    Map<Series, Long> watermarks = new LinkedHashMap<>();
    files.forEach(
        file ->
            watermarks.merge(
                file.series(),
                Math.min(file.watermark(study), atMost.applyAsLong(file.series())),
                Math::max));
    watermarks.values().removeIf(time -> time == Catalog.NO_WATERMARK);
    sender.watermarks(watermarks);
  }
}
