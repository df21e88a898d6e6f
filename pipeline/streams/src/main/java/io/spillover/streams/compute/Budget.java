package io.spillover.streams.compute;

import java.time.Duration;
import java.util.Locale;

/**
 * What one computation may take.
 *
 * @param bytes of heap that it holds at once
 */
public record Budget(Duration time, long bytes) {
  /** As in {@code fit}. */
  public static final Budget NONE = new Budget(Duration.ofDays(36_500), Long.MAX_VALUE);

  /** The part of a budget that was passed. */
  public enum Part {
    TIME,
    MEMORY
  }

  /** What a result that was stopped says. */
  public String overrunMessage(Part part) {
    return part == Part.TIME
        ? "It passed its time budget of %s; raise --fit-timeout, or ask for fewer draws or a shorter window."
            .formatted(time.toString().substring(2).toLowerCase(Locale.ROOT))
        : "It passed its memory budget of %d MiB, or filled the heap; raise --fit-memory and the heap (JAVA_OPTS=-Xmx4g), or use fewer units or a shorter window."
            .formatted(bytes >> 20);
  }
}
