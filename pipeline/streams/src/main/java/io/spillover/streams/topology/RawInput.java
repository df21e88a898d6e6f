package io.spillover.streams.topology;

import io.spillover.streams.wire.Envelope;
import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;

/**
 * A message of the input topic, not yet read.
 *
 * @param sentAt its Kafka timestamp
 */
record RawInput(Envelope envelope, long sentAt, long offset) {
  static RawInput read(ByteReader in) {
    return new RawInput(Envelope.read(in), in.varLong(), in.varLong());
  }

  ByteWriter write(ByteWriter out) {
    return envelope.write(out).varLong(sentAt).varLong(offset);
  }
}
