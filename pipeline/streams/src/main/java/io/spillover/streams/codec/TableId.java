package io.spillover.streams.codec;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.Digest;

/** A series and one of its periods. */
public record TableId(String series, int period) {
  public static TableId read(ByteReader in) {
    return new TableId(in.string(), in.varInt());
  }

  public ByteWriter write(ByteWriter out) {
    return out.string(series).varLong(period);
  }

  /** Successive periods go to successive partitions. */
  public int partitionHash() {
    return Digest.partitionHash(series) + period;
  }
}
