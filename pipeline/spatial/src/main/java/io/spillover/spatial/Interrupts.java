package io.spillover.spatial;

import java.util.concurrent.CancellationException;

/** Lets long computations stop when their thread is told to. */
final class Interrupts {
  private Interrupts() {}

  /** Throws if the thread is interrupted, and leaves its flag set. */
  static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the computation was interrupted");
    }
  }
}
