package io.spillover.streams.codec;

import io.spillover.streams.Markers;
import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.RecordVersion;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** What passes from one stage to the next. Each explains itself, so it outlives an edited study. */
public sealed interface StageMessage {

  /**
   * Says that an upstream partition has passed on all that came before a watermark.
   *
   * @param series or one of the {@link Markers}; a probe's {@code time} is its token
   */
  record Watermark(String series, int upstream, long time) implements StageMessage {

    @Override
    public ByteWriter write(ByteWriter out) {
      return out.varLong(0).string(series).varLong(upstream).varLong(time);
    }
  }

  /**
   * An admitted record, for the ledger.
   *
   * @param expiredBefore if its period had expired when it was read, the first that had not
   */
  record AdmittedRecord(
      String series,
      boolean summed,
      String identity,
      RecordVersion version,
      OptionalInt expiredBefore)
      implements StageMessage {
    @Override
    public ByteWriter write(ByteWriter out) {
      version.write(
          out.varLong(expiredBefore.isEmpty() ? 1 : 5)
              .string(series)
              .bool(summed)
              .string(identity));
      expiredBefore.ifPresent(out::varLong);
      return out;
    }
  }

  /** A change to one table: an entry leaves it, enters it, or both. */
  record Change(
      String series, boolean summed, @Nullable CellEntry removed, @Nullable CellEntry added)
      implements StageMessage {
    @Override
    public ByteWriter write(ByteWriter out) {
      return CellEntry.writeOptional(
          added, CellEntry.writeOptional(removed, out.varLong(2).string(series).bool(summed)));
    }
  }

  /** A piece of a table's new state. A count of 0 says that the table is gone. */
  record Chunk(TableId table, String digest, int index, int count, byte[] bytes)
      implements StageMessage {
    @Override
    public ByteWriter write(ByteWriter out) {
      return table
          .write(out.varLong(3))
          .string(digest)
          .varLong(index)
          .varLong(count)
          .sizedBytes(bytes);
    }
  }

  /** Says that an input partition has had no record of a series for its idle time, by the clock. */
  record IdleReport(String series, int upstream, long lastRecord, long watermark)
      implements StageMessage {
    @Override
    public ByteWriter write(ByteWriter out) {
      return out.varLong(4).string(series).varLong(upstream).varLong(lastRecord).varLong(watermark);
    }
  }

  /**
   * Says that the records of an input partition have been passed on up to an offset. The epoch
   * rises when the input topic is replaced, and its offsets start again.
   */
  record InputOffset(int epoch, int partition, long offset) implements StageMessage {
    @Override
    public ByteWriter write(ByteWriter out) {
      return out.varLong(6).varLong(epoch).varLong(partition).varLong(offset);
    }
  }

  ByteWriter write(ByteWriter out);

  static StageMessage read(ByteReader in) {
    int type = in.varInt();
    return switch (type) {
      case 0 -> new Watermark(in.string(), in.varInt(), in.varLong());
      case 1, 5 ->
          new AdmittedRecord(
              in.string(),
              in.bool(),
              in.string(),
              RecordVersion.read(in),
              type == 1 ? OptionalInt.empty() : OptionalInt.of(in.varInt()));
      case 2 ->
          new Change(
              in.string(), in.bool(), CellEntry.readOptional(in), CellEntry.readOptional(in));
      case 3 -> new Chunk(TableId.read(in), in.string(), in.varInt(), in.varInt(), in.sizedBytes());
      case 4 -> new IdleReport(in.string(), in.varInt(), in.varLong(), in.varLong());
      case 6 -> new InputOffset(in.varInt(), in.varInt(), in.varLong());
      default -> throw new IllegalStateException("unknown internal message type " + type);
    };
  }
}
