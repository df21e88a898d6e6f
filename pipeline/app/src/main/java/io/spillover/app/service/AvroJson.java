package io.spillover.app.service;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.spillover.streams.client.TopicReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Messages as plain JSON: unions unwrapped, times in ISO 8601, bytes in base64, NaN as null. */
public final class AvroJson {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .build();

  private AvroJson() {}

  /** A message with its place in the topic; bytes that are not ours come with the reason. */
  public static String line(TopicReader.Delivery delivery) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      json.writeStartObject();
      json.writeNumberField("partition", delivery.partition());
      json.writeNumberField("offset", delivery.offset());
      json.writeStringField("key", delivery.key());
      writeValue(delivery, json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** A message with further fields after its own. */
  static String object(SpecificRecord message, List<Map.Entry<String, String>> further) {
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

  static void array(Stream<? extends SpecificRecord> messages, OutputStream out)
      throws IOException {
    try (JsonGenerator json = JSON.createGenerator(out)) {
      json.writeStartArray();
      for (Iterator<? extends SpecificRecord> each = messages.iterator(); each.hasNext(); ) {
        write(each.next(), json);
      }
      json.writeEndArray();
    }
  }

  private static void writeValue(TopicReader.Delivery delivery, JsonGenerator json)
      throws IOException {
    if (delivery.problem() != null) {
      json.writeStringField("error", delivery.problem());
      json.writeFieldName("bytes");
      write(delivery.value() == null ? null : ByteBuffer.wrap(delivery.value()), json);
    } else {
      SpecificRecord message = delivery.message();
      json.writeStringField("type", message == null ? null : message.getSchema().getName());
      json.writeFieldName("value");
      write(message, json);
    }
  }

  private static void writeFields(SpecificRecord record, JsonGenerator json) throws IOException {
    for (Schema.Field field : record.getSchema().getFields()) {
      json.writeFieldName(field.name());
      write(record.get(field.pos()), json);
    }
  }

  private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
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
