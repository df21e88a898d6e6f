package io.spillover.streams.topology;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.InternalNames;
import io.spillover.streams.codec.StageMessage;
import io.spillover.streams.codec.TableId;
import io.spillover.streams.stage.InstanceContext;
import io.spillover.streams.stage.Stage;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.store.InputOffsets;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.streams.store.Watermarks;
import io.spillover.study.ByteReader;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.RecordVersion;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The second stage: deduplicates by id, and the latest version wins. So a duplicate changes
 * nothing, and a correction or a withdrawal becomes a change of tables.
 */
final class LedgerStage implements Stage.Downstream {
  private final StageContext stage;
  private final PrefixedStore versions;
  private final Watermarks watermarks;
  private final InputOffsets inputOffsets = new InputOffsets(null);
  private final IdleDetector idleDetector;
  private final RetentionCutoff cutoff;
  private final ExpiredEntryPurge purge;

  LedgerStage(StageContext stage, InstanceContext instance, int inputPartitions) {
    this.stage = stage;
    idleDetector = new IdleDetector(stage, inputPartitions);
    versions = stage.store(InternalNames.LEDGER, 'c');
    watermarks = new Watermarks(stage.store(InternalNames.LEDGER, 'm'), inputPartitions);
    cutoff = new RetentionCutoff(stage, InternalNames.LEDGER, instance);
    purge =
        new ExpiredEntryPurge(
            stage, versions, (key, value) -> remembered(key.string(), value) == null);
    if (cutoff.isSet()) {
      purge.request();
    }
  }

  @Override
  public void accept(StageMessage message) {
    if (message instanceof StageMessage.AdmittedRecord record) {
      deduplicate(record);
    } else if (message instanceof StageMessage.InputOffset read && inputOffsets.advance(read)) {
      stage.broadcast(read);
    } else if (message instanceof StageMessage.IdleReport report) {
      idleDetector.accept(report);
    } else if (message instanceof StageMessage.Watermark watermark
        && watermarks.advance(watermark)) {
      stage.broadcastWatermark(watermark.series(), watermarks.minimum(watermark.series()));
      if (cutoff.advance(watermark.series(), watermarks.minimum(watermark.series()))) {
        purge.request();
      }
    }
  }

  private void deduplicate(StageMessage.AdmittedRecord record) {
    PrefixedStore.Encoder key = out -> out.string(record.series()).string(record.identity());
    ByteReader stored = versions.get(key);
    RecordVersion current = stored == null ? null : remembered(record.series(), stored);
    if (current != null && !record.version().supersedes(current)) {
      return;
    }
    // A withdrawal is kept too: it must outrank an older record that arrives later.
    versions.put(
        key,
        value -> {
          record.version().write(value);
          record.expiredBefore().ifPresent(value::varLong);
          return value;
        });
    CellEntry removed =
        current == null || hasExpired(record.series(), current.entry()) ? null : current.entry();
    CellEntry added =
        hasExpired(record.series(), record.version().entry()) ? null : record.version().entry();
    if (removed != null && added != null && removed.period() != added.period()) {
      change(record, removed, null);
      change(record, null, added);
    } else if (!Objects.equals(removed, added)) {
      change(record, removed, added);
    }
  }

  /**
   * A stored version; null if it can be forgotten, whether or not the purge has reached it. One
   * with a version number never can, since a lower one may come at any time and lie in a period
   * that is kept. One ranked by its send time can once its period has expired, and also those that
   * were kept when it came: by then, all that was sent before it has been read.
   */
  private @Nullable RecordVersion remembered(String series, ByteReader stored) {
    RecordVersion version = RecordVersion.read(stored);
    boolean forgotten =
        !version.versioned()
            && hasExpired(series, version.entry())
            && (stored.atEnd() || cutoff.hasExpired(series, stored.varInt()));
    return forgotten ? null : version;
  }

  private void change(
      StageMessage.AdmittedRecord record, @Nullable CellEntry removed, @Nullable CellEntry added) {
    int period = requireNonNull(removed == null ? added : removed).period();
    stage.forward(
        new TableId(record.series(), period).partitionHash(),
        new StageMessage.Change(record.series(), record.summed(), removed, added));
  }

  private boolean hasExpired(String series, @Nullable CellEntry entry) {
    return entry != null && cutoff.hasExpired(series, entry.period());
  }
}
