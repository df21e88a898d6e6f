package io.spillover.study.table;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One version of the record with some identity. Versions are totally ordered, so which is the
 * latest does not depend on the order in which they are met.
 *
 * @param rank the version if there is one; else the send time
 * @param row the place in a file, which counts only without a version
 * @param entry null for a withdrawal
 */
public record RecordVersion(boolean versioned, long rank, long row, @Nullable CellEntry entry) {
  private static final Comparator<RecordVersion> ORDER =
      Comparator.comparing(RecordVersion::versioned)
          .thenComparingLong(RecordVersion::rank)
          .thenComparingLong(RecordVersion::row)
          .thenComparing(RecordVersion::entry, Comparator.nullsLast(CellEntry.CONTENT));

  public boolean supersedes(RecordVersion other) {
    return ORDER.compare(this, other) > 0;
  }

  public static RecordVersion read(ByteReader in) {
    return new RecordVersion(in.bool(), in.varLong(), in.varLong(), CellEntry.readOptional(in));
  }

  public ByteWriter write(ByteWriter out) {
    return CellEntry.writeOptional(entry, out.bool(versioned).varLong(rank).varLong(row));
  }
}
