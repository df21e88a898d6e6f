package io.spillover.streams.stage;

import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.StageMessage;
import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a stage's messages into one Kafka record for each partition of the next stage. A record
 * costs Kafka far more than the bytes in it.
 */
final class MessageBatcher {
  private static final int FULL_BYTES = 64 << 10;

  /**
   * A record of format 1 holds one message, and one of format 2 any number. One of this format
   * starts with the partition that sent it and its sequence number.
   */
  private static final int NUMBERED_FORMAT = 3;

  private final @Nullable ByteWriter[] batches;
  private final StageContext stage;
  private final SequenceNumbers sequence;

  MessageBatcher(StageContext stage, SequenceNumbers sequence) {
    batches = new ByteWriter[stage.partitions()];
    this.stage = stage;
    this.sequence = sequence;
  }

  /**
   * The messages of a record from the stage before, in order; empty if no stage wrote it. Should
   * that be wrong, the next record's sequence number shows the gap.
   */
  Optional<List<StageMessage>> unpack(byte @Nullable [] record) {
    List<StageMessage> messages = new ArrayList<>();
    try {
      ByteReader in = new ByteReader(record == null ? new byte[0] : record);
      int format = in.varInt();
      if (format < 1 || format > NUMBERED_FORMAT) {
        return Optional.empty();
      }
      int upstream = format == NUMBERED_FORMAT ? in.varInt() : 0;
      long number = format == NUMBERED_FORMAT ? in.varLong() : -1;
      while (!in.atEnd()) {
        messages.add(StageMessage.read(in));
      }
      if (number >= 0) {
        sequence.received(upstream, number);
      }
    } catch (IndexOutOfBoundsException | ArithmeticException | IllegalStateException unreadable) {
      return Optional.empty();
    }
    return Optional.of(messages);
  }

  void add(int partitionHash, StageMessage message) {
    int partition = Math.floorMod(partitionHash, batches.length);
    ByteWriter batch = batches[partition];
    if (batch == null) {
      batch =
          new ByteWriter()
              .varLong(NUMBERED_FORMAT)
              .varLong(stage.partition())
              .varLong(sequence.next(partition));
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
      stage.send(Destination.nextStage(partition), batch.toBytes());
    }
  }
}
