package io.spillover.app.files.formats;

import io.spillover.app.files.cells.Dialect;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One table that continues over several sheets. Each has its own header, and columns are matched by
 * name. The lines of each sheet are numbered after those of the sheet before.
 */
final class JoinedSheets implements RawRows {
  private static final long LINES = SheetRows.MAX_ROWS + 1;

  private final TableFinder finder;
  private final List<Sheet> sheets;
  private final List<String> header;
  private final List<String> warnings;
  private int index = -1;
  private @Nullable HeadedRows current;

  /** {@code columns} has the place in the joined table of each of the sheet's columns. */
  private record Sheet(TableFinder.Table table, List<Integer> columns) {}

  /** A column's name, and how many before it in its sheet have the same. */
  private record ColumnKey(String name, int repeat) {}

  private JoinedSheets(
      TableFinder finder, List<Sheet> sheets, List<String> header, List<String> warnings) {
    this.finder = finder;
    this.sheets = sheets;
    this.header = header;
    this.warnings = warnings;
  }

  /** Joins those of the tables that have the wanted columns, and warns of others that have rows. */
  static TableFinder.Table of(String book, List<TableFinder.Table> tables, TableFinder finder)
      throws IOException {
    List<Sheet> sheets = new ArrayList<>();
    List<String> header = new ArrayList<>();
    Map<ColumnKey, Integer> places = new HashMap<>();
    List<TableFinder.Table> others = new ArrayList<>();
    for (TableFinder.Table table : tables) {
      try (HeadedRows rows = new HeadedRows(table, finder)) {
        if (!rows.isEmpty() && (finder.wanted().isEmpty() || rows.matches())) {
          sheets.add(new Sheet(table, place(rows.header(), places, header)));
        } else if (!rows.isEmpty()) {
          others.add(table);
        }
      }
      if (header.size() > SheetRows.MAX_COLUMNS) {
        throw new UserError(
            "%s: its sheets have more than %s together; name fewer in 'sheet'"
                .formatted(book, Words.count(SheetRows.MAX_COLUMNS, "column")));
      }
    }
    if (sheets.isEmpty()) {
      // Reading it shows which column is missing.
      return others.isEmpty() ? tables.get(0) : others.get(0);
    }
    List<String> warnings =
        others.isEmpty() ? List.of() : List.of(leftOut(book, others, tables.size()));
    return new TableFinder.Table(
        sheets.size() == 1 ? sheets.get(0).table().name() : book,
        () -> new JoinedSheets(finder, sheets, header, warnings));
  }

  @Override
  public Rows.@Nullable Row next() {
    if (index < 0) {
      index = 0;
      return new Rows.Row(0, header);
    }
    for (; index < sheets.size(); index++) {
      Rows.Row row = currentSheet().next();
      if (row != null) {
        List<Integer> columns = sheets.get(index).columns();
        List<String> cells = new ArrayList<>(Collections.nCopies(header.size(), ""));
        for (int i = 0; i < columns.size(); i++) {
          cells.set(columns.get(i), row.cells().get(i));
        }
        cells.addAll(row.cells().subList(columns.size(), row.cells().size()));
        return new Rows.Row(index * LINES + row.line(), cells);
      }
      close();
    }
    return null;
  }

  @Override
  public String place(String name, long line) {
    return sheets.get((int) (line / LINES)).table().name() + ":" + line % LINES;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public Dialect dialect() {
    return Dialect.TYPED;
  }

  @Override
  public boolean namesColumns() {
    return true;
  }

  @Override
  public void close() {
    if (current != null) {
      current.close();
      current = null;
    }
  }

  private HeadedRows currentSheet() {
    try {
      if (current == null) {
        current = new HeadedRows(sheets.get(index).table(), finder);
      }
      return current;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Finds a sheet's columns in the joined header, and adds those that are new. */
  private static List<Integer> place(
      List<String> names, Map<ColumnKey, Integer> places, List<String> header) {
    Map<String, Integer> repeats = new HashMap<>();
    List<Integer> columns = new ArrayList<>();
    for (String name : names) {
      String plain = Header.normalized(name);
      int column =
          places.computeIfAbsent(
              new ColumnKey(plain, repeats.merge(plain, 1, Integer::sum)), unused -> header.size());
      if (column == header.size()) {
        header.add(name);
      }
      columns.add(column);
    }
    return columns;
  }

  private static String leftOut(String book, List<TableFinder.Table> others, int named) {
    return "%s: %s of the %s that 'sheet' names %s not read, for lack of the study's columns: %s; mend the header, or narrow 'sheet'"
        .formatted(
            book,
            others.size(),
            Words.count(named, "sheet"),
            others.size() == 1 ? "was" : "were",
            others.stream()
                .limit(5)
                .map(table -> Words.quote(table.name().substring(book.length() + 1)))
                .collect(Collectors.joining(", ")));
  }
}
