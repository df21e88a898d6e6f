package io.spillover.streams;

/** A turn on the stream thread, short enough to hold up neither polls nor commits. */
final class TimeSlice {
  private static final long MILLIS = 100;

  private final long start = System.nanoTime();

  long millis() {
    return (System.nanoTime() - start) / 1_000_000;
  }

  boolean isSpent() {
    return millis() >= MILLIS;
  }
}
