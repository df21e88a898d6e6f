package io.spillover.streams.wire;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A message's value, with the Kafka headers that can name its schema.
 *
 * @param schemaName of a plain message
 * @param schemaId where Confluent's clients put the id if not in the value
 */
public record Envelope(
    byte @Nullable [] value, byte @Nullable [] schemaName, byte @Nullable [] schemaId) {
  private static final String SCHEMA_ID_HEADER = "__value_schema_id";

  public static Envelope of(byte @Nullable [] value, Headers headers) {
    return new Envelope(
        value, last(headers, Formats.SCHEMA_HEADER), last(headers, SCHEMA_ID_HEADER));
  }

  public static Envelope read(ByteReader in) {
    return new Envelope(
        in.bool() ? in.sizedBytes() : null,
        in.bool() ? in.sizedBytes() : null,
        in.bool() ? in.sizedBytes() : null);
  }

  public ByteWriter write(ByteWriter out) {
    return optional(optional(optional(out, value), schemaName), schemaId);
  }

  private static ByteWriter optional(ByteWriter out, byte @Nullable [] bytes) {
    return bytes == null ? out.bool(false) : out.bool(true).sizedBytes(bytes);
  }

  private static byte @Nullable [] last(Headers headers, String key) {
    Header header = headers.lastHeader(key);
    return header == null ? null : header.value();
  }
}
