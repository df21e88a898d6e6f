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
  public static LeftOutRow read(ByteReader in) {
    return new LeftOutRow(in.string(), in.varLong(), in.bool() ? in.varLong() : null, in.bool());
  }

  public void write(ByteWriter out) {
    out.string(id).varLong(row).bool(version != null);
    if (version != null) {
      out.varLong(version);
    }
    out.bool(deleted);
  }
}
