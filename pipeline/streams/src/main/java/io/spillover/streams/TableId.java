package io.spillover.streams;

import io.spillover.study.Digest;
import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;

/** A series and one of its periods. */
record TableId(String series, int period) {
  static TableId read(ByteReader in) {
    return new TableId(in.text(), in.integer());
  }

  ByteWriter write(ByteWriter out) {
    return out.text(series).whole(period);
  }

  /** Successive periods go to successive partitions. */
  int spread() {
    return Digest.spread(series) + period;
  }
}
