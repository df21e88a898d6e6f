package io.spillover.streams;

import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Wire;
import io.spillover.streams.wire.MessageReader;
import io.spillover.study.Study;
import io.spillover.study.UserError;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.Submission;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;

/** Reads back the records of a study's input topic, and who sent each. For one thread. */
public final class InputHistory implements AutoCloseable {
  /** Stands for the file of a record that {@code ingest} sent before its keys named files. */
  public static final String UNNAMED_FILE = "";

  /** What starts the key of a file's record; the file's name follows. */
  static final String FILE_KEY = "spillover.ingest:";

  private static final Pattern CONTENT_ID = Pattern.compile("[0-9a-f]{20}#\\d+");
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Connection connection;
  private final MessageReader reader;
  private final Admin admin;
  private final KafkaConsumer<String, byte[]> consumer;
  private final List<TopicPartition> partitions;

  /** A record, its Kafka timestamp, and its file; null for that of another producer. */
  public record Sent(Submission record, long sentAt, @Nullable String file) {}

  public InputHistory(Study study, Connection connection) {
    this.connection = connection;
    reader = new MessageReader(study, connection.formats());
    try (Admin lookup = connection.admin()) {
      partitions = TopicReader.partitions(lookup, study, List.of(Topic.INPUT));
    }
    consumer = connection.consumer();
    consumer.assign(partitions);
    admin = connection.admin();
  }

  /** Whether retention has removed some of the input. */
  public boolean isTrimmed() {
    return TopicReader.offsets(admin, partitions, OffsetSpec.earliest()).values().stream()
        .anyMatch(offset -> offset > 0);
  }

  /** Delivers what has been written since the last call; false if the topic may not be read. */
  public boolean catchUp(Consumer<Sent> receiver) {
    Map<TopicPartition, Long> unread = TopicReader.offsets(admin, partitions, OffsetSpec.latest());
    Instant deadline = Instant.now().plus(PATIENCE);
    try {
      while (true) {
        unread.entrySet().removeIf(end -> consumer.position(end.getKey()) >= end.getValue());
        if (unread.isEmpty()) {
          return true;
        }
        ConsumerRecords<String, byte[]> messages = consumer.poll(Duration.ofMillis(50));
        messages.forEach(message -> deliver(message, receiver));
        if (!messages.isEmpty()) {
          deadline = Instant.now().plus(PATIENCE);
        } else if (Instant.now().isAfter(deadline)) {
          throw new UserError(
              "the input topic at "
                  + connection
                  + " cannot be read to its end; check that the broker is up");
        }
      }
    } catch (TopicAuthorizationException e) {
      return false;
    }
  }

  @Override
  public void close() {
    Failures.uninterrupted(
        () -> {
          admin.close(Duration.ZERO);
          consumer.close(CloseOptions.timeout(Duration.ZERO));
        });
  }

  /** The file that a record with this key came from. */
  private static @Nullable String fileOf(@Nullable String key, Submission record) {
    if (key == null || record.row() == null) {
      return null;
    }
    if (key.startsWith(FILE_KEY)) {
      return key.substring(FILE_KEY.length());
    }
    // Any producer may set a row, but only ingest makes such ids.
    return key.equals(record.series())
            && record.id() != null
            && CONTENT_ID.matcher(record.id()).matches()
        ? UNNAMED_FILE
        : null;
  }

  private void deliver(ConsumerRecord<String, byte[]> message, Consumer<Sent> receiver) {
    try {
      byte[] value = reader.canonical(Topic.INPUT, message);
      if (value != null) {
        Submission record = InputMessages.submission(Wire.decode(value));
        receiver.accept(new Sent(record, message.timestamp(), fileOf(message.key(), record)));
      }
    } catch (UnreadableMessageException | Rejection e) {
      // A watermark, a probe, or something that the pipeline has rejected: none is a record.
    }
  }
}
