package io.spillover.streams.wire;

import io.spillover.schemas.UnreadableMessageException;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A schema's place in a registry.
 *
 * @param path {@code ids/N} or {@code guids/G}
 * @param subject tells apart the schema contexts of a registry, each of which numbers its own ids
 */
record SchemaId(String path, @Nullable String subject) {
  private static final int GUID_BYTES = 17;

  /** With the subject under which Confluent's deserializers look up the ids of a topic. */
  static SchemaId of(int id, String topic) {
    return new SchemaId("ids/" + id, topic + "-value");
  }

  /** Reads the byte 0 and an id of four bytes, or the byte 1 and a GUID; high bytes first. */
  static SchemaId read(byte[] id, String topic) throws UnreadableMessageException {
    ByteBuffer bytes = ByteBuffer.wrap(id);
    if (Formats.isConfluent(id) && bytes.getInt(1) >= 0) {
      return of(bytes.getInt(1), topic);
    }
    if (id.length == GUID_BYTES && id[0] == 1) {
      return of(new UUID(bytes.getLong(1), bytes.getLong(9)));
    }
    throw new UnreadableMessageException(
        "the schema's id is damaged; write the byte 0 and the id that the registry gave");
  }

  static SchemaId of(UUID guid) {
    return new SchemaId("guids/" + guid, null);
  }
}
