package io.spillover.app.maps;

import io.spillover.app.console.Terminal;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers the features that a format reads, and refuses a map that would not fit on the heap. */
final class LayerBuilder {
  static final int MAX_COLUMNS = 10_000;
  private static final int BYTES_FOR_A_FEATURE = 200;
  private static final int BYTES_FOR_A_CELL = 48;

  private final long limit;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final List<MapLayer.Feature> features = new ArrayList<>();
  private long bytes;

  /** {@code limit} is in bytes of heap. */
  LayerBuilder(long limit) {
    this.limit = limit;
  }

  /** Counts memory that the map is about to take. */
  void reserve(long more) throws MapException {
    requireRoom(more);
    bytes += more;
  }

  /** Checks memory that is needed only for a moment. */
  void requireRoom(long more) throws MapException {
    if (more > limit - bytes) {
      throw new MapException(
          ("is too large: it needs more than %,d MiB, a third of the heap; simplify it or cut out a"
                  + " part, or give Java a larger heap, as in JAVA_OPTS=-Xmx8g")
              .formatted(limit >> 20));
    }
  }

  /** The position of a column, which is added if it is new. */
  int column(String name) throws MapException {
    Integer known = columns.get(name);
    if (known != null) {
      return known;
    }
    if (columns.size() == MAX_COLUMNS) {
      throw new MapException(
          "has more than "
              + Words.count(MAX_COLUMNS, "column")
              + "; export only those that you need");
    }
    reserve(2L * name.length());
    columns.put(name, columns.size());
    return columns.size() - 1;
  }

  void add(long line, Map<String, String> properties, ShapeBuilder shape) throws MapException {
    Terminal.checkInterrupt();
    List<String> cells = new ArrayList<>(properties.size());
    for (Map.Entry<String, String> property : properties.entrySet()) {
      int column = column(Ids.normalize(property.getKey()));
      while (cells.size() <= column) {
        cells.add("");
      }
      cells.set(column, Ids.trim(property.getValue()));
      reserve(BYTES_FOR_A_CELL + 2L * property.getValue().length());
    }
    reserve(BYTES_FOR_A_FEATURE + 4L * cells.size());
    features.add(new MapLayer.Feature(line, cells, shape.build(), shape.fault()));
  }

  MapLayer build(String name, @Nullable String crs, boolean guessedEncoding) throws MapException {
    for (MapLayer.Feature feature : features) {
      int lacking = columns.size() - feature.cells().size();
      reserve(4L * lacking);
      feature.cells().addAll(Collections.nCopies(lacking, ""));
    }
    return new MapLayer(name, List.copyOf(columns.keySet()), features, crs, guessedEncoding);
  }

  /** A number as an id would be written: a numeric field's 37009.0 is 37009. */
  static String text(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : "";
  }
}
