package io.spillover.streams.admin;

import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.client.Connection;
import io.spillover.study.UserError;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * A broker forgets the offsets of a group that has been stopped for {@code
 * offsets.retention.minutes}, by default a week. The stages would then read their topics again, and
 * the tables would count each change twice.
 */
final class LostOffsets {
  private LostOffsets() {}

  static void check(Study study, Connection connection, Admin admin, int partitions) {
    String changelog = InternalNames.changelog(study, InternalNames.TABLES);
    if (hasOffsets(study, admin)
        || !Failures.await(admin.listTopics().names()).contains(changelog)) {
      return;
    }
    // Asked again, since another instance may have made its first commit meanwhile.
    if (hasCommittedData(connection, changelog, partitions) && !hasOffsets(study, admin)) {
      throw new UserError(
          ("the cluster has lost the offsets of the group '%s', as it does after"
                  + " offsets.retention.minutes without an instance, and records would count twice;"
                  + " run once with --rebuild")
              .formatted(study.name()));
    }
  }

  private static boolean hasOffsets(Study study, Admin admin) {
    String topic = InternalNames.repartitionTopic(study, InternalNames.TABLES);
    return Failures.await(
            admin.listConsumerGroupOffsets(study.name()).partitionsToOffsetAndMetadata())
        .keySet()
        .stream()
        .anyMatch(partition -> partition.topic().equals(topic));
  }

  private static boolean hasCommittedData(Connection connection, String topic, int partitions) {
    List<TopicPartition> all =
        IntStream.range(0, partitions).mapToObj(index -> new TopicPartition(topic, index)).toList();
    try (KafkaConsumer<String, byte[]> consumer = connection.consumer()) {
      consumer.assign(all);
      Map<TopicPartition, Long> ends = consumer.endOffsets(all);
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        if (!consumer.poll(Duration.ofMillis(100)).isEmpty()) {
          return true;
        }
      }
      return false;
    }
  }
}
