package io.spillover.streams.topology;

import io.spillover.streams.InternalNames;
import io.spillover.streams.Markers;
import io.spillover.streams.codec.StageMessage;
import io.spillover.streams.codec.TableId;
import io.spillover.streams.stage.InstanceContext;
import io.spillover.streams.stage.PeriodicTask;
import io.spillover.streams.stage.Stage;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.stage.TimeSlice;
import io.spillover.streams.store.InputOffsets;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.streams.store.Watermarks;
import io.spillover.study.Digest;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.Table;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The third stage: applies changes to cells, and in sweeps sends each changed table to every
 * planner. A watermark follows the sweep that began after it, so it overtakes no change. Which
 * tables have changed is stored with the change, since a list on the heap would not survive a
 * crash.
 */
final class TablesStage implements Stage.Downstream {
  private static final Duration TICK = Duration.ofMillis(20);
  private static final int CHUNK_BYTES = 256 << 10;

  /** After a sweep, ingestion gets this many times as long as it took. */
  private static final int PAUSE_FACTOR = 5;

  private final StageContext stage;
  private final PeriodicTask task;
  private final CellStore cells;
  private final PrefixedStore storedDirty;
  private final Watermarks watermarks;
  private final InputOffsets inputOffsets = new InputOffsets(null);
  private final RetentionCutoff cutoff;
  private final Set<TableId> dirty = new LinkedHashSet<>();
  private final Deque<TableId> sweep = new ArrayDeque<>();
  private Map<String, Long> watermarksOfSweep = Map.of();
  private Map<String, Long> watermarksSent = Map.of();
  private long sweepMillis;
  private long pausedUntil;

  TablesStage(StageContext stage, InstanceContext instance) {
    this.stage = stage;
    cutoff = new RetentionCutoff(stage, InternalNames.TABLES, instance);
    cells = new CellStore(stage, cutoff);
    storedDirty = stage.store(InternalNames.TABLES, 'd');
    watermarks = new Watermarks(stage.store(InternalNames.TABLES, 'm'), stage.partitions());
    storedDirty.scanAll((key, value) -> dirty.add(TableId.read(key)));
    task = stage.periodicTask(TICK, this::tick);
    task.start();
  }

  @Override
  public void accept(StageMessage message) {
    if (message instanceof StageMessage.Change change) {
      apply(change, change.removed(), false);
      apply(change, change.added(), true);
    } else if (message instanceof StageMessage.InputOffset read && inputOffsets.advance(read)) {
      stage.broadcast(read);
    } else if (message instanceof StageMessage.Watermark watermark
        && watermarks.advance(watermark)
        && Markers.isProbe(watermark.series())) {
      pausedUntil = 0;
    }
    task.start();
  }

  private void apply(StageMessage.Change change, @Nullable CellEntry entry, boolean adding) {
    if (entry != null) {
      TableId table = new TableId(change.series(), entry.period());
      cells.apply(table, entry, change.summed(), adding);
      if (dirty.add(table)) {
        storedDirty.put(table::write, value -> value);
      }
    }
  }

  private boolean tick() {
    if (sweep.isEmpty()) {
      if (stage.now() < pausedUntil) {
        return true;
      }
      sweep.addAll(dirty);
      watermarksOfSweep = watermarks.all();
      sweepMillis = 0;
    }
    TimeSlice slice = new TimeSlice();
    while (!sweep.isEmpty() && !slice.isSpent()) {
      send(sweep.remove());
    }
    sweepMillis += slice.millis();
    if (!sweep.isEmpty()) {
      return true;
    }
    watermarksOfSweep.forEach(
        (series, time) -> {
          if (!time.equals(watermarksSent.get(series))) {
            stage.broadcastWatermark(series, time);
            // Only now have the planners all that came before this watermark.
            if (cutoff.advance(series, time)) {
              cells.expire();
            }
          }
        });
    watermarksSent = watermarksOfSweep;
    pausedUntil = stage.now() + PAUSE_FACTOR * sweepMillis;
    return !dirty.isEmpty() || !watermarks.all().equals(watermarksSent);
  }

  private void send(TableId id) {
    Table table = cells.read(id);
    byte[] bytes = table.isEmpty() ? new byte[0] : table.encode();
    String digest = new Digest().add(bytes).hex();
    int count = (bytes.length + CHUNK_BYTES - 1) / CHUNK_BYTES;
    for (int index = 0; index < Math.max(1, count); index++) {
      byte[] piece =
          Arrays.copyOfRange(
              bytes, index * CHUNK_BYTES, Math.min(bytes.length, (index + 1) * CHUNK_BYTES));
      stage.broadcast(new StageMessage.Chunk(id, digest, index, count, piece));
    }
    dirty.remove(id);
    storedDirty.delete(id::write);
  }
}
