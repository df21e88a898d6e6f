package io.spillover.app.service;

import com.fasterxml.jackson.core.JsonGenerator;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.wire.AvroJson;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import org.apache.avro.specific.SpecificRecord;

/** The lines that {@code tail} prints. */
public final class DeliveryJson {
  private DeliveryJson() {}

  /** A message with its place in the topic; bytes that are not ours come with the reason. */
  public static String line(TopicReader.Delivery delivery) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = AvroJson.JSON.createGenerator(text)) {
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

  private static void writeValue(TopicReader.Delivery delivery, JsonGenerator json)
      throws IOException {
    if (delivery.problem() != null) {
      json.writeStringField("error", delivery.problem());
      json.writeFieldName("bytes");
      AvroJson.write(delivery.value() == null ? null : ByteBuffer.wrap(delivery.value()), json);
    } else {
      SpecificRecord message = delivery.message();
      json.writeStringField("type", message == null ? null : message.getSchema().getName());
      json.writeFieldName("value");
      AvroJson.write(message, json);
    }
  }
}
