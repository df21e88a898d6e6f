package io.spillover.streams.stage;

/** A turn on the stream thread, short enough to hold up neither polls nor commits. */
public final class TimeSlice {
  private static final long MILLIS = 100;

  private final long start = System.nanoTime();

  public long millis() {
    return (System.nanoTime() - start) / 1_000_000;
  }

  public boolean isSpent() {
    return millis() >= MILLIS;
  }
}
