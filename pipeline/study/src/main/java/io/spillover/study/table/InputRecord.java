package io.spillover.study.table;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.Category;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A record as it was sent or read, not yet checked. The fields mean what those of the input schemas
 * do.
 *
 * @param source the unit, or the dyad's source
 * @param label null unless it is a category's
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
    @Nullable Long row,
    @Nullable String label) {

  /** What stands where the value is stored: none, a number, or a label. */
  private static final int NO_VALUE = 0;

  private static final int NUMBER = 1;
  private static final int LABEL = 2;

  public InputRecord(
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
    this(series, dyadic, id, time, source, target, value, missing, version, deleted, row, null);
  }

  /** With a category's label, and its code as the value. */
  public InputRecord withLabel(String text) {
    double code = Category.code(text);
    return new InputRecord(
        series, dyadic, id, time, source, target, code, false, version, deleted, row, text);
  }

  public InputRecord withId(String newId) {
    return new InputRecord(
        series, dyadic, newId, time, source, target, value, missing, version, deleted, row, label);
  }

  public InputRecord withTime(long newTime) {
    return new InputRecord(
        series, dyadic, id, newTime, source, target, value, missing, version, deleted, row, label);
  }

  public InputRecord withCell(String newSource, @Nullable String newTarget) {
    return new InputRecord(
        series, dyadic, id, time, newSource, newTarget, value, missing, version, deleted, row,
        label);
  }

  public InputRecord withRow(long newRow) {
    return new InputRecord(
        series, dyadic, id, time, source, target, value, missing, version, deleted, newRow, label);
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
    if (label != null) {
      out.varLong(LABEL).string(label);
    } else if (value != null) {
      out.varLong(NUMBER).float64(value);
    } else {
      out.varLong(NO_VALUE);
    }
    out.bool(missing);
    optional(out, version, out::varLong);
    out.bool(deleted);
    optional(out, row, out::varLong);
  }

  public static InputRecord read(String series, ByteReader in) {
    boolean dyadic = in.bool();
    String id = in.bool() ? in.string() : null;
    Long time = in.bool() ? in.varLong() : null;
    String source = in.bool() ? in.string() : null;
    String target = in.bool() ? in.string() : null;
    int form = in.varInt();
    String label = form == LABEL ? in.string() : null;
    InputRecord record =
        new InputRecord(
            series,
            dyadic,
            id,
            time,
            source,
            target,
            form == NUMBER ? in.float64() : null,
            in.bool(),
            in.bool() ? in.varLong() : null,
            in.bool(),
            in.bool() ? in.varLong() : null);
    return label == null ? record : record.withLabel(label);
  }

  private static <T> void optional(ByteWriter out, @Nullable T value, Consumer<T> writer) {
    out.bool(value != null);
    if (value != null) {
      writer.accept(value);
    }
  }
}
