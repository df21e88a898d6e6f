package io.spillover.streams.source;

import io.spillover.schemas.SourceMessage;
import io.spillover.streams.wire.Envelope;
import java.nio.ByteBuffer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Between a user's message and its copy in the input topic. */
public final class SourceMessages {
  /** With these, a copy stays within the limit of the input. */
  public static final int MAX_VALUE_BYTES = 480 << 10;

  private static final int MAX_KEY_BYTES = 16 << 10;
  private static final int MAX_SCHEMA_ID_BYTES = 256;

  private SourceMessages() {}

  public static SourceMessage copy(
      String series, ConsumerRecord<byte[], byte[]> record, long rank) {
    return new SourceMessage(
        series,
        record.topic(),
        record.partition(),
        record.offset(),
        record.timestamp(),
        rank,
        cut(record.key(), MAX_KEY_BYTES),
        cut(record.value(), MAX_VALUE_BYTES),
        cut(Envelope.of(null, record.headers()).schemaId(), MAX_SCHEMA_ID_BYTES),
        record.serializedKeySize() > MAX_KEY_BYTES
            || record.serializedValueSize() > MAX_VALUE_BYTES);
  }

  /** Its topic, partition and offset. */
  public static String origin(SourceMessage message) {
    return message.getTopic() + "/" + message.getPartition() + "/" + message.getOffset();
  }

  public static byte @Nullable [] bytes(@Nullable ByteBuffer buffer) {
    if (buffer == null) {
      return null;
    }
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }

  private static @Nullable ByteBuffer cut(byte @Nullable [] bytes, int most) {
    return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, most));
  }
}
