package io.spillover.streams;

import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;
import io.spillover.study.table.Claim;
import io.spillover.study.table.Entry;
import org.jspecify.annotations.Nullable;

/** What passes from one stage to the next. Each explains itself, so it outlives an edited study. */
sealed interface Message {
  /** The newest version of the internal topics and the stores; see docs/operations.md. */
  int FORMAT = 2;

  /**
   * Says that an upstream partition has passed on all that came before a watermark.
   *
   * @param series or {@link #PROBE}, when {@code time} is a probe's token
   */
  record Mark(String series, int upstream, long time) implements Message {
    static final String PROBE = "";

    @Override
    public ByteWriter write(ByteWriter out) {
      return out.whole(0).text(series).whole(upstream).whole(time);
    }
  }

  /** An admitted record, for the ledger. */
  record Filing(String series, boolean summed, String identity, Claim claim) implements Message {
    @Override
    public ByteWriter write(ByteWriter out) {
      return claim.write(out.whole(1).text(series).flag(summed).text(identity));
    }
  }

  /** A change to one table: an entry leaves it, enters it, or both. */
  record Change(String series, boolean summed, @Nullable Entry removed, @Nullable Entry added)
      implements Message {
    @Override
    public ByteWriter write(ByteWriter out) {
      return Entry.writeOptional(
          added, Entry.writeOptional(removed, out.whole(2).text(series).flag(summed)));
    }
  }

  /** A piece of a table's new state. A count of 0 says that the table is gone. */
  record Chunk(TableId table, String digest, int index, int count, byte[] bytes)
      implements Message {
    @Override
    public ByteWriter write(ByteWriter out) {
      return table.write(out.whole(3)).text(digest).whole(index).whole(count).block(bytes);
    }
  }

  /** Says that an input partition has had no record of a series for its idle time, by the clock. */
  record Lull(String series, int upstream, long lastRecord, long watermark) implements Message {
    @Override
    public ByteWriter write(ByteWriter out) {
      return out.whole(4).text(series).whole(upstream).whole(lastRecord).whole(watermark);
    }
  }

  ByteWriter write(ByteWriter out);

  static Message read(ByteReader in) {
    int type = in.integer();
    return switch (type) {
      case 0 -> new Mark(in.text(), in.integer(), in.whole());
      case 1 -> new Filing(in.text(), in.flag(), in.text(), Claim.read(in));
      case 2 -> new Change(in.text(), in.flag(), Entry.readOptional(in), Entry.readOptional(in));
      case 3 -> new Chunk(TableId.read(in), in.text(), in.integer(), in.integer(), in.block());
      case 4 -> new Lull(in.text(), in.integer(), in.whole(), in.whole());
      default -> throw new IllegalStateException("unknown internal message type " + type);
    };
  }
}
