package io.spillover.streams.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Wire;
import io.spillover.schemas.WriterSchema;
import io.spillover.streams.Topic;
import io.spillover.study.ByteReader;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads a message in whichever format it came. They cannot be confused: a plain record starts with
 * the length of its series' name, which as C3 01 would be negative and as 0 empty.
 */
public final class MessageReader {
  private static final int MAX_BYTES = 512 << 10;
  private static final int GUID_HEADER_BYTES = 17;

  private final Study study;
  private final Formats formats;

  public MessageReader(Study study, Formats formats) {
    this.study = study;
    this.formats = formats;
  }

  /** Reads an input message. It does not wait out an outage. */
  public SpecificRecord read(Envelope message) throws UnreadableMessageException, RegistryOutage {
    byte[] value = message.value();
    if (value == null) {
      throw new UnreadableMessageException(
          "the message has no value; to withdraw a record, send it with deleted set");
    }
    if (value.length > MAX_BYTES) {
      throw new UnreadableMessageException(
          "the message has "
              + Words.count(value.length, "byte")
              + "; send one record of at most 512 KiB");
    }
    if (isSingleObject(message, value)) {
      for (WriterSchema writer : formats.writers()) {
        if (writer.fingerprint() == OwnSchemas.fingerprint(value)) {
          return writer.read(value, Formats.SINGLE_OBJECT_HEADER_BYTES);
        }
      }
      return Wire.decode(value);
    }
    if (message.schemaName() != null) {
      return OwnSchemas.named(new String(message.schemaName(), UTF_8)).read(value, 0);
    }
    if (message.schemaId() != null) {
      return registered(message.schemaId()).read(value, 0);
    }
    if (value.length >= Formats.CONFLUENT_HEADER_BYTES && value[0] == 0) {
      return registered(value).read(value, Formats.CONFLUENT_HEADER_BYTES);
    }
    return formats.input() == WireFormat.PLAIN ? unnamed(value) : Wire.decode(value);
  }

  /**
   * A client's view of a message: in single-object encoding under the current schema. What a
   * producer sent to the input and cannot be read stays as it is.
   */
  public byte @Nullable [] canonical(Topic topic, ConsumerRecord<?, byte[]> record) {
    Envelope message = Envelope.of(record.value(), record.headers());
    byte[] value = message.value();
    if (value == null || (isSingleObject(message, value) && formats.writers().isEmpty())) {
      return value;
    }
    try {
      return Wire.encode(
          Formats.<SpecificRecord, UnreadableMessageException>patiently(() -> read(message)));
    } catch (UnreadableMessageException e) {
      if (topic == Topic.INPUT) {
        return value;
      }
      throw new UserError(
          "%s/%d/%d cannot be read: %s"
              .formatted(record.topic(), record.partition(), record.offset(), e.getMessage()),
          e);
    }
  }

  private static boolean isSingleObject(Envelope message, byte[] value) {
    return message.schemaId() == null
        && value.length >= Formats.SINGLE_OBJECT_HEADER_BYTES
        && value[0] == (byte) 0xC3
        && value[1] == 1
        && message.schemaName() == null;
  }

  /** The byte 0 and an id of four bytes, or the byte 1 and a GUID; high bytes first. */
  private WriterSchema registered(byte[] id) throws UnreadableMessageException, RegistryOutage {
    SchemaRegistry registry = formats.registry();
    if (registry == null) {
      throw new UnreadableMessageException(
          "the message is in Confluent's format; give --schema-registry, or send Avro in"
              + " single-object encoding");
    }
    ByteBuffer bytes = ByteBuffer.wrap(id);
    if (id.length >= Formats.CONFLUENT_HEADER_BYTES && id[0] == 0 && bytes.getInt(1) >= 0) {
      return registry.schema("ids/" + bytes.getInt(1));
    }
    if (id.length == GUID_HEADER_BYTES && id[0] == 1) {
      return registry.schema("guids/" + new UUID(bytes.getLong(1), bytes.getLong(9)));
    }
    throw new UnreadableMessageException(
        "the schema's id is damaged; write the byte 0 and the id that the registry gave");
  }

  /** The series' shape tells a unit's record from a dyad's, and no record reads as a watermark. */
  private SpecificRecord unnamed(byte[] value) throws UnreadableMessageException {
    Series series = study.series().get(Ids.normalize(firstText(value)));
    List<String> candidates =
        series == null
            ? List.of("UnitRecord", "DyadRecord", "Watermark")
            : List.of(series.shape().dyadic() ? "DyadRecord" : "UnitRecord", "Watermark");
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
