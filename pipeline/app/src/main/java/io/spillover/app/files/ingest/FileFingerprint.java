package io.spillover.app.files.ingest;

import io.spillover.study.table.InputRecord;
import java.util.Objects;

/**
 * A summary of a file's rows, enough to tell an edit of that file from other rows under its name.
 */
final class FileFingerprint {
  private final MinHash ids = new MinHash();
  private final MinHash cellsAtTimes = new MinHash();
  private final MinHash times = new MinHash();
  private boolean empty = true;

  void add(InputRecord record) {
    long time = Objects.requireNonNullElse(record.time(), 0L);
    ids.add(Objects.hashCode(record.id()));
    cellsAtTimes.add(time + 0x9E3779B97F4A7C15L * Objects.hash(record.source(), record.target()));
    times.add(time);
    empty = false;
  }

  boolean isEmpty() {
    return empty;
  }

  /**
   * Whether one has half of the other's cells at their times, or both mostly name the same times.
   */
  boolean resembles(FileFingerprint other) {
    return Math.max(
                cellsAtTimes.shareIn(other.cellsAtTimes), other.cellsAtTimes.shareIn(cellsAtTimes))
            >= 0.5
        || Math.min(times.shareIn(other.times), other.times.shareIn(times)) > 0.5;
  }

  /** Whether half of these rows are in another. */
  boolean isMostlyIn(FileFingerprint other) {
    return ids.shareIn(other.ids) >= 0.5;
  }
}
