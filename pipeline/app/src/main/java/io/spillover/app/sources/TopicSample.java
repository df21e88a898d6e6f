package io.spillover.app.sources;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.SourceMessage;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.SourceOffsets;
import io.spillover.streams.source.SourceMessages;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads some messages of a user's topic, and joins no group. */
public final class TopicSample {
  /** From each end of each partition, so that old and new forms of the messages are both met. */
  private static final int AT_EACH_END = 500;

  private TopicSample() {}

  /** Empty if there is no such topic. */
  public static Optional<List<SourceMessage>> read(Connection connection, String topic) {
    try (Admin admin = connection.admin();
        KafkaConsumer<byte[], byte[]> consumer = connection.rawConsumer(Map.of())) {
      return SourceOffsets.describe(admin, topic)
          .map(SourceOffsets::partitions)
          .map(
              partitions ->
                  partitions.stream()
                      .flatMap(partition -> read(connection, consumer, partition).stream())
                      .toList());
    }
  }

  private static List<SourceMessage> read(
      Connection connection, KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition) {
    List<TopicPartition> one = List.of(partition);
    consumer.assign(one);
    long first = requireNonNull(consumer.beginningOffsets(one).get(partition));
    long end = requireNonNull(consumer.endOffsets(one).get(partition));
    long middle = Math.min(end, first + AT_EACH_END);
    List<SourceMessage> messages = new ArrayList<>();
    for (long[] range :
        List.of(
            new long[] {first, middle}, new long[] {Math.max(middle, end - AT_EACH_END), end})) {
      consumer.seek(partition, range[0]);
      connection.readTo(
          consumer,
          Map.of(partition, range[1]),
          record -> {
            if (record.offset() < range[1]) {
              messages.add(SourceMessages.copy("", record, record.timestamp()));
            }
          });
    }
    return messages;
  }
}
