package io.spillover.app.files.formats;

import io.spillover.app.files.Expansion;
import io.spillover.app.files.TableLimits;
import io.spillover.app.files.cells.Dialect;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over a table: its header, told from a title above it, and then its records. */
final class HeadedRows implements AutoCloseable {
  /** The search for the header holds at most about so many bytes of rows. */
  private static final long SEARCHED_BYTES = 64 << 20;

  private static final int BYTES_PER_CELL = 48;
  private static final int LONG_CELL = 1000;

  private final String name;
  private final RawRows rows;
  private final FileFormat format;
  private final Collection<String> wanted;
  private final Expansion expansion;
  private final Deque<Rows.Row> ahead = new ArrayDeque<>();
  private final List<String> header;
  private long bytesRead;
  private long longText;
  private boolean started;

  HeadedRows(TableFinder.Table table, TableFinder finder) throws IOException {
    name = table.name();
    format = finder.format();
    wanted = finder.wanted();
    expansion = finder.expansion();
    rows = table.rows().get();
    try {
      header = format.columns().isEmpty() || rows.namesColumns() ? findHeader() : givenHeader();
    } catch (RuntimeException e) {
      rows.close();
      throw e;
    }
  }

  RawRows raw() {
    return rows;
  }

  /** Empty if the table is. */
  List<String> header() {
    return header;
  }

  /** Whether this can be the table that the study means. */
  boolean matches() {
    return format.columns().isEmpty()
        ? Header.containsAll(header, wanted)
        : !rows.namesColumns() && widthAhead() == header.size();
  }

  boolean isEmpty() {
    return (format.columns().isEmpty() || rows.namesColumns()) ? header.isEmpty() : ahead.isEmpty();
  }

  /** Refuses a {@code columns} that does not fit the rows, since every name could be misplaced. */
  void checkGivenColumns(String place) {
    if (format.columns().isEmpty()) {
      return;
    }
    if (rows.namesColumns()) {
      if (!header.equals(format.columns())) {
        throw new UserError(
            place + ": " + name + " names its own columns; remove the key 'columns'");
      }
    } else if (!isEmpty() && !matches()) {
      throw new UserError(
          "%s: 'columns' has %s, but the rows of %s have %s; give every column a name, also those that are not used"
              .formatted(
                  place,
                  Words.count(header.size(), "name"),
                  name,
                  Words.count(widthAhead(), "cell")));
    }
  }

  /** Null at the end. */
  Rows.@Nullable Row next() {
    Rows.Row row = ahead.isEmpty() ? read() : ahead.remove();
    if (!started) {
      started = true;
      if (row != null && Header.isHxlTags(row.cells())) {
        return next();
      }
    }
    if (row == null || row.cells().size() >= header.size() || rows.dialect() != Dialect.TYPED) {
      return row;
    }
    List<String> cells = new ArrayList<>(row.cells());
    cells.addAll(Collections.nCopies(header.size() - cells.size(), ""));
    return new Rows.Row(row.line(), cells);
  }

  @Override
  public void close() {
    rows.close();
  }

  /**
   * The given line, or else the first row that has every wanted column, or else the first that
   * looks like a row of the table.
   */
  private List<String> findHeader() {
    Long line = rows.namesColumns() ? Long.valueOf(0) : format.headerLine();
    for (Rows.Row row = read(); row != null; row = mayReadAhead() ? read() : null) {
      if (line != null ? row.line() >= line : Header.containsAll(row.cells(), wanted)) {
        ahead.clear();
        return Header.names(row);
      }
      if (line == null) {
        ahead.add(row);
      }
    }
    Rows.Row first = Header.firstTableRow(ahead);
    if (first == null) {
      return List.of();
    }
    ahead.removeIf(row -> row.line() <= first.line());
    return Header.names(first);
  }

  /** With {@code header} too, the names replace that line. A first row that has them is skipped. */
  private List<String> givenHeader() {
    Long replaced = format.headerLine();
    for (Rows.Row row = read(); row != null; row = mayReadAhead() ? read() : null) {
      if (replaced == null || row.line() > replaced) {
        ahead.add(row);
      }
    }
    if (!ahead.isEmpty() && Header.isSame(ahead.element().cells(), format.columns())) {
      ahead.remove();
    }
    return format.columns();
  }

  /**
   * The header's width if the rows ahead allow it. A sheet omits, and text may add, empty cells.
   */
  private int widthAhead() {
    List<List<String>> cells = ahead.stream().map(Rows.Row::cells).toList();
    int usual = Header.usualWidth(cells);
    boolean fits =
        usual < header.size()
            ? usual > 0 && rows.dialect() == Dialect.TYPED
            : cells.stream()
                .allMatch(row -> row.stream().skip(header.size()).allMatch(String::isEmpty));
    return fits ? header.size() : usual;
  }

  private boolean mayReadAhead() {
    return ahead.isEmpty() || (ahead.size() < Header.SEARCHED_ROWS && bytesRead < SEARCHED_BYTES);
  }

  private Rows.@Nullable Row read() {
    Rows.Row row = rows.next();
    if (row == null) {
      return null;
    }
    if (row.cells().size() > TableLimits.MAX_COLUMNS) {
      throw TableLimits.tooWide(rows.place(name, row.line()));
    }
    long characters = 0;
    for (String cell : row.cells()) {
      characters += cell.length();
      longText += cell.length() > LONG_CELL ? cell.length() : 0;
    }
    if (characters > TableLimits.MAX_ROW_CHARACTERS) {
      throw TableLimits.tooLong(rows.place(name, row.line()));
    }
    expansion.checkRepeatedText(name, longText);
    bytesRead += characters + (long) BYTES_PER_CELL * row.cells().size();
    return row;
  }
}
