package io.spillover.study;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One stream of records and how it becomes a table for each period.
 *
 * @param absentIsZero whether a cell without records is 0; otherwise it is missing
 * @param carry for how many periods without records the last table is reused
 * @param missingCodes texts that mean missing, sorted
 * @param idle how long the series must be quiet before its watermark follows the clock
 */
public record Series(
    String name,
    Shape shape,
    Kind kind,
    Frequency frequency,
    boolean absentIsZero,
    int carry,
    List<String> missingCodes,
    @Nullable Duration idle,
    Columns columns) {

  /** How a period's records become a cell. */
  public enum Kind {
    SUM,
    VALUE,
    LEVEL
  }

  /**
   * Where a file holds the parts of a record.
   *
   * @param file the first of {@link FileLayout#files}
   * @param source the column of the unit, or of a dyad's source
   * @param where for each column, the values of the rows to take
   * @param place the study file and line that define the series
   */
  public record Columns(
      @Nullable Path file,
      String source,
      @Nullable String target,
      @Nullable String value,
      @Nullable String time,
      @Nullable String id,
      @Nullable String version,
      @Nullable String deleted,
      Map<String, List<String>> where,
      @Nullable LinkSource links,
      String place,
      FileLayout layout) {
    /** For one file with a column for each part. */
    public Columns(
        @Nullable Path file,
        String source,
        @Nullable String target,
        @Nullable String value,
        @Nullable String time,
        @Nullable String id,
        @Nullable String version,
        @Nullable String deleted,
        Map<String, List<String>> where,
        @Nullable LinkSource links,
        String place) {
      this(
          file,
          source,
          target,
          value,
          time,
          id,
          version,
          deleted,
          where,
          links,
          place,
          FileLayout.plain(file));
    }
  }

  /** Whether a file's rows are told apart by their cells, for want of an id. */
  public boolean isKnownByContent() {
    return kind == Kind.SUM && columns.id() == null;
  }

  /** Whether every record must have a time. */
  public boolean dated() {
    return columns.time() != null && frequency != Frequency.ALL;
  }

  public double absentValue() {
    return absentIsZero ? 0 : Double.NaN;
  }

  /** The settings that shape stored data; changing one needs a rebuild from the input. */
  public String storedForm() {
    return "shape: %s, kind: %s, period: %s, missing: %s, time: %s"
        .formatted(
            Words.of(shape),
            Words.of(kind),
            Words.of(frequency),
            missingCodes,
            dated() ? "required" : "optional");
  }

  /** All the settings that results depend on. */
  public String definition() {
    return Digest.of(name, storedForm(), Boolean.toString(absentIsZero), Integer.toString(carry));
  }
}
