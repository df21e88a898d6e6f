package io.spillover.streams.codec;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.Digest;

/** A job, by its id, and one of its periods. */
public record ResultId(String job, int period) {
  public static ResultId read(ByteReader in) {
    return new ResultId(in.string(), in.varInt());
  }

  public ByteWriter write(ByteWriter out) {
    return out.string(job).varLong(period);
  }

  /** The planner partition that computes it. Stored state depends on this rule. */
  public int owner(int partitions) {
    return Math.floorMod(Digest.partitionHash(job) + period, partitions);
  }
}
