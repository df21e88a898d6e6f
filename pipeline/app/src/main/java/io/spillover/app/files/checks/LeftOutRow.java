package io.spillover.app.files.checks;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * A row with an id that {@code where} or a recoding leaves out. It may have been meant to replace
 * one that is taken.
 *
 * @param row its line, numbered across the series' {@link Origins}
 */
public record LeftOutRow(String id, long row, @Nullable Long version, boolean deleted) {
  /** Whether the row itself says that it comes after others with its id. */
  public boolean withdraws() {
    return version != null || deleted;
  }

  /** A correction replaces only lower versions; a row of its own version may be another's part. */
  public @Nullable Long withdrawnVersion() {
    return version == null || deleted || version == Long.MIN_VALUE
        ? version
        : Long.valueOf(version - 1);
  }

  /** Reads one that {@link #withdraws} nothing. */
  public static LeftOutRow read(ByteReader in) {
    return new LeftOutRow(in.string(), in.varLong(), null, false);
  }

  public void write(ByteWriter out) {
    out.string(id).varLong(row);
  }
}
