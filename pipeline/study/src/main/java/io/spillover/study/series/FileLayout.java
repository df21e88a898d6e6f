package io.spillover.study.series;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a series says of its files beyond one column for each part of a record.
 *
 * @param folder that of the study file
 * @param files paths of files and folders, and patterns
 * @param compositeColumns by key, such as {@code id} or {@code time}, the columns that make one
 *     part together
 * @param idSeparator what stands between the parts of a unit's id
 * @param reverse the column of the value from the target to the source
 * @param wide whether each period has a column of its own
 * @param placesVagueDates whether a date coarser than the series' period is accepted, as its first
 *     instant or, for a spell's end, its last
 */
public record FileLayout(
    Path folder,
    List<Path> files,
    FileFormat format,
    Map<String, List<String>> compositeColumns,
    String idSeparator,
    @Nullable String reverse,
    @Nullable Spells spells,
    boolean wide,
    boolean placesVagueDates,
    @Nullable Recoding recoding,
    @Nullable PointColumns points) {
  public static final String ID_SEPARATOR = ":";

  /**
   * Rows that hold from their time to an end.
   *
   * @param end one column, or those of the year, the month and the day
   * @param through the series' period up to which a spell without an end holds
   */
  public record Spells(List<String> end, @Nullable Integer through) {}

  /** For one file with a column for each part. */
  public static FileLayout plain(Path file) {
    return new FileLayout(
        Path.of(""),
        List.of(file),
        FileFormat.DETECTED,
        Map.of(),
        ID_SEPARATOR,
        null,
        null,
        false,
        false,
        null,
        null);
  }
}
