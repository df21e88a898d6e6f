package io.spillover.streams;

import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a stage's messages into one Kafka record for each partition of the next stage. A record
 * costs Kafka far more than the bytes in it.
 */
final class Outbox {
  private static final int FULL_BYTES = 64 << 10;

  /** A record of format 1 holds one message, and one of this format any number. */
  private static final int BATCH_FORMAT = 2;

  private final @Nullable ByteWriter[] batches;
  private final BiConsumer<Route, byte[]> outlet;

  Outbox(int partitions, BiConsumer<Route, byte[]> outlet) {
    batches = new ByteWriter[partitions];
    this.outlet = outlet;
  }

  /** Hands over the messages of a record, in order. */
  static void unpack(byte[] record, Consumer<Message> receiver) {
    ByteReader in = Drawer.reader(record);
    while (!in.atEnd()) {
      receiver.accept(Message.read(in));
    }
  }

  void add(int spread, Message message) {
    int partition = Math.floorMod(spread, batches.length);
    ByteWriter batch = batches[partition];
    if (batch == null) {
      batch = new ByteWriter().whole(BATCH_FORMAT);
      batches[partition] = batch;
    }
    if (message.write(batch).size() >= FULL_BYTES) {
      send(partition);
    }
  }

  void flush() {
    IntStream.range(0, batches.length).forEach(this::send);
  }

  private void send(int partition) {
    ByteWriter batch = batches[partition];
    if (batch != null) {
      batches[partition] = null;
      outlet.accept(Route.next(partition), batch.toBytes());
    }
  }
}
