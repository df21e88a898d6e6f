package io.spillover.streams.admin;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.Topic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.stage.SequenceNumbers;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.study.spec.Study;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Holds the consumer group's offsets to those that the stages keep in their stores. A broker
 * forgets a stopped group's after {@code offsets.retention.minutes}, and an operator may reset
 * them; either would make records count twice, or not at all.
 */
final class GroupOffsets {
  /** Kafka Streams' metadata for a partition without a time: the version 1 and the long −1. */
  private static final String OWN_METADATA =
      Base64.getEncoder().encodeToString(ByteBuffer.allocate(9).put((byte) 1).putLong(-1).array());

  private final Study study;
  private final Connection connection;
  private final Admin admin;
  private final StudyTopics topics;

  /**
   * What must be done.
   *
   * @param offsets those to set
   * @param losses the input that has expired unread
   * @param unknown whether the stores would count some changes twice, as their offsets are unknown
   */
  record Corrections(
      Map<TopicPartition, Long> offsets, List<Manifest.InputLoss> losses, boolean unknown) {
    static final Corrections NONE = new Corrections(Map.of(), List.of(), false);
  }

  GroupOffsets(Study study, Connection connection, Admin admin, StudyTopics topics) {
    this.study = study;
    this.connection = connection;
    this.admin = admin;
    this.topics = topics;
  }

  /** Whether the input has a partition for which the group has no offset that can be read. */
  boolean inputIsOutOfRange() {
    Map<TopicPartition, Long> committed = committed(false);
    List<String> input = List.of(Topic.INPUT.in(study));
    Map<TopicPartition, Long> ends = topics.offsets(input, OffsetSpec.latest());
    return topics.offsets(input, OffsetSpec.earliest()).entrySet().stream()
        .anyMatch(
            start -> {
              long offset = committed.getOrDefault(start.getKey(), -1L);
              return offset < start.getValue()
                  || offset > ends.getOrDefault(start.getKey(), offset);
            });
  }

  /** For a group without members. */
  Corrections check(int inputEpoch) {
    Map<TopicPartition, Long> committed = committed(true);
    Map<TopicPartition, Long> offsets = new HashMap<>();
    List<Manifest.InputLoss> losses = new ArrayList<>();
    boolean unknown = false;
    for (Map.Entry<String, String> source : InternalNames.stagesByTopic(study).entrySet()) {
      boolean isInput = source.getValue().equals(InternalNames.ADMIT);
      Map<TopicPartition, Long> starts =
          topics.offsets(List.of(source.getKey()), OffsetSpec.earliest());
      Map<TopicPartition, Long> ends =
          topics.offsets(List.of(source.getKey()), OffsetSpec.latest());
      // The other changelogs are large, and sequence numbers show if their offsets are wrong.
      if (!isInput
          && starts.keySet().stream()
              .allMatch(one -> committed.containsKey(one) || Objects.equals(ends.get(one), 0L))) {
        continue;
      }
      Map<Integer, Optional<SequenceNumbers.Position>> stored =
          storedPositions(source.getValue(), isInput ? inputEpoch : 0);
      for (TopicPartition partition : starts.keySet()) {
        long start = requireNonNull(starts.get(partition));
        long end = requireNonNull(ends.get(partition));
        long group = committed.getOrDefault(partition, -1L);
        Optional<SequenceNumbers.Position> own =
            stored.getOrDefault(partition.partition(), Optional.empty());
        // The group's offset is past the stage's own by any ends of transactions.
        long next = Math.max(group, own.map(SequenceNumbers.Position::offset).orElse(0L));
        if (group < 0
            && start == next + 1
            && own.filter(SequenceNumbers.Position::markerFollows).isPresent()) {
          next = start;
        }
        unknown |= next > end;
        // Stores of format 2 keep no offset, and only the tables are changed by a second reading.
        unknown |=
            group < 0
                && own.isEmpty()
                && stored.containsKey(partition.partition())
                && start < end
                && source.getValue().equals(InternalNames.TABLES);
        if (isInput && next < start) {
          losses.add(new Manifest.InputLoss(partition.partition(), next, start));
        }
        if (Math.max(next, start) != group) {
          offsets.put(partition, Math.max(next, start));
        }
      }
    }
    return new Corrections(offsets, losses, unknown);
  }

  /** Every stage from the start of its topic. What has expired of the input is lost. */
  Corrections fromStart() {
    Map<TopicPartition, Long> starts =
        topics.offsets(InternalNames.stagesByTopic(study).keySet(), OffsetSpec.earliest());
    List<Manifest.InputLoss> losses =
        starts.entrySet().stream()
            .filter(
                start ->
                    start.getKey().topic().equals(Topic.INPUT.in(study)) && start.getValue() > 0)
            .map(start -> new Manifest.InputLoss(start.getKey().partition(), 0, start.getValue()))
            .toList();
    return new Corrections(starts, losses, false);
  }

  void set(Map<TopicPartition, Long> offsets) {
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
    offsets.forEach(
        (partition, offset) -> next.put(partition, new OffsetAndMetadata(offset, OWN_METADATA)));
    // The coordinator learns of a new topic a moment after the controller has made it.
    StudyTopics.waitUntil(
        () -> {
          try {
            if (!next.isEmpty()) {
              Failures.await(admin.alterConsumerGroupOffsets(study.name(), next).all());
            }
            return true;
          } catch (UnknownTopicOrPartitionException | UnknownMemberIdException e) {
            return false;
          }
        },
        "the offsets of the group '"
            + study.name()
            + "' cannot be set; stop all its instances, and start again");
  }

  /**
   * The offsets that the pipeline has set. Kafka Streams gives each some metadata, and tools that
   * reset offsets give none. {@code stable} waits for the transactions that are open.
   */
  private Map<TopicPartition, Long> committed(boolean stable) {
    Map<TopicPartition, Long> committed = new HashMap<>();
    Failures.await(
            admin
                .listConsumerGroupOffsets(
                    study.name(), new ListConsumerGroupOffsetsOptions().requireStable(stable))
                .partitionsToOffsetAndMetadata())
        .forEach(
            (partition, offset) -> {
              if (offset != null && !offset.metadata().isEmpty()) {
                committed.put(partition, offset.offset());
              }
            });
    return committed;
  }

  /** For each partition of a stage's changelog that holds anything, the position that it holds. */
  private Map<Integer, Optional<SequenceNumbers.Position>> storedPositions(
      String stage, int topicEpoch) {
    Map<TopicPartition, Long> ends =
        topics.offsets(List.of(InternalNames.changelog(study, stage)), OffsetSpec.latest());
    Map<Integer, Optional<SequenceNumbers.Position>> stored = new HashMap<>();
    if (ends.values().stream().allMatch(end -> end == 0)) {
      return stored;
    }
    try (KafkaConsumer<String, byte[]> consumer = connection.consumer()) {
      consumer.assign(ends.keySet());
      connection.readTo(
          consumer,
          ends,
          entry -> {
            if (String.valueOf(SequenceNumbers.PREFIX).equals(entry.key())
                && entry.value() != null) {
              stored.put(
                  entry.partition(),
                  SequenceNumbers.position(PrefixedStore.reader(entry.value()), topicEpoch));
            } else {
              stored.putIfAbsent(entry.partition(), Optional.empty());
            }
          });
    }
    return stored;
  }
}
