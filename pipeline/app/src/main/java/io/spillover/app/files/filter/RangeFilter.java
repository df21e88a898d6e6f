package io.spillover.app.files.filter;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.AmbiguousCellException;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.cells.NumberColumn;
import io.spillover.app.files.cells.ParsedTime;
import io.spillover.app.files.cells.Scan;
import io.spillover.app.files.cells.TimeReader;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Condition;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.Series;
import io.spillover.study.table.Rejection;
import java.time.DateTimeException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The range of numbers or dates that {@code where} takes in one column. */
final class RangeFilter {
  private final Series series;
  private final String column;
  private final Condition.Range range;
  private final double[] missingCodes;

  /** Of the rows that no other condition leaves out. */
  private long rows;

  private long rowsWithoutValue;

  RangeFilter(Series series, String column, Condition.Range range) {
    this.series = series;
    this.column = column;
    this.range = range;
    missingCodes = series.missingCodes().stream().mapToDouble(Words::number).toArray();
  }

  String column() {
    return column;
  }

  /** {@code place} is the key, and the file. */
  Bound bind(
      String place, Function<List<String>, String> cell, Dialect dialect, Scan<List<String>> scan) {
    return new Bound(place, cell, dialect, scan);
  }

  /** A cell that is missing or unreadable matters only in a row that passes the other ranges. */
  static boolean areMet(List<Bound> ranges, List<String> cells) throws Rejection {
    Rejection fault = null;
    for (Bound range : ranges) {
      try {
        if (!range.isMissing(cells) && !range.contains(cells)) {
          return false;
        }
      } catch (Rejection e) {
        fault = fault == null ? e : fault;
      }
    }
    if (fault != null) {
      throw fault;
    }
    boolean met = true;
    for (Bound range : ranges) {
      met &= range.countAndKeep(cells);
    }
    return met;
  }

  void warn(Terminal terminal) {
    if (rowsWithoutValue > 0 && range.missing() == null) {
      terminal.warn(
          ("series '%s' leaves out %s that could be in its range but have no value in column %s;"
                  + " add 'missing: drop' or 'missing: keep' to that range in 'where'")
              .formatted(
                  series.name(), Words.part(rowsWithoutValue, rows, "row"), Words.quote(column)));
    }
  }

  /** The range on the column of one file. */
  final class Bound {
    private final String place;
    private final Function<List<String>, String> cell;
    private final NumberColumn numbers;
    private final TimeReader times;

    private Bound(
        String place,
        Function<List<String>, String> cell,
        Dialect dialect,
        Scan<List<String>> scan) {
      this.place = place;
      this.cell = cell;
      FileFormat format = series.columns().layout().format();
      Scan<String> values =
          scan.flatMap(row -> Stream.of(cell.apply(row)).filter(text -> !series.isMissing(text)));
      numbers = new NumberColumn(format.decimal(), dialect, values, scan.flatMap(List::stream));
      times = new TimeReader(format, series::isMissing, values);
    }

    private boolean isMissing(List<String> cells) {
      String text = cell.apply(cells);
      for (double code : missingCodes) {
        if (code == Words.number(text)) {
          return true;
        }
      }
      return series.isMissing(text);
    }

    private boolean countAndKeep(List<String> cells) {
      boolean missing = isMissing(cells);
      rows++;
      rowsWithoutValue += missing ? 1 : 0;
      return !missing || range.missing() == Condition.Missing.KEEP;
    }

    private boolean contains(List<String> cells) throws Rejection {
      String text = cell.apply(cells);
      try {
        Condition.Numbers between = range.numbers();
        double number = between == null ? Double.NaN : numbers.read(text);
        if (between != null && Double.isFinite(number)) {
          return between.min() <= number && number <= between.max();
        }
        Condition.Times during = range.times();
        ParsedTime time = during == null ? null : times.read(text);
        if (during == null || time == null) {
          throw rejection(text, numbers.problem(text));
        }
        return during.first() <= time.first() && time.first() <= during.last();
      } catch (DateTimeException e) {
        throw rejection(
            text, range.numbers() == null ? String.valueOf(e.getMessage()) : numbers.problem(text));
      } catch (AmbiguousCellException e) {
        Rejection rejection = rejection(text, String.valueOf(e.getMessage()));
        if (!e.isIsolated()) {
          throw new UserError(place + ": " + rejection.reason(), e);
        }
        throw rejection;
      }
    }

    private Rejection rejection(String text, String problem) {
      return Rejection.inCell(Rejection.Code.BAD_VALUE, column, text, problem);
    }
  }
}
