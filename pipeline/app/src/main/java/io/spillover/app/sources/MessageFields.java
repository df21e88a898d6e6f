package io.spillover.app.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.app.files.formats.AvroFields;
import io.spillover.app.files.json.JsonFields;
import io.spillover.schemas.SourceMessage;
import io.spillover.schemas.UnreadableMessageException;
import io.spillover.streams.Failures;
import io.spillover.streams.source.SourceMessages;
import io.spillover.streams.wire.Formats;
import io.spillover.streams.wire.RegistryOutage;
import io.spillover.streams.wire.SourceAvro;
import io.spillover.study.Digest;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.SourceTopic;
import io.spillover.study.table.Rejection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.List;
import java.util.Map;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the messages of a series' own topic into fields by their dotted names. For one thread at
 * a time.
 */
public final class MessageFields {
  private final SourceTopic topic;
  private final FileFormat format;
  private final List<Schema> schemas;
  private final SourceAvro avro;

  /**
   * A message's fields.
   *
   * @param schema null for JSON
   */
  public record Fields(Map<String, String> cells, @Nullable Schema schema) {
    /** Whether it is a change event in Debezium's form that deletes its row. */
    boolean isDeletion() {
      return "d".equals(cells.get("op"))
          && cells.getOrDefault("after", "").isEmpty()
          && cells.keySet().stream().anyMatch(name -> name.startsWith("before"));
    }
  }

  /** {@code place} is where errors say that the topic was named. */
  public MessageFields(SourceTopic topic, FileFormat format, Formats formats, String place) {
    this.topic = topic;
    this.format = format;
    schemas = topic.schemas().stream().map(file -> schema(file, place)).toList();
    if (topic.format() == SourceTopic.Format.AVRO
        && schemas.isEmpty()
        && formats.registry() == null) {
      throw new UserError(
          place
              + ": Avro cannot be read without its schema; give --schema-registry URL, or name an"
              + " .avsc file under 'schema'");
    }
    avro = new SourceAvro(schemas, formats);
  }

  /** Those that the study gives as files. */
  List<Schema> schemas() {
    return schemas;
  }

  /** A tombstone has no cells. */
  public Fields read(SourceMessage message) throws Rejection, RegistryOutage {
    byte[] value = SourceMessages.bytes(message.getValue());
    if (message.getTruncated()) {
      throw new Rejection(
          Rejection.Code.UNREADABLE,
          "the message is too large; send values of at most "
              + (SourceMessages.MAX_VALUE_BYTES >> 10)
              + " KiB, under short keys");
    }
    try {
      if (value == null || topic.format() == SourceTopic.Format.JSON) {
        return new Fields(value == null ? Map.of() : JsonFields.ofMessage(value, format), null);
      }
      GenericRecord record =
          avro.read(topic.name(), value, SourceMessages.bytes(message.getSchemaId()));
      return new Fields(AvroFields.flatten(record, format), record.getSchema());
    } catch (UnreadableMessageException e) {
      throw new Rejection(Rejection.Code.UNREADABLE, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new Rejection(
          Rejection.Code.UNREADABLE,
          "the message is not one JSON object ("
              + JsonFields.problem(e)
              + "); correct its producer, or 'format'");
    } catch (AvroRuntimeException
        | DateTimeException
        | NumberFormatException
        | ArithmeticException e) {
      throw new Rejection(
          Rejection.Code.BAD_VALUE,
          "a field does not hold what its type says ("
              + Words.shorten(Failures.rootMessage(e))
              + "); correct its producer");
    }
  }

  /** A key as an id: its text, or a digest of one that is binary or long. */
  static String key(SourceMessage message) {
    byte[] key = SourceMessages.bytes(message.getKey());
    if (key == null) {
      return "";
    }
    String text = new String(key, UTF_8);
    boolean plain =
        text.length() <= Ids.MAX_LENGTH / 2
            && text.chars().noneMatch(c -> Character.isISOControl(c) || c == '\uFFFD');
    return plain ? text : new Digest().add(key).hex();
  }

  private static Schema schema(Path file, String place) {
    try {
      Schema schema = new Schema.Parser().parse(file.toFile());
      if (schema.getType() != Schema.Type.RECORD) {
        throw new UserError(
            place + ": the schema " + file + " is not that of a record; give one with fields");
      }
      return schema;
    } catch (IOException | AvroRuntimeException e) {
      throw new UserError(
          "%s: %s cannot be read as an Avro schema (%s); give an .avsc file"
              .formatted(place, file, Words.shorten(Failures.rootMessage(e))),
          e);
    }
  }
}
