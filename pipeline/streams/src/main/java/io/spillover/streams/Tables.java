package io.spillover.streams;

import io.spillover.study.Digest;
import io.spillover.study.table.Entry;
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
final class Tables implements Step.Inner {
  private static final Duration TICK = Duration.ofMillis(20);
  private static final int CHUNK_BYTES = 256 << 10;

  /** After a sweep, ingestion gets this many times as long as it took. */
  private static final int REST_FACTOR = 5;

  private final Stage stage;
  private final Ticker ticker;
  private final CellStore cells;
  private final Drawer storedDirty;
  private final Marks marks;
  private final Horizon horizon;
  private final Set<TableId> dirty = new LinkedHashSet<>();
  private final Deque<TableId> sweep = new ArrayDeque<>();
  private Map<String, Long> marksOfSweep = Map.of();
  private Map<String, Long> marksSent = Map.of();
  private long sweepMillis;
  private long restUntil;

  Tables(Stage stage, Shared shared) {
    this.stage = stage;
    horizon = new Horizon(stage, PipelineTopology.TABLES, shared);
    cells = new CellStore(stage, horizon);
    storedDirty = stage.drawer(PipelineTopology.TABLES, 'd');
    marks = new Marks(stage.drawer(PipelineTopology.TABLES, 'm'), stage.partitions());
    storedDirty.scanAll((key, value) -> dirty.add(TableId.read(key)));
    ticker = stage.ticker(TICK, this::tick);
    ticker.wake();
  }

  @Override
  public void accept(Message message) {
    if (message instanceof Message.Change change) {
      apply(change, change.removed(), false);
      apply(change, change.added(), true);
    } else if (message instanceof Message.Mark mark
        && marks.raise(mark)
        && mark.series().equals(Message.Mark.PROBE)) {
      restUntil = 0;
    }
    ticker.wake();
  }

  private void apply(Message.Change change, @Nullable Entry entry, boolean adding) {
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
      if (stage.now() < restUntil) {
        return true;
      }
      sweep.addAll(dirty);
      marksOfSweep = marks.all();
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
    marksOfSweep.forEach(
        (series, time) -> {
          if (!time.equals(marksSent.get(series))) {
            stage.broadcastMark(series, time);
            // Only now have the planners all that came before this watermark.
            if (horizon.advance(series, time)) {
              cells.expire();
            }
          }
        });
    marksSent = marksOfSweep;
    restUntil = stage.now() + REST_FACTOR * sweepMillis;
    return !dirty.isEmpty() || !marks.all().equals(marksSent);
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
      stage.broadcast(new Message.Chunk(id, digest, index, count, piece));
    }
    dirty.remove(id);
    storedDirty.delete(id::write);
  }
}
