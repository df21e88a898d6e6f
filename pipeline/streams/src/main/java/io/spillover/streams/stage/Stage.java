package io.spillover.streams.stage;

import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.StageMessage;
import org.apache.kafka.streams.processor.api.Record;

/** The work of one partition of a stage, from when its task opens until it closes. */
public sealed interface Stage extends AutoCloseable {
  @Override
  default void close() {}

  /** The stage that reads the input topic. */
  non-sealed interface First extends Stage {
    void accept(Record<Destination, byte[]> record, long offset);
  }

  /** A stage that is sent {@link StageMessage}s by the one before it. */
  non-sealed interface Downstream extends Stage {
    void accept(StageMessage message);
  }
}
