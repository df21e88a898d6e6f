package io.spillover.app.weights;

import io.spillover.app.files.formats.Rows;
import io.spillover.study.Words;
import io.spillover.study.series.LinkSource;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import java.util.function.UnaryOperator;

/**
 * The units of a weights file that has record numbers in place of ids.
 *
 * @param units in the order of their records; none if the file's own ids stand
 */
record RecordNumbers(LinkInput weights, List<String> units) {
  static RecordNumbers of(LinkInput weights, LinkSource.Listed source) {
    Path path = source.idsFrom();
    if (path == null) {
      return new RecordNumbers(weights, List.of());
    }
    LinkInput input = new LinkInput(weights.series(), path, weights.place(), weights.warnings());
    Map<String, Long> lines = new LinkedHashMap<>();
    ObjLongConsumer<String> add =
        (unit, line) -> {
          Long earlier = lines.put(unit, line);
          if (earlier != null) {
            throw input.error(
                line,
                "the unit %s is also on line %s; 'ids_from' needs one record for each unit"
                    .formatted(Words.quote(unit), earlier));
          }
        };
    if (input.isMap()) {
      input
          .readMap(source.unitId(), null)
          .forEach((unit, feature) -> add.accept(unit, feature.line()));
    } else {
      try (Rows table = input.openTable(path)) {
        int column = input.column(table.header(), "unit_id", source.unitId(), "unit", "id");
        input.forEachRow(
            table, row -> add.accept(input.unit(row.line(), row.cells().get(column)), row.line()));
      }
    }
    if (lines.isEmpty()) {
      throw input.error("has no rows; 'ids_from' needs one for each unit");
    }
    return new RecordNumbers(weights, List.copyOf(lines.keySet()));
  }

  /** Turns a file's labels into ids. GeoDa and R number records from 1, and PySAL from 0. */
  UnaryOperator<String> ids(Set<String> labels, int stated) {
    int n = units.size();
    if (n == 0 || labels.isEmpty()) {
      return label -> label;
    }
    if (stated != n) {
      throw weights.error(
          "is for %s, and 'ids_from' has %s; name the table from which the weights were made"
              .formatted(Words.count(stated, "unit"), n));
    }
    int first = labels.contains("0") ? 0 : 1;
    for (String label : labels) {
      int place = TokenFile.count(label) - first;
      if (place < 0 || place >= n || !label.equals(Integer.toString(place + first))) {
        throw weights.error(
            ("has the unit %s, which is no record number from %s to %s; if the file has the"
                    + " units' own ids, remove 'ids_from'")
                .formatted(Words.quote(label), first, n - 1 + first));
      }
    }
    if (first == 1 && !labels.contains(Integer.toString(n))) {
      throw weights.error(
          ("names neither 0 nor %s, so its records may count from 0 or from 1; add the line"
                  + " '0 0 0' or '%s %s 0' to say which")
              .formatted(n, n, n));
    }
    return label -> units.get(Integer.parseInt(label) - first);
  }
}
