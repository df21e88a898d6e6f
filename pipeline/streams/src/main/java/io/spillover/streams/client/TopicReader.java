package io.spillover.streams.client;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.Failures;
import io.spillover.streams.Topic;
import io.spillover.streams.wire.MessageReader;
import io.spillover.study.UserError;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Reads the committed messages of some of a study's topics, from their start. For one thread. */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  private final Connection connection;
  private final MessageReader messages;
  private final Admin admin;
  private final KafkaConsumer<String, byte[]> consumer;
  private final List<TopicPartition> partitions;
  private final Map<String, Topic> topics = new HashMap<>();

  /**
   * One message, in single-object encoding whatever its topic has; a null {@code value} is a
   * tombstone.
   */
  public record Delivery(
      Topic topic,
      int partition,
      long offset,
      long timestamp,
      @Nullable String key,
      byte @Nullable [] value) {}

  public TopicReader(Study study, Connection connection, List<Topic> topics) {
    this.connection = connection;
    messages = new MessageReader(study, connection.formats());
    topics.forEach(topic -> this.topics.put(topic.in(study), topic));
    admin = connection.admin();
    try {
      partitions = partitions(admin, study, topics);
      consumer = connection.consumer();
    } catch (RuntimeException e) {
      admin.close(Duration.ZERO);
      throw e;
    }
    consumer.assign(partitions);
  }

  /** Skips all that is there now. */
  public void skipToEnd() {
    consumer.endOffsets(partitions).forEach(consumer::seek);
  }

  /** Delivers what arrives within a moment. */
  public void poll(Consumer<Delivery> receiver) {
    for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
      Topic topic = requireNonNull(topics.get(record.topic()));
      receiver.accept(
          new Delivery(
              topic,
              record.partition(),
              record.offset(),
              record.timestamp(),
              record.key(),
              messages.canonical(topic, record)));
    }
  }

  /** Delivers at least all that has been written by now, waiting for transactions that are open. */
  public void catchUp(Consumer<Delivery> receiver) {
    Map<TopicPartition, Long> ends = offsets(admin, partitions, OffsetSpec.latest());
    long remaining = Long.MAX_VALUE;
    Instant deadline = Instant.MAX;
    while (true) {
      long left =
          ends.entrySet().stream()
              .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey())))
              .sum();
      if (left == 0) {
        return;
      }
      if (left < remaining) {
        remaining = left;
        deadline = Instant.now().plus(TIMEOUT);
      } else if (Instant.now().isAfter(deadline)) {
        throw new UserError(
            "nothing has come from "
                + connection
                + " for "
                + TIMEOUT.toMinutes()
                + " minutes; check that the broker is up");
      }
      poll(receiver);
    }
  }

  /** Whether retention has removed some of the messages. */
  boolean isTrimmed() {
    return offsets(admin, partitions, OffsetSpec.earliest()).values().stream()
        .anyMatch(offset -> offset > 0);
  }

  Admin admin() {
    return admin;
  }

  @Override
  public void close() {
    Failures.uninterrupted(
        () -> {
          consumer.close(CloseOptions.timeout(Duration.ZERO));
          admin.close(Duration.ZERO);
        });
  }

  public static List<TopicPartition> partitions(Admin admin, Study study, List<Topic> topics) {
    try {
      return Failures.await(
              admin
                  .describeTopics(topics.stream().map(topic -> topic.in(study)).toList())
                  .allTopicNames())
          .values()
          .stream()
          .flatMap(
              topic ->
                  topic.partitions().stream()
                      .map(partition -> new TopicPartition(topic.name(), partition.partition())))
          .toList();
    } catch (TopicAuthorizationException e) {
      throw new TopicAuthorizationException(
          topics.stream().map(topic -> topic.in(study)).collect(Collectors.toSet()));
    } catch (UnknownTopicOrPartitionException e) {
      throw new UserError(
          "the broker has no topics of the study '"
              + study.name()
              + "'; start 'spillover run' with this study first",
          e);
    }
  }

  public static Map<TopicPartition, Long> offsets(
      Admin admin, List<TopicPartition> partitions, OffsetSpec which) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    Failures.await(
            admin
                .listOffsets(
                    partitions.stream()
                        .collect(Collectors.toMap(partition -> partition, partition -> which)))
                .all())
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }
}
