package io.spillover.streams.codec;

import io.spillover.schemas.Reject;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.table.Rejection;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Builds the messages of the rejects topic. */
public final class RejectMessages {
  private static final int MAX_PAYLOAD = 256 << 10;

  private RejectMessages() {}

  public static Reject message(
      @Nullable String series,
      String origin,
      Rejection rejection,
      byte @Nullable [] payload,
      long now) {
    return new Reject(
        series == null ? null : series.substring(0, Math.min(series.length(), Ids.MAX_LENGTH)),
        origin,
        Words.of(rejection.code()),
        rejection.reason(),
        payload == null ? null : ByteBuffer.wrap(payload, 0, Math.min(payload.length, MAX_PAYLOAD)),
        payload != null && payload.length > MAX_PAYLOAD,
        Instant.ofEpochMilli(now));
  }
}
