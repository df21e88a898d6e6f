package io.spillover.app.files.series;

import io.spillover.app.files.formats.Rows;
import io.spillover.app.files.formats.TableFile;
import io.spillover.study.Cell;
import io.spillover.study.Frequency;
import io.spillover.study.Shape;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.FileLayout;
import io.spillover.study.series.Series;
import io.spillover.study.table.Admission;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ObjDoubleConsumer;

/** Reads a file of links with the columns source, target and optionally weight. */
public final class LinkFile {
  private LinkFile() {}

  /** Any error stops the reading, since skipping a link would change the weights. */
  public static void read(Path path, ObjDoubleConsumer<Cell> links) {
    try (TableFile csv =
        new TableFile(path, FileFormat.DETECTED, List.of("source", "target"), "--weights")) {
      // The weight is the one column beside source and target, whatever it is called.
      List<String> others =
          csv.header().stream()
              .filter(name -> !name.equalsIgnoreCase("source") && !name.equalsIgnoreCase("target"))
              .toList();
      String weight = others.isEmpty() ? null : others.size() == 1 ? others.get(0) : "weight";
      Series series =
          new Series(
              "weights",
              Shape.DIRECTED,
              Series.Kind.SUM,
              Frequency.ALL,
              true,
              0,
              List.of(),
              List.of(),
              null,
              null,
              new Series.Columns(
                  path,
                  "source",
                  "target",
                  weight,
                  null,
                  null,
                  null,
                  null,
                  Map.of(),
                  null,
                  "--weights",
                  FileLayout.plain(path)));
      RowReader reader = new RowReader(series, csv, 0, 0);
      Set<Cell> seen = new HashSet<>();
      for (Rows.Row row = csv.next(); row != null; row = csv.next()) {
        try {
          reader.checkWidth(row.cells());
          InputRecord link = reader.read(row);
          Cell cell =
              new Cell(
                  Admission.unit("source", link.source()), Admission.unit("target", link.target()));
          double value = link.missing() ? 0 : Objects.requireNonNullElse(link.value(), 1.0);
          if (value < 0 || !seen.add(cell)) {
            throw new UserError(
                ("%s:%s: the link %s is negative or repeated; give each link once, with a"
                        + " weight of 0 or more")
                    .formatted(path, row.line(), Words.quote(cell.toString())));
          }
          links.accept(cell, value);
        } catch (Rejection e) {
          throw new UserError(path + ":" + row.line() + ": " + e.reason(), e);
        }
      }
      if (seen.isEmpty()) {
        throw new UserError(path + " has no links; give a row for each");
      }
    }
  }
}
