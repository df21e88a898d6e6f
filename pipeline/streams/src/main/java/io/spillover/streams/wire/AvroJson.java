package io.spillover.streams.wire;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.spillover.schemas.UnreadableMessageException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Messages as plain JSON: unions unwrapped, times in ISO 8601, bytes in base64, NaN as null. */
public final class AvroJson {
  public static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .build();

  private static final JsonMapper TREES = new JsonMapper();

  private AvroJson() {}

  /** A message with further fields after its own. */
  public static String object(SpecificRecord message, List<Map.Entry<String, String>> further) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      json.writeStartObject();
      writeFields(message, json);
      for (Map.Entry<String, String> field : further) {
        json.writeStringField(field.getKey(), field.getValue());
      }
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  public static void array(Stream<? extends SpecificRecord> messages, OutputStream out)
      throws IOException {
    try (JsonGenerator json = JSON.createGenerator(out)) {
      json.writeStartArray();
      for (Iterator<? extends SpecificRecord> each = messages.iterator(); each.hasNext(); ) {
        write(each.next(), json);
      }
      json.writeEndArray();
    }
  }

  /** Reads what {@link #object} wrote. A number that is null and may not be is NaN. */
  static SpecificRecord read(Schema schema, byte[] json) throws UnreadableMessageException {
    try {
      return (SpecificRecord) requireNonNull(datum(schema, TREES.readTree(json)));
    } catch (IOException | RuntimeException e) {
      throw new UnreadableMessageException(
          "the JSON is not a " + schema.getName() + " as Spillover writes it");
    }
  }

  private static @Nullable Object datum(Schema schema, JsonNode node) throws IOException {
    return switch (schema.getType()) {
      case UNION -> node.isNull() ? null : datum(schema.getTypes().get(1), node);
      case RECORD -> {
        SpecificRecord record = (SpecificRecord) SpecificData.get().newRecord(null, schema);
        for (Schema.Field field : schema.getFields()) {
          record.put(field.pos(), datum(field.schema(), node.required(field.name())));
        }
        yield record;
      }
      case ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        for (JsonNode item : node) {
          items.add(datum(schema.getElementType(), item));
        }
        yield items;
      }
      case MAP -> {
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : node.properties()) {
          entries.put(entry.getKey(), datum(schema.getValueType(), entry.getValue()));
        }
        yield entries;
      }
      case LONG ->
          schema.getLogicalType() == null
              ? (Object) Long.parseLong(node.asText())
              : Instant.parse(node.asText());
      case INT -> Integer.parseInt(node.asText());
      case DOUBLE -> node.isNull() ? Double.NaN : node.numberValue().doubleValue();
      case BOOLEAN -> node.booleanValue();
      case BYTES -> ByteBuffer.wrap(node.binaryValue());
      default -> requireNonNull(node.textValue());
    };
  }

  private static void writeFields(SpecificRecord record, JsonGenerator json) throws IOException {
    for (Schema.Field field : record.getSchema().getFields()) {
      json.writeFieldName(field.name());
      write(record.get(field.pos()), json);
    }
  }

  public static void write(@Nullable Object value, JsonGenerator json) throws IOException {
    if (value instanceof SpecificRecord record) {
      json.writeStartObject();
      writeFields(record, json);
      json.writeEndObject();
    } else if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        write(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      json.writeBinary(bytes);
    } else if (value instanceof CharSequence || value instanceof Instant) {
      json.writeString(value.toString());
    } else {
      json.writeObject(value instanceof Double number && !Double.isFinite(number) ? null : value);
    }
  }
}
