package io.spillover.streams.stage;

import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.StageMessage;
import org.apache.kafka.streams.processor.api.Record;

/** The work of one partition of a stage, from when its task opens until it closes. */
public interface Stage extends AutoCloseable {
  void accept(Record<Destination, byte[]> record, long offset);

  @Override
  default void close() {}

  /** A stage after the first, which is sent {@link StageMessage}s. */
  interface Downstream extends Stage {
    void accept(StageMessage message);

    @Override
    default void accept(Record<Destination, byte[]> record, long offset) {
      MessageBatcher.unpack(record.value(), this::accept);
    }
  }
}
