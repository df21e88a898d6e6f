package io.spillover.streams.source;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Wire;
import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.Markers;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.InputMessages;
import io.spillover.streams.codec.RejectMessages;
import io.spillover.study.Words;
import io.spillover.study.table.Rejection;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Copies a series' own topic into the input for as long as this instance has its partitions. Each
 * transaction holds messages and the offsets after them. It goes in rounds: one copies all
 * partitions up to where they ended at one moment, and then says so with a marker. Event time
 * counts only at those markers, so a partition that is read first closes no period for the others.
 */
final class TopicCopy implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final long TRANSACTION_MILLIS = 200;

  /** Messages go to one input partition in runs of this many, which fills batches. */
  private static final int RUN = 1000;

  private final SourceCopier.Task task;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Set<TopicPartition> partitions;
  private final Producer<String, byte[]> producer;
  private final String input;

  /**
   * How many partitions the consumer has ever been given; one may be lost and given again in one
   * poll.
   */
  private final LongSupplier assignments;

  private final long assignedAtStart;

  /** The ids of both topics. Offsets that were committed for others say nothing of these. */
  private final String topicIds;

  private final Map<TopicPartition, Long> ranks = new HashMap<>();
  private final Map<TopicPartition, Long> committed = new HashMap<>();
  private Map<TopicPartition, Long> ends = Map.of();
  private boolean inTransaction;
  private long begunAt;
  private long sent;

  TopicCopy(
      SourceCopier.Task task,
      KafkaConsumer<byte[], byte[]> consumer,
      String sourceId,
      LongSupplier assignments) {
    this.assignments = assignments;
    assignedAtStart = assignments.getAsLong();
    this.task = task;
    this.consumer = consumer;
    partitions = Set.copyOf(consumer.assignment());
    input = Topic.INPUT.in(task.study());
    topicIds = sourceId + " " + task.inputId();
    producer =
        task.connection()
            .transactionalProducer(
                InternalNames.source(task.study(), task.series()),
                Map.of(
                    ProducerConfig.COMPRESSION_TYPE_CONFIG,
                    "lz4",
                    ProducerConfig.LINGER_MS_CONFIG,
                    "5",
                    ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                    "20000"));
  }

  /** Ends any transaction of an earlier owner, and goes on from where that one had committed. */
  void start() {
    producer.initTransactions();
    Map<TopicPartition, OffsetAndMetadata> stored = consumer.committed(partitions);
    consumer
        .beginningOffsets(partitions)
        .forEach((partition, first) -> resume(partition, first, stored.get(partition)));
    consumer.resume(partitions);
    ends = consumer.endOffsets(partitions);
    if (!isRoundDone()) {
      mark(0);
    }
    advance();
  }

  private void resume(TopicPartition partition, long first, @Nullable OffsetAndMetadata stored) {
    long next = first;
    if (stored != null && stored.metadata().startsWith(topicIds + " ")) {
      ranks.put(partition, Long.parseLong(stored.metadata().substring(topicIds.length() + 1)));
      next = Math.max(first, stored.offset());
      if (stored.offset() < first) {
        reportLoss(partition, stored.offset(), first);
      } else if (stored.offset()
          > consumer.endOffsets(List.of(partition)).getOrDefault(partition, next)) {
        task.warnings()
            .accept(
                partition
                    + " is shorter than what was read of it, so it is read again from its start");
        next = first;
      }
    }
    consumer.seek(partition, next);
  }

  /** Copies what one poll gives; false once the partitions are no longer the same. */
  boolean step() {
    ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
    if (assignments.getAsLong() != assignedAtStart || !consumer.assignment().equals(partitions)) {
      return false;
    }
    if (ends.isEmpty()) {
      // The end of another producer's transaction moves the position without a message.
      if (positions().equals(committed)) {
        return true;
      }
      ends = consumer.endOffsets(partitions);
    }
    for (TopicPartition partition : partitions) {
      long end = requireNonNull(ends.get(partition));
      records.records(partition).stream()
          .filter(record -> record.offset() < end)
          .forEach(record -> copy(partition, record));
      long position = consumer.position(partition);
      if (position > end) {
        consumer.seek(partition, end);
      }
      if (position >= end) {
        consumer.pause(List.of(partition));
      }
    }
    advance();
    return true;
  }

  private void advance() {
    if (isRoundDone()) {
      mark(1);
      commit();
      ends = Map.of();
      consumer.resume(partitions);
    } else if (inTransaction && System.currentTimeMillis() - begunAt > TRANSACTION_MILLIS) {
      commit();
    }
  }

  private boolean isRoundDone() {
    return ends.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  private Map<TopicPartition, Long> positions() {
    return partitions.stream()
        .collect(Collectors.toMap(partition -> partition, consumer::position));
  }

  /** A producer may stamp a correction with an earlier time, and it must still come later. */
  private void copy(TopicPartition partition, ConsumerRecord<byte[], byte[]> record) {
    long rank =
        ranks.merge(partition, Math.min(record.timestamp(), System.currentTimeMillis()), Math::max);
    send(
        new ProducerRecord<>(
            input,
            (int) (sent++ / RUN % task.inputPartitions()),
            task.series().name(),
            Wire.encode(SourceMessages.copy(task.series().name(), record, rank))));
  }

  /** See {@link Markers#source}. */
  private void mark(int parity) {
    String name = Markers.source(task.series().name());
    byte[] marker =
        Wire.encode(InputMessages.watermark(name, 2 * System.currentTimeMillis() + parity, true));
    IntStream.range(0, task.inputPartitions())
        .forEach(partition -> send(new ProducerRecord<>(input, partition, name, marker)));
  }

  private void reportLoss(TopicPartition partition, long from, long to) {
    String origin = "%s/%d/%d-%d".formatted(partition.topic(), partition.partition(), from, to - 1);
    String reason =
        "up to %s expired or were deleted before they could be read, and the results lack them; send them again"
            .formatted(Words.count(to - from, "message"));
    task.warnings().accept(origin + ": " + reason);
    task.lost().accept(to - from);
    send(
        new ProducerRecord<>(
            Topic.REJECTS.in(task.study()),
            origin + " " + task.series().name(),
            Wire.encode(
                RejectMessages.message(
                    task.series().name(),
                    origin,
                    new Rejection(Rejection.Code.LOST, reason),
                    null,
                    System.currentTimeMillis()))));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
  private void send(ProducerRecord<String, byte[]> record) {
    if (!inTransaction) {
      producer.beginTransaction();
      inTransaction = true;
      begunAt = System.currentTimeMillis();
    }
    producer.send(record);
  }

  private void commit() {
    committed.putAll(positions());
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    committed.forEach(
        (partition, offset) ->
            offsets.put(
                partition,
                new OffsetAndMetadata(offset, topicIds + " " + ranks.getOrDefault(partition, 0L))));
    producer.sendOffsetsToTransaction(offsets, consumer.groupMetadata());
    producer.commitTransaction();
    inTransaction = false;
  }

  /** Closing aborts an open transaction, which would hold up every reader of the input. */
  @Override
  public void close() {
    Failures.uninterrupted(() -> producer.close(Duration.ofSeconds(5)));
  }
}
