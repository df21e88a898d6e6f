package io.spillover.app.weights;

import static java.util.stream.Collectors.joining;

import io.spillover.app.Workspace;
import io.spillover.app.files.formats.Rows;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a file as the series {@code w} of a study, and gives its cells by {@code source>target}.
 */
public final class Links {
  private Links() {}

  public static Map<String, Double> of(Workspace work, String file, String keys) {
    String shape = keys.contains("shape") ? "" : "shape: directed, ";
    Series series =
        work.study(
                "study: s\nseries:\n  w: {"
                    + shape
                    + "kind: value, file: "
                    + file
                    + ", "
                    + keys
                    + "}")
            .study()
            .series("w");
    Map<String, Double> cells = new TreeMap<>();
    try (Rows rows = LinkRows.open(series, series.columns().links(), work.path(file))) {
      for (Rows.Row row = rows.next(); row != null; row = rows.next()) {
        cells.put(row.cells().get(0) + ">" + row.cells().get(1), Words.number(row.cells().get(2)));
      }
    }
    return cells;
  }

  /** The cells above 0. */
  public static List<String> linked(Workspace work, String file, String keys) {
    Map<String, Double> cells = of(work, file, keys);
    return cells.keySet().stream().filter(cell -> cells.get(cell) > 0).toList();
  }

  /** A map from pairs of an id and a geometry, in which a single quote stands for a double one. */
  public static String map(String... idsAndGeometries) {
    return IntStream.range(0, idsAndGeometries.length / 2)
        .mapToObj(
            k ->
                "{'type':'Feature','properties':{'unit':'%s'},'geometry':%s}"
                    .formatted(idsAndGeometries[2 * k], idsAndGeometries[2 * k + 1]))
        .collect(joining(",\n", "{'type':'FeatureCollection','features':[\n", "]}"))
        .replace('\'', '"');
  }

  /** Each ring is written {@code x y,x y,…}. */
  public static String polygon(String... rings) {
    return Stream.of(rings)
        .map(ring -> "[[" + ring.replace(",", "];[").replace(' ', ',').replace(';', ',') + "]]")
        .collect(joining(",", "{'type':'Polygon','coordinates':[", "]}"));
  }

  public static String box(double west, double south, double east, double north) {
    return polygon(
        "%1$s %2$s,%3$s %2$s,%3$s %4$s,%1$s %4$s,%1$s %2$s".formatted(west, south, east, north));
  }
}
