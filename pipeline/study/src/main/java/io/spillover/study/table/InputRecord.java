package io.spillover.study.table;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A record as it was sent or read, not yet checked. The fields mean what those of the input schemas
 * do.
 *
 * @param source the unit, or the dyad's source
 */
public record InputRecord(
    String series,
    boolean dyadic,
    @Nullable String id,
    @Nullable Long time,
    @Nullable String source,
    @Nullable String target,
    @Nullable Double value,
    boolean missing,
    @Nullable Long version,
    boolean deleted,
    @Nullable Long row) {

  public InputRecord withId(String newId) {
    return new InputRecord(
        series, dyadic, newId, time, source, target, value, missing, version, deleted, row);
  }

  public InputRecord withTime(long newTime) {
    return new InputRecord(
        series, dyadic, id, newTime, source, target, value, missing, version, deleted, row);
  }

  public InputRecord withCell(String newSource, @Nullable String newTarget) {
    return new InputRecord(
        series, dyadic, id, time, newSource, newTarget, value, missing, version, deleted, row);
  }

  public InputRecord withRow(long newRow) {
    return new InputRecord(
        series, dyadic, id, time, source, target, value, missing, version, deleted, newRow);
  }

  /** What withdraws this record. It keeps the version, since a tie goes to the withdrawal. */
  public InputRecord withdrawal() {
    return new InputRecord(
        series, dyadic, id, time, source, target, null, false, version, true, row);
  }

  /** Writes all but the series. */
  public void write(ByteWriter out) {
    out.bool(dyadic);
    optional(out, id, out::string);
    optional(out, time, out::varLong);
    optional(out, source, out::string);
    optional(out, target, out::string);
    optional(out, value, out::float64);
    out.bool(missing);
    optional(out, version, out::varLong);
    out.bool(deleted);
    optional(out, row, out::varLong);
  }

  public static InputRecord read(String series, ByteReader in) {
    return new InputRecord(
        series,
        in.bool(),
        in.bool() ? in.string() : null,
        in.bool() ? in.varLong() : null,
        in.bool() ? in.string() : null,
        in.bool() ? in.string() : null,
        in.bool() ? in.float64() : null,
        in.bool(),
        in.bool() ? in.varLong() : null,
        in.bool(),
        in.bool() ? in.varLong() : null);
  }

  private static <T> void optional(ByteWriter out, @Nullable T value, Consumer<T> writer) {
    out.bool(value != null);
    if (value != null) {
      writer.accept(value);
    }
  }
}
