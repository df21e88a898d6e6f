package io.spillover.streams.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.spillover.schemas.WriterSchema;
import io.spillover.streams.Failures;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.UserError;
import io.spillover.study.spec.Study;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * The formats that a process writes, and what it needs to read others'. Inside the product every
 * message is in single-object encoding; it takes another format only as it leaves.
 *
 * @param input the format of what is written to the input topic
 * @param writers further schemas that single-object messages may name
 */
public record Formats(
    WireFormat input,
    WireFormat output,
    @Nullable SchemaRegistry registry,
    List<WriterSchema> writers) {
  public static final Formats DEFAULT =
      new Formats(WireFormat.SINGLE_OBJECT, WireFormat.SINGLE_OBJECT, null, List.of());

  /** The Kafka header that names the schema of a plain message. */
  static final String SCHEMA_HEADER = "spillover.schema";

  static final int SINGLE_OBJECT_HEADER_BYTES = 10;
  static final int CONFLUENT_HEADER_BYTES = 5;

  private static final Duration CLIENT_PATIENCE = Duration.ofMinutes(1);

  /** Something that an outage may hold up. */
  public interface Attempt<T, E extends Exception> {
    T run() throws RegistryOutage, E;
  }

  /** Puts single-object values into their topic's format. */
  public Serializer<byte[]> serializer() {
    return new Serializer<>() {
      @Override
      public byte[] serialize(String topic, byte[] value) {
        throw new UnsupportedOperationException("a plain message needs its headers");
      }

      @Override
      public byte @Nullable [] serialize(String topic, Headers headers, byte @Nullable [] value) {
        return value == null ? null : frame(Topic.named(topic), topic, headers, value);
      }
    };
  }

  /**
   * Learns the id of every schema that the pipeline writes, waiting out an outage, so that none can
   * hold up its output later.
   */
  public void register(Study study, Consumer<String> warnings) {
    String warned = "";
    while (true) {
      try {
        for (Topic topic : Topic.all()) {
          for (Schema schema :
              format(topic) == WireFormat.CONFLUENT ? topic.schemas() : List.<Schema>of()) {
            id(topic, topic.in(study), schema);
          }
        }
        return;
      } catch (RegistryOutage e) {
        if (!e.reason().equals(warned)) {
          warned = e.reason();
          warnings.accept(warned + "; waiting for it");
        }
        Failures.pause(Duration.ofSeconds(1));
      }
    }
  }

  /** How many calls to the registry have met an outage. */
  public long registryFailures() {
    return registry == null ? 0 : registry.failures();
  }

  static boolean isConfluent(byte[] value) {
    return value.length >= CONFLUENT_HEADER_BYTES && value[0] == 0;
  }

  /** For a client, which may wait and may give up. */
  public static <T, E extends Exception> T patiently(Attempt<T, E> attempt) throws E {
    Instant deadline = Instant.now().plus(CLIENT_PATIENCE);
    while (true) {
      try {
        return attempt.run();
      } catch (RegistryOutage e) {
        if (Instant.now().isAfter(deadline)) {
          throw new UserError(e.reason() + "; check --schema-registry, and try again", e);
        }
        Failures.pause(Duration.ofMillis(250));
      }
    }
  }

  private WireFormat format(Topic topic) {
    return topic == Topic.INPUT ? input : output;
  }

  private byte[] frame(Topic topic, String name, Headers headers, byte[] value) {
    int body = value.length - SINGLE_OBJECT_HEADER_BYTES;
    return switch (format(topic)) {
      case SINGLE_OBJECT -> value;
      case CONFLUENT ->
          ByteBuffer.allocate(CONFLUENT_HEADER_BYTES + body)
              .put((byte) 0)
              .putInt(patiently(() -> id(topic, name, OwnSchemas.of(value))))
              .put(value, SINGLE_OBJECT_HEADER_BYTES, body)
              .array();
      case PLAIN, JSON -> {
        headers.add(SCHEMA_HEADER, OwnSchemas.of(value).getName().getBytes(UTF_8));
        yield format(topic) == WireFormat.JSON
            ? AvroJson.object(ResultDecoder.message(value), List.of()).getBytes(UTF_8)
            : Arrays.copyOfRange(value, SINGLE_OBJECT_HEADER_BYTES, value.length);
      }
    };
  }

  /** Confluent's TopicNameStrategy, and its TopicRecordNameStrategy where types share a topic. */
  private int id(Topic topic, String name, Schema schema) throws RegistryOutage {
    return requireNonNull(registry)
        .id(
            name,
            name + "-" + (topic.schemas().size() == 1 ? "value" : schema.getFullName()),
            schema);
  }
}
