package io.spillover.streams;

import io.spillover.study.Digest;
import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;

/** A job, by its id, and one of its periods. */
record ResultId(String job, int period) {
  static ResultId read(ByteReader in) {
    return new ResultId(in.text(), in.integer());
  }

  ByteWriter write(ByteWriter out) {
    return out.text(job).whole(period);
  }

  /** The planner partition that computes it. Stored state depends on this rule. */
  int owner(int partitions) {
    return Math.floorMod(Digest.spread(job) + period, partitions);
  }
}
