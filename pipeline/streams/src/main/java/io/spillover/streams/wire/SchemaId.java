package io.spillover.streams.wire;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A schema's place in a registry.
 *
 * @param path {@code ids/N} or {@code guids/G}
 * @param subject tells apart the schema contexts of a registry, each of which numbers its own ids
 */
record SchemaId(String path, @Nullable String subject) {
  /** With the subject under which Confluent's deserializers look up the ids of a topic. */
  static SchemaId of(int id, String topic) {
    return new SchemaId("ids/" + id, topic + "-value");
  }

  static SchemaId of(UUID guid) {
    return new SchemaId("guids/" + guid, null);
  }
}
