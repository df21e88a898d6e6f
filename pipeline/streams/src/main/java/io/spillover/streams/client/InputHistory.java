package io.spillover.streams.client;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.Topic;
import io.spillover.streams.codec.InputMessages;
import io.spillover.study.spec.Study;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;

/** Reads back the records of a study's input topic, and who sent each. For one thread. */
public final class InputHistory implements AutoCloseable {
  /** Stands for the file of a record that {@code ingest} sent before its keys named files. */
  public static final String UNNAMED_FILE = "";

  /** What starts the key of a file's record; the file's name follows. */
  static final String FILE_KEY = "spillover.ingest:";

  private static final Pattern CONTENT_ID = Pattern.compile("[0-9a-f]{20}#\\d+");

  private final TopicReader reader;

  /** A record, its Kafka timestamp, and its file; null for that of another producer. */
  public record Sent(InputRecord record, long sentAt, @Nullable String file) {}

  public InputHistory(Study study, Connection connection) {
    // What cannot be read is the pipeline's to reject.
    reader = new TopicReader(study, connection, List.of(Topic.INPUT));
  }

  /** Whether retention has removed some of the input. */
  public boolean isTrimmed() {
    return reader.isTrimmed();
  }

  /** Delivers what has been written since the last call; false if the topic may not be read. */
  public boolean catchUp(Consumer<Sent> receiver) {
    try {
      reader.catchUp(message -> deliver(message, receiver));
      return true;
    } catch (TopicAuthorizationException e) {
      return false;
    }
  }

  @Override
  public void close() {
    reader.close();
  }

  /** The file that a record with this key came from. */
  private static @Nullable String fileOf(@Nullable String key, InputRecord record) {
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

  private void deliver(TopicReader.Delivery delivery, Consumer<Sent> receiver) {
    try {
      InputRecord record = InputMessages.record(requireNonNull(delivery.message()));
      receiver.accept(new Sent(record, delivery.timestamp(), fileOf(delivery.key(), record)));
    } catch (Rejection e) {
      // A watermark or a probe is no record.
    }
  }
}
