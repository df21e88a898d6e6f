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

  /** A reason may quote a schema or a library's message, whose lengths have no bound. */
  private static final int MAX_REASON = 4000;

  private RejectMessages() {}

  public static Reject message(
      @Nullable String series,
      String origin,
      Rejection rejection,
      byte @Nullable [] payload,
      long now) {
    return new Reject(
        series == null ? null : cut(series, Ids.MAX_LENGTH),
        origin,
        Words.of(rejection.code()),
        cut(rejection.reason(), MAX_REASON),
        payload == null ? null : ByteBuffer.wrap(payload, 0, Math.min(payload.length, MAX_PAYLOAD)),
        payload != null && payload.length > MAX_PAYLOAD,
        Instant.ofEpochMilli(now));
  }

  private static String cut(String text, int length) {
    return text.substring(0, Math.min(text.length(), length));
  }
}
