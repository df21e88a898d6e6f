package io.spillover.streams.client;

import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Compares a series' own topic with how far it has been copied. */
public final class SourceOffsets {
  private SourceOffsets() {}

  /** Empty if it does not exist. */
  public static Optional<TopicDescription> describe(Admin admin, String topic) {
    try {
      return Optional.ofNullable(
          Failures.await(admin.describeTopics(List.of(topic)).allTopicNames()).get(topic));
    } catch (UnknownTopicOrPartitionException e) {
      return Optional.empty();
    }
  }

  public static List<TopicPartition> partitions(TopicDescription topic) {
    return topic.partitions().stream()
        .map(partition -> new TopicPartition(topic.name(), partition.partition()))
        .toList();
  }

  /**
   * Where the committed messages of each partition end; empty if the series has no topic that
   * exists.
   */
  public static Optional<Map<TopicPartition, Long>> ends(Admin admin, Series series) {
    return Optional.ofNullable(series.topic())
        .flatMap(source -> describe(admin, source.name()))
        .map(
            topic -> {
              Map<TopicPartition, Long> ends = new HashMap<>();
              Failures.await(
                      admin
                          .listOffsets(
                              partitions(topic).stream()
                                  .collect(
                                      Collectors.toMap(
                                          partition -> partition,
                                          partition -> OffsetSpec.latest())),
                              new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                          .all())
                  .forEach((partition, info) -> ends.put(partition, info.offset()));
              return ends;
            });
  }

  /** How many offsets up to some ends are not yet copied. */
  public static long lag(Admin admin, Study study, Series series, Map<TopicPartition, Long> ends) {
    if (ends.isEmpty()) {
      return 0;
    }
    Map<TopicPartition, OffsetAndMetadata> copied =
        Failures.await(
            admin
                .listConsumerGroupOffsets(InternalNames.source(study, series))
                .partitionsToOffsetAndMetadata());
    return ends.entrySet().stream()
        .mapToLong(
            end ->
                Math.max(
                    0,
                    end.getValue()
                        - Optional.ofNullable(copied.get(end.getKey()))
                            .map(OffsetAndMetadata::offset)
                            .orElse(0L)))
        .sum();
  }
}
