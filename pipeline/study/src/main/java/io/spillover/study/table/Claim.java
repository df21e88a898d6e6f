package io.spillover.study.table;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One record's claim to be the current one of its identity. Claims are totally ordered, so the
 * winner does not depend on the order in which they are met.
 *
 * @param rank the version if there is one; else the send time
 * @param row the place in a file, which counts only without a version
 * @param entry null for a withdrawal
 */
public record Claim(boolean versioned, long rank, long row, @Nullable Entry entry) {
  private static final Comparator<Claim> ORDER =
      Comparator.comparing(Claim::versioned)
          .thenComparingLong(Claim::rank)
          .thenComparingLong(Claim::row)
          .thenComparing(Claim::entry, Comparator.nullsLast(Entry.CONTENT));

  public boolean beats(Claim other) {
    return ORDER.compare(this, other) > 0;
  }

  public static Claim read(ByteReader in) {
    return new Claim(in.flag(), in.whole(), in.whole(), Entry.readOptional(in));
  }

  public ByteWriter write(ByteWriter out) {
    return Entry.writeOptional(entry, out.flag(versioned).whole(rank).whole(row));
  }
}
