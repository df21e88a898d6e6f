package io.spillover.app.weights;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Numbers;
import io.spillover.app.files.filter.RowFilter;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.files.formats.TableFile;
import io.spillover.app.maps.MapFile;
import io.spillover.app.places.MapUnits;
import io.spillover.study.Shape;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.PlaceSource;
import io.spillover.study.series.Series;
import io.spillover.study.table.Admission;
import io.spillover.study.table.Rejection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A file from which a series' links are made. Any error in it stops the reading, since skipping a
 * link would change the weights.
 *
 * @param place what an error names as the source of the path
 * @param warnings what gives the warnings about the files, once all is read
 */
record LinkInput(Series series, Path path, String place, List<Consumer<Terminal>> warnings) {
  LinkInput(Series series, Path path, String place) {
    this(series, path, place, new ArrayList<>());
  }

  /** Opens a table, whose warnings are given later. */
  Rows openTable(Path file) {
    Rows table = TableFile.of(file, series);
    warnings.add(table::warnOfGuesses);
    return table;
  }

  boolean isMap() {
    return MapFile.isMap(path, format());
  }

  /** Reads the file as a map, whose warnings are given later. */
  MapUnits readMap(@Nullable String unitId, @Nullable String crs) {
    MapUnits map = new MapUnits(path, new PlaceSource.MapKeys(series, unitId, null, crs), place);
    warnings.add(map::warn);
    return map;
  }

  FileFormat format() {
    return series.columns().layout().format();
  }

  boolean undirected() {
    return series.shape() == Shape.UNDIRECTED;
  }

  UserError error(long line, String problem) {
    return new UserError(path + ":" + line + ": " + problem);
  }

  UserError error(String problem) {
    return new UserError(place() + ": " + path + " " + problem);
  }

  String unit(long line, String text) {
    try {
      return Admission.unit("unit", text);
    } catch (Rejection e) {
      throw error(line, e.reason());
    }
  }

  /** {@code what} says where in the line the cell is. */
  double number(long line, String cell, Supplier<String> what) {
    try {
      return Numbers.parse(series, cell);
    } catch (Rejection e) {
      throw error(line, what.get() + ", " + e.reason());
    }
  }

  UserError asymmetry(Link link, double back) {
    return error(
        link.line(),
        "%s→%s is %s and the link back is %s, but the series is undirected; write shape: directed, or make them equal"
            .formatted(link.source(), link.target(), link.value(), back));
  }

  /** The column of this name, or if none is given, of the first of the usual names; in any case. */
  int column(List<String> header, String key, @Nullable String name, String... usual) {
    List<String> wanted = name == null ? List.of(usual) : List.of(name);
    for (String candidate : wanted) {
      Predicate<String> matches =
          header.contains(candidate) ? candidate::equals : candidate::equalsIgnoreCase;
      int[] found =
          IntStream.range(0, header.size()).filter(k -> matches.test(header.get(k))).toArray();
      if (found.length > 1) {
        throw error(
            "has %s columns named %s; rename all but one"
                .formatted(found.length, Words.quote(candidate)));
      }
      if (found.length == 1) {
        return found[0];
      }
    }
    throw error(
        "has no column %s; name one with '%s': %s"
            .formatted(
                Words.quote(wanted.get(0)),
                key,
                Words.suggest(wanted.get(0), header.stream().map(Words::shorten).toList())));
  }

  /** Passes on each remaining row that {@code where} takes, once it is known to fit the header. */
  void forEachRow(Rows table, Consumer<Rows.Row> receiver) {
    int width = table.header().size();
    RowFilter filter = new RowFilter(series);
    RowFilter.Bound wanted = filter.bind(table);
    warnings.add(filter::warn);
    for (Rows.Row row = table.next(); row != null; row = table.next()) {
      List<String> cells = row.cells();
      if (cells.size() < width || !cells.stream().skip(width).allMatch(String::isEmpty)) {
        throw error(
            row.line(),
            "the row has %s and the header %s; give every column one cell"
                .formatted(Words.count(cells.size(), "cell"), width));
      }
      try {
        if (wanted.isWanted(cells)) {
          receiver.accept(row);
        }
      } catch (Rejection e) {
        throw error(row.line(), e.reason());
      }
    }
  }
}
