package io.spillover.app.files.filter;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.cells.Scan;
import io.spillover.app.files.formats.Header;
import io.spillover.app.files.formats.Rows;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.table.Rejection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/** A series' {@code where}, over all its files. It remembers what it has seen, to warn of it. */
public final class RowFilter {
  private final Series series;
  private final List<ValueFilter> lists = new ArrayList<>();
  private final List<RangeFilter> ranges = new ArrayList<>();

  /** The filter on the columns of one file. */
  public interface Bound {
    /**
     * Tests a row.
     *
     * @throws Rejection if only a range could leave it out, and its cell there cannot be read
     */
    boolean isWanted(List<String> cells) throws Rejection;
  }

  public RowFilter(Series series) {
    this.series = series;
    series
        .columns()
        .where()
        .forEach(
            (column, condition) -> {
              if (!condition.wanted().isEmpty() || !condition.unwanted().isEmpty()) {
                lists.add(new ValueFilter(series, column, condition));
              }
              if (condition.range() != null) {
                ranges.add(new RangeFilter(series, column, condition.range()));
              }
            });
  }

  /** For a table, whose other rows show how its numbers and dates are written. */
  public Bound bind(Rows rows) {
    return bind(
        rows.name(),
        rows.header(),
        Objects.requireNonNullElse(rows.dialect(), Dialect.TYPED),
        rows.scan(),
        rows::labels);
  }

  /** For cells whose numbers are plain, such as the properties of a map's features. */
  public Bound bind(String file, List<String> header) {
    return bind(file, header, Dialect.TYPED, visitor -> {}, column -> Map.of());
  }

  private Bound bind(
      String file,
      List<String> header,
      Dialect dialect,
      Scan<List<String>> scan,
      IntFunction<Map<String, String>> labelsOf) {
    String place = series.columns().place() + ": series." + series.name() + ".where: " + file;
    List<Predicate<List<String>>> byValue = new ArrayList<>();
    for (ValueFilter list : lists) {
      int column = Header.find(header, list.column(), place);
      Map<String, String> labels = labelsOf.apply(column);
      byValue.add(cells -> list.isWanted(cell(cells, column), labels.get(cell(cells, column))));
    }
    List<RangeFilter.Bound> byRange = new ArrayList<>();
    for (RangeFilter range : ranges) {
      int column = Header.find(header, range.column(), place);
      Map<String, String> labels = labelsOf.apply(column);
      byRange.add(range.bind(place, cells -> number(cell(cells, column), labels), dialect, scan));
    }
    return cells -> {
      boolean wanted = true;
      // Every list sees every row, so that it knows which of its values the files have.
      for (Predicate<List<String>> list : byValue) {
        wanted &= list.test(cells);
      }
      return wanted && RangeFilter.areMet(byRange, cells);
    };
  }

  /**
   * Warns of values that match no row, and of rows left out by accident. Call it after the last.
   */
  public void warn(Terminal terminal) {
    lists.forEach(list -> list.warn(terminal));
    ranges.forEach(range -> range.warn(terminal));
  }

  private static String cell(List<String> cells, int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** A cell that is a value label stands for its number. */
  private static String number(String cell, Map<String, String> labels) {
    String other = labels.get(cell);
    return other != null && Double.isNaN(Words.number(cell)) && !Double.isNaN(Words.number(other))
        ? other
        : cell;
  }
}
