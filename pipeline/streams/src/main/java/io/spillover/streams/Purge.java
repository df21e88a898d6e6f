package io.spillover.streams;

import io.spillover.study.table.ByteReader;
import java.time.Duration;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Deletes a drawer's expired entries, a little at a time. Nothing reads them meanwhile, so its
 * place need not be stored: a stage begins again when it opens.
 */
final class Purge {
  private static final int STEP = 2000;

  private final Drawer drawer;
  private final BiPredicate<ByteReader, ByteReader> expired;
  private final Ticker ticker;
  private byte @Nullable [] cursor;
  private boolean wanted;

  /** {@code expired} judges an entry by its key and its value. */
  Purge(Stage stage, Drawer drawer, BiPredicate<ByteReader, ByteReader> expired) {
    this.drawer = drawer;
    this.expired = expired;
    ticker = stage.ticker(Duration.ofMillis(100), this::step);
  }

  /** Asks for a whole pass, after any that is under way. */
  void request() {
    wanted = true;
    ticker.wake();
  }

  private boolean step() {
    if (cursor == null) {
      wanted = false;
    }
    cursor = drawer.deleteIf(cursor, STEP, expired);
    return cursor != null || wanted;
  }
}
