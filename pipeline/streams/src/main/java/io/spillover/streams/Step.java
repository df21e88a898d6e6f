package io.spillover.streams;

import org.apache.kafka.streams.processor.api.Record;

/** The work of one partition of a stage, from when its task opens until it closes. */
interface Step extends AutoCloseable {
  void accept(Record<Route, byte[]> record, long offset);

  @Override
  default void close() {}

  /** A stage after the first, which is sent {@link Message}s. */
  interface Inner extends Step {
    void accept(Message message);

    @Override
    default void accept(Record<Route, byte[]> record, long offset) {
      Outbox.unpack(record.value(), this::accept);
    }
  }
}
