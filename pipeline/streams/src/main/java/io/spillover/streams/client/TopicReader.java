package io.spillover.streams.client;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Wire;
import io.spillover.streams.Failures;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.streams.wire.MessageReader;
import io.spillover.study.UserError;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the committed messages of some of a study's topics, from their start. It delivers only what
 * is well formed for its topic and key. For one thread.
 */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);

  private final Connection connection;
  private final MessageReader messages;
  private final @Nullable ForeignMessages foreign;
  private final Admin admin;
  private final KafkaConsumer<String, byte[]> consumer;
  private final List<TopicPartition> partitions;
  private final Map<String, Topic> topics = new HashMap<>();

  /**
   * One message.
   *
   * @param value in single-object encoding whatever its topic has; null for a tombstone
   * @param message the value, decoded
   * @param problem why it cannot be read; the value is then as it came
   */
  public record Delivery(
      Topic topic,
      int partition,
      long offset,
      long timestamp,
      @Nullable String key,
      byte @Nullable [] value,
      @Nullable SpecificRecord message,
      @Nullable String problem) {
    /** One of Spillover's own messages. */
    public Delivery(
        Topic topic,
        int partition,
        long offset,
        long timestamp,
        @Nullable String key,
        byte @Nullable [] value) {
      this(
          topic,
          partition,
          offset,
          timestamp,
          key,
          value,
          value == null ? null : ResultDecoder.message(value),
          null);
    }
  }

  /** For a caller that leaves it to another reader to tell of foreign messages. */
  public TopicReader(Study study, Connection connection, List<Topic> topics) {
    this(study, connection, topics, new ForeignMessages(warning -> {}));
  }

  /**
   * {@code foreign} takes what is not well formed. If it is null, that is delivered with its
   * problem.
   */
  public TopicReader(
      Study study, Connection connection, List<Topic> topics, @Nullable ForeignMessages foreign) {
    this.foreign = foreign;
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
    consumer.poll(POLL).forEach(record -> deliver(record, receiver));
    if (foreign != null) {
      foreign.tellIfDue();
    }
  }

  /** Delivers at least all that has been written by now, waiting for transactions that are open. */
  public void catchUp(Consumer<Delivery> receiver) {
    connection.readTo(
        consumer,
        offsets(admin, partitions, OffsetSpec.latest()),
        record -> deliver(record, receiver));
    if (foreign != null) {
      foreign.tell();
    }
  }

  private void deliver(ConsumerRecord<String, byte[]> record, Consumer<Delivery> receiver) {
    Delivery delivery = read(record);
    if (foreign == null) {
      receiver.accept(delivery);
    } else if (delivery.problem() != null) {
      foreign.add(record.topic(), delivery);
    } else {
      foreign.sawOwn(delivery);
      receiver.accept(delivery);
    }
  }

  private Delivery read(ConsumerRecord<String, byte[]> record) {
    Topic topic = requireNonNull(topics.get(record.topic()));
    byte[] value = record.value();
    SpecificRecord message = null;
    String problem = null;
    try {
      message = messages.read(topic, record);
      if (message != null && !MessageReader.isCanonical(record)) {
        value = Wire.encode(message);
      }
    } catch (UnreadableMessageException e) {
      problem = e.getMessage();
    }
    return new Delivery(
        topic,
        record.partition(),
        record.offset(),
        record.timestamp(),
        record.key(),
        value,
        message,
        problem);
  }

  /** Whether retention has removed some of the messages. */
  public boolean isTrimmed() {
    return offsets(admin, partitions, OffsetSpec.earliest()).values().stream()
        .anyMatch(offset -> offset > 0);
  }

  public int partitionCount() {
    return partitions.size();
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
