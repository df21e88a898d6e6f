package io.spillover.streams.wire;

import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.WriterSchema;
import io.spillover.study.Words;
import java.io.IOException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Reads Avro of a user's own schema: plain or single-object by schemas that are given, or else in
 * Confluent's format by a registry. For one thread at a time.
 */
public final class SourceAvro {
  private static final int MOST_READERS = 1000;

  private final List<Schema> given;
  private final Map<Long, Schema> byFingerprint = new HashMap<>();
  private final @Nullable SchemaRegistry registry;
  private final GenericData model = new GenericData();
  private final IdentityHashMap<Schema, GenericDatumReader<GenericRecord>> readers =
      new IdentityHashMap<>();

  public SourceAvro(List<Schema> given, Formats formats) {
    this.given = given;
    given.forEach(
        schema -> byFingerprint.put(SchemaNormalization.parsingFingerprint64(schema), schema));
    registry = formats.registry();
  }

  /** It does not wait out an outage. */
  public GenericRecord read(String topic, byte[] value, byte @Nullable [] schemaId)
      throws UnreadableMessageException, RegistryOutage {
    if (given.isEmpty()) {
      if (registry == null || (schemaId == null && !Formats.isConfluent(value))) {
        throw new UnreadableMessageException(
            "the message does not name a schema in a registry; write it in Confluent's format, or"
                + " give the series a 'schema' file");
      }
      return read(
          registry.anySchema(SchemaId.read(schemaId == null ? value : schemaId, topic)),
          value,
          schemaId == null ? Formats.CONFLUENT_HEADER_BYTES : 0);
    }
    boolean headed =
        value.length >= Formats.SINGLE_OBJECT_HEADER_BYTES
            && value[0] == (byte) 0xC3
            && value[1] == 1;
    Schema named = headed ? byFingerprint.get(OwnSchemas.fingerprint(value)) : null;
    if (named != null) {
      return read(named, value, Formats.SINGLE_OBJECT_HEADER_BYTES);
    }
    for (Schema schema : given) {
      if (WriterSchema.isWhole(schema, value, 0)) {
        return read(schema, value, 0);
      }
    }
    throw new UnreadableMessageException(
        "the message is cut short, or not of the series' schema; "
            + (Formats.isConfluent(value)
                ? "if it is in Confluent's format, remove 'schema' and give --schema-registry"
                : "list the schema that it was written with under 'schema'"));
  }

  private GenericRecord read(Schema schema, byte[] value, int offset)
      throws UnreadableMessageException {
    if (schema.getType() != Schema.Type.RECORD || !WriterSchema.isWhole(schema, value, offset)) {
      throw damaged(schema);
    }
    if (readers.size() > MOST_READERS) {
      readers.clear();
    }
    try {
      return readers
          .computeIfAbsent(schema, same -> new GenericDatumReader<>(schema, schema, model))
          .read(
              null, DecoderFactory.get().binaryDecoder(value, offset, value.length - offset, null));
    } catch (IOException | RuntimeException e) {
      throw damaged(schema);
    }
  }

  private static UnreadableMessageException damaged(Schema schema) {
    return new UnreadableMessageException(
        "the message is not one whole record of its schema "
            + Words.quote(schema.getName())
            + "; correct its producer");
  }
}
