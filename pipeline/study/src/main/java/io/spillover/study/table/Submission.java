package io.spillover.study.table;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A record as it was sent or read, not yet checked. The fields mean what those of the input schemas
 * do.
 *
 * @param source the unit, or the dyad's source
 */
public record Submission(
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

  public Submission withId(String newId) {
    return new Submission(
        series, dyadic, newId, time, source, target, value, missing, version, deleted, row);
  }

  public Submission withTime(long newTime) {
    return new Submission(
        series, dyadic, id, newTime, source, target, value, missing, version, deleted, row);
  }

  public Submission withCell(String newSource, @Nullable String newTarget) {
    return new Submission(
        series, dyadic, id, time, newSource, newTarget, value, missing, version, deleted, row);
  }

  public Submission withRow(long newRow) {
    return new Submission(
        series, dyadic, id, time, source, target, value, missing, version, deleted, newRow);
  }

  /** What withdraws this record. It keeps the version, since a tie goes to the withdrawal. */
  public Submission withdrawal() {
    return new Submission(
        series, dyadic, id, time, source, target, null, false, version, true, row);
  }

  /** Writes all but the series. */
  public void write(ByteWriter out) {
    out.flag(dyadic);
    optional(out, id, out::text);
    optional(out, time, out::whole);
    optional(out, source, out::text);
    optional(out, target, out::text);
    optional(out, value, out::real);
    out.flag(missing);
    optional(out, version, out::whole);
    out.flag(deleted);
    optional(out, row, out::whole);
  }

  public static Submission read(String series, ByteReader in) {
    return new Submission(
        series,
        in.flag(),
        in.flag() ? in.text() : null,
        in.flag() ? in.whole() : null,
        in.flag() ? in.text() : null,
        in.flag() ? in.text() : null,
        in.flag() ? in.real() : null,
        in.flag(),
        in.flag() ? in.whole() : null,
        in.flag(),
        in.flag() ? in.whole() : null);
  }

  private static <T> void optional(ByteWriter out, @Nullable T value, Consumer<T> writer) {
    out.flag(value != null);
    if (value != null) {
      writer.accept(value);
    }
  }
}
