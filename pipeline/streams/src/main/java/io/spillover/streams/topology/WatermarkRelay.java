package io.spillover.streams.topology;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.InternalNames;
import io.spillover.streams.Markers;
import io.spillover.streams.codec.StageMessage;
import io.spillover.streams.stage.PeriodicTask;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.study.Frequency;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableCatalog;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Turns event time and a watermark sent to one partition into watermarks at the end of the input's
 * partitions. Placed there, they cannot overtake a record sent before them, whatever the producer's
 * partitioner, and a rebuild meets them again.
 */
final class WatermarkRelay {
  private static final Duration TICK = Duration.ofMillis(100);

  /** A watermark that changes no period's state is passed on this seldom, for the lag gauge. */
  private static final long REFRESH_MILLIS = 60_000;

  private final StageContext stage;
  private final PeriodicTask task;
  private final PrefixedStore entries;
  private final long grace;
  private final int inputPartitions;
  private final Map<String, SeriesState> states = new HashMap<>();

  /**
   * The latest event time that was {@code seen}, the last {@code declared} watermark that was
   * copied, and the later of that and the last event time {@code relayed} are stored. The rest may
   * be forgotten.
   */
  private static final class SeriesState {
    private final Series series;
    private long seen = TableCatalog.NO_WATERMARK;
    private long declared = TableCatalog.NO_WATERMARK;
    private long relayed = TableCatalog.NO_WATERMARK;
    private long clock = TableCatalog.NO_WATERMARK;
    private long relayedAt;
    private long lastRecordAt;
    private boolean unsaved;

    SeriesState(Series series, long now) {
      this.series = series;
      lastRecordAt = now;
    }
  }

  WatermarkRelay(StageContext stage, Study study, int inputPartitions) {
    this.stage = stage;
    this.entries = stage.store(InternalNames.ADMIT, 'e');
    this.grace = study.grace().toMillis();
    this.inputPartitions = inputPartitions;
    study
        .series()
        .forEach((name, series) -> states.put(name, new SeriesState(series, stage.now())));
    entries.scanAll(
        (key, value) -> {
          SeriesState state = states.get(key.string());
          if (state != null) {
            state.seen = value.varLong();
            state.declared = value.varLong();
            state.relayed = value.atEnd() ? state.declared : value.varLong();
          }
        });
    stage.beforeCommit(
        () -> states.values().stream().filter(state -> state.unsaved).forEach(this::save));
    task = stage.periodicTask(TICK, this::tick);
    task.start();
  }

  /** Notes a record, with the event time that it vouches for, if any. */
  void sawRecord(Series series, long time) {
    state(series).lastRecordAt = stage.now();
    sawEventTime(series, time);
  }

  void sawEventTime(Series series, long time) {
    SeriesState state = state(series);
    if (time > state.seen) {
      state.seen = time;
      state.unsaved = true;
      task.start();
    }
  }

  /** Copies a declared watermark to every partition. */
  void declare(Series series, long time) {
    SeriesState state = state(series);
    if (time > state.declared) {
      state.declared = time;
      relay(state, series.name(), time);
    }
  }

  /** Passes on every event time that is held back. */
  void flush() {
    states.values().forEach(this::relayEventTime);
  }

  private void relayEventTime(SeriesState state) {
    if (state.seen > state.relayed) {
      relay(state, Markers.eventTime(state.series.name()), state.seen);
    }
  }

  private void relay(SeriesState state, String name, long time) {
    stage.sendToInput(inputPartitions, name, time);
    state.relayed = Math.max(state.relayed, time);
    state.relayedAt = stage.now();
    save(state);
  }

  private boolean tick() {
    long now = stage.now();
    boolean more = false;
    for (SeriesState state : states.values()) {
      if (state.seen > state.relayed
          && (matters(state.series, state.relayed, state.seen)
              || now - state.relayedAt >= REFRESH_MILLIS)) {
        relayEventTime(state);
      }
      Duration idle = state.series.idle();
      if (idle != null && now - state.lastRecordAt >= idle.toMillis()) {
        reportIdle(state, now - idle.toMillis(), Math.min(REFRESH_MILLIS, idle.toMillis()));
      }
      more |= idle != null || state.seen > state.relayed;
    }
    return more;
  }

  private void reportIdle(SeriesState state, long time, long interval) {
    if (matters(state.series, state.clock, time) || time - state.clock >= interval) {
      stage.forward(
          0,
          new StageMessage.IdleReport(
              state.series.name(), stage.partition(), state.lastRecordAt, time));
      state.clock = time;
    }
  }

  /** Whether a period begins or turns final between two watermarks. */
  private boolean matters(Series series, long from, long to) {
    Frequency frequency = series.frequency();
    return from == TableCatalog.NO_WATERMARK
        || frequency.periodOf(from - 1) != frequency.periodOf(to - 1)
        || frequency.periodOf(from - grace) != frequency.periodOf(to - grace);
  }

  private void save(SeriesState state) {
    state.unsaved = false;
    entries.put(
        key -> key.string(state.series.name()),
        value -> value.varLong(state.seen).varLong(state.declared).varLong(state.relayed));
  }

  private SeriesState state(Series series) {
    return requireNonNull(states.get(series.name()));
  }
}
