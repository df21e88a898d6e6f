package io.spillover.streams.stage;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/**
 * Runs some work at intervals for as long as it says that there is more. Every punctuation costs a
 * commit, so an idle stage has none.
 */
public final class PeriodicTask {
  private final ProcessorContext<?, ?> context;
  private final Duration interval;
  private final BooleanSupplier work;
  private @Nullable Cancellable ticking;

  PeriodicTask(ProcessorContext<?, ?> context, Duration interval, BooleanSupplier work) {
    this.context = context;
    this.interval = interval;
    this.work = work;
  }

  /** Starts it, unless it is running. */
  public void start() {
    if (ticking == null) {
      ticking = context.schedule(interval, PunctuationType.WALL_CLOCK_TIME, now -> tick());
    }
  }

  private void tick() {
    if (!work.getAsBoolean() && ticking != null) {
      ticking.cancel();
      ticking = null;
    }
  }
}
