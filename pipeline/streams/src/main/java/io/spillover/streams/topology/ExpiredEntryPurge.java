package io.spillover.streams.topology;

import io.spillover.streams.stage.PeriodicTask;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.study.ByteReader;
import java.time.Duration;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Deletes a store's expired entries, a little at a time. Nothing reads them meanwhile, so its place
 * need not be stored: a stage begins again when it opens.
 */
final class ExpiredEntryPurge {
  private static final int STEP = 2000;

  private final PrefixedStore entries;
  private final BiPredicate<ByteReader, ByteReader> expired;
  private final PeriodicTask task;
  private byte @Nullable [] cursor;
  private boolean wanted;

  /** {@code expired} judges an entry by its key and its value. */
  ExpiredEntryPurge(
      StageContext stage, PrefixedStore entries, BiPredicate<ByteReader, ByteReader> expired) {
    this.entries = entries;
    this.expired = expired;
    task = stage.periodicTask(Duration.ofMillis(100), this::step);
  }

  /** Asks for a whole pass, after any that is under way. */
  void request() {
    wanted = true;
    task.start();
  }

  private boolean step() {
    if (cursor == null) {
      wanted = false;
    }
    cursor = entries.deleteIf(cursor, STEP, expired);
    return cursor != null || wanted;
  }
}
