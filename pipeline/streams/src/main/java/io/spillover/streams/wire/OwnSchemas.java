package io.spillover.streams.wire;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.WriterSchema;
import io.spillover.streams.Topic;
import io.spillover.study.Words;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.Schema;

/** The product's own schemas, by fingerprint and by name. */
final class OwnSchemas {
  private static final Map<Long, Schema> BY_FINGERPRINT = new HashMap<>();
  private static final Map<String, WriterSchema> BY_NAME = new HashMap<>();

  static {
    for (Topic topic : Topic.all()) {
      topic.schemas().forEach(OwnSchemas::add);
    }
  }

  private OwnSchemas() {}

  /** The schema of a message that the product encoded. */
  static Schema of(byte[] singleObject) {
    return requireNonNull(BY_FINGERPRINT.get(fingerprint(singleObject)));
  }

  static boolean knows(byte[] singleObject) {
    return BY_FINGERPRINT.containsKey(fingerprint(singleObject));
  }

  static long fingerprint(byte[] singleObject) {
    return ByteBuffer.wrap(singleObject).order(ByteOrder.LITTLE_ENDIAN).getLong(2);
  }

  /** With or without its namespace. */
  static WriterSchema named(String name) throws UnreadableMessageException {
    WriterSchema schema = BY_NAME.get(name);
    if (schema == null) {
      throw new UnreadableMessageException(
          "the header %s names %s; write UnitRecord, DyadRecord or Watermark"
              .formatted(Formats.SCHEMA_HEADER, Words.quote(name)));
    }
    return schema;
  }

  static Schema schema(String name) throws UnreadableMessageException {
    return requireNonNull(BY_FINGERPRINT.get(named(name).fingerprint()));
  }

  private static void add(Schema schema) {
    try {
      WriterSchema writer = WriterSchema.of(schema);
      BY_FINGERPRINT.put(writer.fingerprint(), schema);
      BY_NAME.put(schema.getName(), writer);
      BY_NAME.put(schema.getFullName(), writer);
    } catch (UnreadableMessageException e) {
      throw new IllegalStateException("a schema does not resolve to itself", e);
    }
  }
}
