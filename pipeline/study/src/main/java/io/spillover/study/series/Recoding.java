package io.spillover.study.series;

import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A table from the unit ids that files use to those of the study.
 *
 * @param ids pairs given in the study, which come before those of the file
 * @param place the study file, the line and the key that define it
 */
public record Recoding(
    String name,
    @Nullable Lookup lookup,
    Map<String, String> ids,
    Unmatched unmatched,
    String place) {

  /** A file's columns. With {@code start} or {@code end}, a row holds only between those dates. */
  public record Lookup(
      Path file,
      FileFormat format,
      String from,
      String to,
      @Nullable String start,
      @Nullable String end) {}

  /** What becomes of a row whose id the table lacks. */
  public enum Unmatched {
    REJECT,
    KEEP,
    DROP
  }
}
