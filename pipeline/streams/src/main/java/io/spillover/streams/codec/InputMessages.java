package io.spillover.streams.codec;

import io.spillover.schemas.CategoryRecord;
import io.spillover.schemas.DyadRecord;
import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.Watermark;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import java.time.Duration;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Between the input topic's messages and the study's records. */
public final class InputMessages {
  /** Kafka has had timestamps since 2016, so an earlier one is no send time. */
  private static final long FIRST_SEND_TIME = Instant.parse("2016-01-01T00:00:00Z").toEpochMilli();

  /** How far ahead of its own clock a broker accepts a timestamp, by default. */
  private static final long CLOCK_SKEW = Duration.ofHours(1).toMillis();

  private InputMessages() {}

  /** What lies in the future is judged from this, so a later reading gives the same answer. */
  public static long sendTime(long timestamp, long now) {
    return timestamp < FIRST_SEND_TIME ? now : Math.min(timestamp, now + CLOCK_SKEW);
  }

  public static InputRecord record(SpecificRecord message) throws Rejection {
    if (message instanceof UnitRecord r) {
      return new InputRecord(
          r.getSeries().toString(),
          false,
          text(r.getId()),
          millis(r.getTime()),
          text(r.getUnit()),
          null,
          r.getValue(),
          r.getMissing(),
          r.getVersion(),
          r.getDeleted(),
          r.getRow());
    }
    if (message instanceof DyadRecord r) {
      return new InputRecord(
          r.getSeries().toString(),
          true,
          text(r.getId()),
          millis(r.getTime()),
          text(r.getSource()),
          text(r.getTarget()),
          r.getValue(),
          r.getMissing(),
          r.getVersion(),
          r.getDeleted(),
          r.getRow());
    }
    if (message instanceof CategoryRecord r) {
      boolean dyadic = r.getSource() != null || r.getTarget() != null;
      InputRecord record =
          new InputRecord(
              r.getSeries().toString(),
              dyadic,
              text(r.getId()),
              millis(r.getTime()),
              text(dyadic ? r.getSource() : r.getUnit()),
              text(r.getTarget()),
              null,
              true,
              r.getVersion(),
              r.getDeleted(),
              r.getRow());
      return r.getCategory() == null ? record : record.withLabel(r.getCategory().toString());
    }
    throw new Rejection(
        Rejection.Code.UNREADABLE,
        "a "
            + message.getSchema().getName()
            + " is not input; send a UnitRecord, a DyadRecord or a Watermark");
  }

  public static SpecificRecord message(InputRecord s) {
    Instant time = s.time() == null ? null : Instant.ofEpochMilli(s.time());
    if (s.label() != null) {
      return new CategoryRecord(
          s.series(),
          s.id(),
          time,
          s.dyadic() ? null : s.source(),
          s.dyadic() ? s.source() : null,
          s.target(),
          s.label(),
          s.version(),
          s.deleted(),
          s.row());
    }
    return s.dyadic()
        ? new DyadRecord(
            s.series(),
            s.id(),
            time,
            s.source(),
            s.target(),
            s.value(),
            s.missing(),
            s.version(),
            s.deleted(),
            s.row())
        : new UnitRecord(
            s.series(),
            s.id(),
            time,
            s.source(),
            s.value(),
            s.missing(),
            s.version(),
            s.deleted(),
            s.row());
  }

  public static Watermark watermark(String series, long time, boolean partitionOnly) {
    return new Watermark(
        series, time == Long.MAX_VALUE ? null : Instant.ofEpochMilli(time), partitionOnly);
  }

  public static @Nullable Long millis(@Nullable Instant time) {
    return time == null ? null : time.toEpochMilli();
  }

  static @Nullable String text(@Nullable CharSequence text) {
    return text == null ? null : text.toString();
  }
}
