package io.spillover.streams.topology;

import io.spillover.streams.InternalNames;
import io.spillover.streams.Markers;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.study.series.Series;
import io.spillover.study.table.TableCatalog;
import java.util.HashMap;
import java.util.Map;

/**
 * Holds back the event time of the messages copied from series' own topics, until a marker says
 * that all partitions of the topic have come as far.
 */
final class SourceProgress {
  private final StageContext stage;
  private final WatermarkRelay relay;
  private final Map<String, State> states = new HashMap<>();

  private static final class State {
    private long time = TableCatalog.NO_WATERMARK;

    /** The last value of the marker that was passed on. */
    private long marker;

    private boolean unsaved;
  }

  SourceProgress(StageContext stage, WatermarkRelay relay) {
    this.stage = stage;
    this.relay = relay;
    PrefixedStore stored = stage.store(InternalNames.ADMIT, 's');
    stored.scanAll(
        (key, value) -> {
          State state = state(key.string());
          state.time = value.varLong();
          state.marker = value.varLong();
        });
    stage.beforeCommit(
        () ->
            states.forEach(
                (series, state) -> {
                  if (state.unsaved) {
                    state.unsaved = false;
                    stored.put(
                        key -> key.string(series),
                        value -> value.varLong(state.time).varLong(state.marker));
                  }
                }));
  }

  void sawMessage(Series series, long time) {
    relay.sawRecord(series, TableCatalog.NO_WATERMARK);
    State state = state(series.name());
    state.unsaved |= time > state.time;
    state.time = Math.max(state.time, time);
  }

  /**
   * The planners hear only of the start and the end of a backlog, under values that always rise.
   */
  void marker(Series series, long value) {
    State state = state(series.name());
    if (Markers.isBacklog(value) != Markers.isBacklog(state.marker)) {
      state.marker = Math.max(value, state.marker + 1);
      state.unsaved = true;
      stage.broadcastWatermark(Markers.source(series.name()), state.marker);
    }
    if (!Markers.isBacklog(value)) {
      relay.sawEventTime(series, state.time);
    }
  }

  private State state(String series) {
    return states.computeIfAbsent(series, unused -> new State());
  }
}
