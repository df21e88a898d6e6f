package io.spillover.streams;

import io.spillover.streams.wire.Envelope;
import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;

/**
 * A message of the input topic, not yet read.
 *
 * @param sentAt its Kafka timestamp
 */
record Arrival(Envelope envelope, long sentAt, long offset) {
  static Arrival read(ByteReader in) {
    return new Arrival(Envelope.read(in), in.whole(), in.whole());
  }

  ByteWriter write(ByteWriter out) {
    return envelope.write(out).whole(sentAt).whole(offset);
  }
}
