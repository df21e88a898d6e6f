package io.spillover.app.files.profile;

import io.spillover.app.maps.MapLayer;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One table, from one file or from several with the same header.
 *
 * @param format the keys without which a series could not read it so
 * @param columns without those that are periods
 * @param periods the length of the shortest period that is a column; null unless the table is wide
 * @param sampled the number of rows whose cells are kept
 */
public record TableProfile(
    List<Path> files,
    FlowMap format,
    List<ColumnProfile> columns,
    @Nullable Frequency periods,
    long rows,
    int sampled) {

  /** The properties of a map's features. */
  public static TableProfile of(Path file, MapLayer map) {
    int size = map.features().size();
    List<ColumnProfile> columns =
        map.columns().stream()
            .map(name -> new ColumnProfile(name, false, false, size + 1))
            .toList();
    for (MapLayer.Feature feature : map.features()) {
      for (int k = 0; k < columns.size(); k++) {
        columns.get(k).add(feature.cells().get(k), true);
      }
    }
    return new TableProfile(List.of(file), new FlowMap(), columns, null, size, size);
  }

  /** As messages name it. */
  public String name() {
    return files.get(0).getFileName()
        + (files.size() > 1 ? " and " + Words.count(files.size() - 1L, "more file") : "");
  }

  /** The first column whose {@link ColumnProfile#key} matches a pattern, by the patterns' order. */
  public Optional<ColumnProfile> named(String... patterns) {
    return Stream.of(patterns)
        .flatMap(
            pattern ->
                columns.stream()
                    .filter(column -> column.isNamed(pattern))
                    .sorted(Comparator.comparing(column -> !column.key().matches(pattern))))
        .findFirst();
  }

  /** A column that {@link #has} has found. */
  public ColumnProfile column(String... patterns) {
    return named(patterns).orElseThrow();
  }

  /** Whether each pattern names a column. */
  public boolean has(String... patterns) {
    return Stream.of(patterns).allMatch(pattern -> named(pattern).isPresent());
  }

  /** The number of different combinations of some columns in the sampled rows. */
  public long distinct(List<ColumnProfile> key) {
    return IntStream.range(0, sampled).mapToObj(row -> cells(key, row)).distinct().count();
  }

  /** Whether sampled rows that agree in some columns also agree in another. */
  public boolean determines(List<ColumnProfile> key, ColumnProfile other) {
    return distinct(key) == distinct(Stream.concat(key.stream(), Stream.of(other)).toList());
  }

  public static List<String> cells(List<ColumnProfile> key, int row) {
    return key.stream().map(column -> column.cell(row)).toList();
  }
}
