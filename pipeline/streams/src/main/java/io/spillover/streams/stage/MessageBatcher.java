package io.spillover.streams.stage;

import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.StageMessage;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a stage's messages into one Kafka record for each partition of the next stage. A record
 * costs Kafka far more than the bytes in it.
 */
final class MessageBatcher {
  private static final int FULL_BYTES = 64 << 10;

  /** A record of format 1 holds one message, and one of this format any number. */
  private static final int BATCH_FORMAT = 2;

  private final @Nullable ByteWriter[] batches;
  private final BiConsumer<Destination, byte[]> outlet;

  MessageBatcher(int partitions, BiConsumer<Destination, byte[]> outlet) {
    batches = new ByteWriter[partitions];
    this.outlet = outlet;
  }

  /** Hands over the messages of a record, in order. */
  static void unpack(byte[] record, Consumer<StageMessage> receiver) {
    ByteReader in = PrefixedStore.reader(record);
    while (!in.atEnd()) {
      receiver.accept(StageMessage.read(in));
    }
  }

  void add(int partitionHash, StageMessage message) {
    int partition = Math.floorMod(partitionHash, batches.length);
    ByteWriter batch = batches[partition];
    if (batch == null) {
      batch = new ByteWriter().varLong(BATCH_FORMAT);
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
      outlet.accept(Destination.nextStage(partition), batch.toBytes());
    }
  }
}
