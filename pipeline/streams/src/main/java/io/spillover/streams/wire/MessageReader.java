package io.spillover.streams.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Wire;
import io.spillover.schemas.WriterSchema;
import io.spillover.streams.StoredFormat;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.OutputCheck;
import io.spillover.study.ByteReader;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads a message in whichever format it came. They cannot be confused: a plain record starts with
 * the length of its series' name, which as C3 01 would be negative and as 0 empty.
 */
public final class MessageReader {
  private static final int MAX_BYTES = 512 << 10;
  private static final int MAX_HEADER_BYTES = 256;

  private final Study study;
  private final Formats formats;
  private final String inputTopic;

  public MessageReader(Study study, Formats formats) {
    this.study = study;
    this.formats = formats;
    inputTopic = Topic.INPUT.in(study);
  }

  /** Whether a message is refused for its size alone. Any other is small enough to be stored. */
  public static boolean isOversize(Envelope message) {
    return length(message.value()) > MAX_BYTES || headerLength(message) > MAX_HEADER_BYTES;
  }

  /** Reads an input message. It does not wait out an outage. */
  public SpecificRecord read(Envelope message) throws UnreadableMessageException, RegistryOutage {
    byte[] value = message.value();
    if (value == null) {
      throw new UnreadableMessageException(
          "the message has no value; to withdraw a record, send it with deleted set");
    }
    if (isOversize(message)) {
      throw new UnreadableMessageException(
          value.length > MAX_BYTES
              ? "the message has "
                  + Words.count(value.length, "byte")
                  + "; send one record of at most 512 KiB"
              : "the header that names the schema has "
                  + Words.count(headerLength(message), "byte")
                  + "; give the schema's name or id alone");
    }
    return decode(Topic.INPUT, inputTopic, message, value);
  }

  /**
   * A client's view of a message of any topic; null for a tombstone. On an output topic, it is one
   * that the pipeline could have written under that key.
   */
  public @Nullable SpecificRecord read(Topic topic, ConsumerRecord<String, byte[]> record)
      throws UnreadableMessageException {
    Envelope envelope = Envelope.of(record.value(), record.headers());
    byte[] value = envelope.value();
    if (topic == Topic.INPUT) {
      return Formats.patiently(() -> input(envelope));
    }
    SpecificRecord message =
        value == null
            ? null
            : Formats.<SpecificRecord, UnreadableMessageException>patiently(
                () -> output(topic, record, envelope, value));
    OutputCheck.check(topic, record.key(), message);
    return message;
  }

  /** A message in single-object encoding; null for a tombstone, and for what cannot be read. */
  public byte @Nullable [] canonical(Topic topic, ConsumerRecord<String, byte[]> record) {
    try {
      SpecificRecord message = read(topic, record);
      return message == null ? null : Wire.encode(message);
    } catch (UnreadableMessageException e) {
      return null;
    }
  }

  /** Whether a message that was read is in single-object encoding under a current schema. */
  public static boolean isCanonical(ConsumerRecord<String, byte[]> record) {
    return isSingleObject(Envelope.of(record.value(), record.headers()), record.value())
        && OwnSchemas.knows(record.value());
  }

  /** One id that fails is the pipeline's to wait for or reject; it holds up no client. */
  private SpecificRecord input(Envelope message) throws UnreadableMessageException, RegistryOutage {
    try {
      return read(message);
    } catch (RegistryOutage e) {
      if (e.extent() == RegistryOutage.Extent.ONE_ID) {
        throw new UnreadableMessageException(e.reason());
      }
      throw e;
    }
  }

  /** An output topic's schemas are known, so its readers can do without a registry that is away. */
  private SpecificRecord output(
      Topic topic, ConsumerRecord<String, byte[]> record, Envelope message, byte[] value)
      throws UnreadableMessageException, RegistryOutage {
    try {
      return decode(topic, record.topic(), message, value);
    } catch (RegistryOutage e) {
      if (e.extent() == RegistryOutage.Extent.NONE) {
        throw e;
      }
      return withoutRegistry(topic, record.key(), value)
          .orElseThrow(() -> new UnreadableMessageException(e.reason()));
    } catch (UnreadableMessageException e) {
      if (topic != Topic.STATUS || !OutputCheck.LAYOUT_KEY.equals(record.key())) {
        throw e;
      }
      return layout(record, message, value, e);
    }
  }

  /** To pass over a real layout would be to mistake what the stored data are. */
  private SpecificRecord layout(
      ConsumerRecord<String, byte[]> record,
      Envelope message,
      byte[] value,
      UnreadableMessageException cause)
      throws UnreadableMessageException {
    // Any release's layout starts with its format, in one byte of zigzag encoding.
    int first = Formats.SINGLE_OBJECT_HEADER_BYTES;
    if (isSingleObject(message, value)
        && !OwnSchemas.knows(value)
        && value.length > first
        && value[first] % 2 == 0) {
      StoredFormat.requireReadable(value[first] / 2);
    }
    SpecificRecord layout =
        withoutRegistry(Topic.STATUS, record.key(), value).orElseThrow(() -> cause);
    if (formats.registry() == null) {
      throw new UserError(
          "%s/%d/%d cannot be read: %s"
              .formatted(record.topic(), record.partition(), record.offset(), cause.getMessage()),
          cause);
    }
    return layout;
  }

  /** A value in Confluent's format, if it reads as a message of the topic under its own key. */
  private static Optional<SpecificRecord> withoutRegistry(
      Topic topic, @Nullable String key, byte[] value) {
    for (Schema schema : Formats.isConfluent(value) ? topic.schemas() : List.<Schema>of()) {
      try {
        SpecificRecord message =
            OwnSchemas.named(schema.getName()).read(value, Formats.CONFLUENT_HEADER_BYTES);
        OutputCheck.check(topic, key, message);
        return Optional.of(message);
      } catch (UnreadableMessageException e) {
        // It may be of the topic's next schema.
      }
    }
    return Optional.empty();
  }

  private SpecificRecord decode(Topic topic, String topicName, Envelope message, byte[] value)
      throws UnreadableMessageException, RegistryOutage {
    if (isSingleObject(message, value)) {
      for (WriterSchema writer : formats.writers()) {
        if (writer.fingerprint() == OwnSchemas.fingerprint(value)) {
          return writer.read(value, Formats.SINGLE_OBJECT_HEADER_BYTES);
        }
      }
      return Wire.decode(value);
    }
    if (topic != Topic.INPUT && isJson(message, value)) {
      return AvroJson.read(
          OwnSchemas.schema(new String(requireNonNull(message.schemaName()), UTF_8)), value);
    }
    if (message.schemaName() != null) {
      return OwnSchemas.named(new String(message.schemaName(), UTF_8)).read(value, 0);
    }
    if (message.schemaId() != null) {
      return registered(topicName, message.schemaId()).read(value, 0);
    }
    if (Formats.isConfluent(value)) {
      return registered(topicName, value).read(value, Formats.CONFLUENT_HEADER_BYTES);
    }
    return topic == Topic.INPUT && formats.input() == WireFormat.PLAIN
        ? unnamed(value)
        : Wire.decode(value);
  }

  private static int length(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }

  private static int headerLength(Envelope message) {
    return Math.max(length(message.schemaName()), length(message.schemaId()));
  }

  /** No plain output starts so: as a length or a number, the byte of a brace is negative. */
  private static boolean isJson(Envelope message, byte[] value) {
    return message.schemaName() != null && value.length > 0 && value[0] == '{';
  }

  private static boolean isSingleObject(Envelope message, byte[] value) {
    return message.schemaId() == null
        && value.length >= Formats.SINGLE_OBJECT_HEADER_BYTES
        && value[0] == (byte) 0xC3
        && value[1] == 1
        && message.schemaName() == null;
  }

  private WriterSchema registered(String topic, byte[] id)
      throws UnreadableMessageException, RegistryOutage {
    SchemaRegistry registry = formats.registry();
    if (registry == null) {
      throw new UnreadableMessageException(
          "the message is in Confluent's format; give --schema-registry, or send Avro in"
              + " single-object encoding");
    }
    return registry.schema(SchemaId.read(id, topic));
  }

  /** The series' shape tells a unit's record from a dyad's, and no record reads as a watermark. */
  private SpecificRecord unnamed(byte[] value) throws UnreadableMessageException {
    Series series = study.series().get(Ids.normalize(firstText(value)));
    List<String> candidates =
        series == null
            ? List.of("UnitRecord", "DyadRecord", "Watermark")
            : List.of(
                series.kind() == Series.Kind.CATEGORY
                    ? "CategoryRecord"
                    : series.shape().dyadic() ? "DyadRecord" : "UnitRecord",
                "Watermark");
    UnreadableMessageException first = null;
    for (String name : candidates) {
      try {
        return OwnSchemas.named(name).read(value, 0);
      } catch (UnreadableMessageException e) {
        first = first == null ? e : first;
      }
    }
    throw requireNonNull(first);
  }

  /** An Avro string is laid out as a {@link ByteReader}'s text. */
  private static String firstText(byte[] value) {
    try {
      return new ByteReader(value).string();
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      return "";
    }
  }
}
