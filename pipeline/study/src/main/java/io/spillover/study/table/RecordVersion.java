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
 * @param partition with {@code offset}, the place in the input topic, which breaks a tie of send
 *     times; −1 for a record that has a version or was not read from the topic
 * @param entry null for a withdrawal
 */
public record RecordVersion(
    boolean versioned, long rank, long row, int partition, long offset, @Nullable CellEntry entry) {
  private static final int UNVERSIONED = 0;
  private static final int VERSIONED = 1;
  private static final int UNVERSIONED_WITH_OFFSET = 2;

  private static final Comparator<RecordVersion> ORDER =
      Comparator.comparing(RecordVersion::versioned)
          .thenComparingLong(RecordVersion::rank)
          .thenComparingLong(RecordVersion::row)
          .thenComparingInt(RecordVersion::partition)
          .thenComparingLong(RecordVersion::offset)
          .thenComparing(RecordVersion::entry, Comparator.nullsLast(CellEntry.CONTENT));

  public RecordVersion(boolean versioned, long rank, long row, @Nullable CellEntry entry) {
    this(versioned, rank, row, -1, -1, entry);
  }

  /** The same version, as read from a place in the input topic. */
  public RecordVersion at(int inputPartition, long inputOffset) {
    return versioned
        ? this
        : new RecordVersion(false, rank, row, inputPartition, inputOffset, entry);
  }

  public boolean supersedes(RecordVersion other) {
    return ORDER.compare(this, other) > 0;
  }

  public static RecordVersion read(ByteReader in) {
    int form = in.varInt();
    boolean placed = form == UNVERSIONED_WITH_OFFSET;
    return new RecordVersion(
        form == VERSIONED,
        in.varLong(),
        in.varLong(),
        placed ? in.varInt() : -1,
        placed ? in.varLong() : -1,
        CellEntry.readOptional(in));
  }

  public ByteWriter write(ByteWriter out) {
    out.varLong(versioned ? VERSIONED : partition < 0 ? UNVERSIONED : UNVERSIONED_WITH_OFFSET);
    out.varLong(rank).varLong(row);
    if (partition >= 0) {
      out.varLong(partition).varLong(offset);
    }
    return CellEntry.writeOptional(entry, out);
  }
}
