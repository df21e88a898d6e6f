package io.spillover.streams;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Wire;
import io.spillover.study.Frequency;
import io.spillover.study.Series;
import io.spillover.study.Study;
import io.spillover.study.table.Catalog;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Turns event time and a watermark sent to one partition into watermarks at the end of the input's
 * partitions. Placed there, they cannot overtake a record sent before them, whatever the producer's
 * partitioner, and a rebuild meets them again.
 */
final class WatermarkRelay {
  private static final Duration TICK = Duration.ofMillis(100);

  /** A watermark that changes no period's state is passed on this seldom, for the lag gauge. */
  private static final long REFRESH_MILLIS = 60_000;

  private final Stage stage;
  private final Ticker ticker;
  private final Drawer drawer;
  private final long grace;
  private final int inputPartitions;
  private final Map<String, Feed> feeds = new HashMap<>();

  /** {@code seen} is stored with the records that raised it; the rest may be forgotten. */
  private static final class Feed {
    private final Series series;
    private long seen = Catalog.NO_WATERMARK;
    private long relayed = Catalog.NO_WATERMARK;
    private long clock = Catalog.NO_WATERMARK;
    private long relayedAt;
    private long lastRecordAt;
    private boolean unsaved;

    Feed(Series series, long now) {
      this.series = series;
      lastRecordAt = now;
    }
  }

  WatermarkRelay(Stage stage, Study study, int inputPartitions) {
    this.stage = stage;
    this.drawer = stage.drawer(PipelineTopology.ADMIT, 'e');
    this.grace = study.grace().toMillis();
    this.inputPartitions = inputPartitions;
    study.series().forEach((name, series) -> feeds.put(name, new Feed(series, stage.now())));
    drawer.scanAll(
        (key, value) -> {
          Feed feed = feeds.get(key.text());
          if (feed != null) {
            feed.seen = value.whole();
            feed.relayed = value.whole();
          }
        });
    stage.beforeCommit(
        () -> feeds.values().stream().filter(feed -> feed.unsaved).forEach(this::save));
    ticker = stage.ticker(TICK, this::tick);
    ticker.wake();
  }

  /** Notes a record, with the event time that it vouches for, if any. */
  void sawRecord(Series series, long time) {
    Feed feed = feed(series);
    feed.lastRecordAt = stage.now();
    if (time > feed.seen) {
      feed.seen = time;
      feed.unsaved = true;
      ticker.wake();
    }
  }

  void copyToAll(Series series, long time) {
    Feed feed = feed(series);
    if (time > feed.relayed) {
      IntStream.range(0, inputPartitions).forEach(partition -> send(series, time, partition));
      feed.relayed = time;
      feed.relayedAt = stage.now();
      save(feed);
    }
  }

  /** Passes on every event time that is held back. */
  void flush() {
    feeds.values().forEach(feed -> copyToAll(feed.series, feed.seen));
  }

  private boolean tick() {
    long now = stage.now();
    boolean more = false;
    for (Feed feed : feeds.values()) {
      if (feed.seen > feed.relayed
          && (matters(feed.series, feed.relayed, feed.seen)
              || now - feed.relayedAt >= REFRESH_MILLIS)) {
        copyToAll(feed.series, feed.seen);
      }
      Duration idle = feed.series.idle();
      if (idle != null && now - feed.lastRecordAt >= idle.toMillis()) {
        reportLull(feed, now - idle.toMillis(), Math.min(REFRESH_MILLIS, idle.toMillis()));
      }
      more |= idle != null || feed.seen > feed.relayed;
    }
    return more;
  }

  private void reportLull(Feed feed, long time, long interval) {
    if (matters(feed.series, feed.clock, time) || time - feed.clock >= interval) {
      stage.pass(
          0, new Message.Lull(feed.series.name(), stage.partition(), feed.lastRecordAt, time));
      feed.clock = time;
    }
  }

  /** Whether a period begins or turns final between two watermarks. */
  private boolean matters(Series series, long from, long to) {
    Frequency frequency = series.frequency();
    return from == Catalog.NO_WATERMARK
        || frequency.periodOf(from - 1) != frequency.periodOf(to - 1)
        || frequency.periodOf(from - grace) != frequency.periodOf(to - grace);
  }

  private void send(Series series, long time, int partition) {
    stage.send(
        new Route(Topic.INPUT, partition, series.name()),
        Wire.encode(InputMessages.watermark(series.name(), time, true)));
  }

  private void save(Feed feed) {
    feed.unsaved = false;
    drawer.put(
        key -> key.text(feed.series.name()), value -> value.whole(feed.seen).whole(feed.relayed));
  }

  private Feed feed(Series series) {
    return requireNonNull(feeds.get(series.name()));
  }
}
