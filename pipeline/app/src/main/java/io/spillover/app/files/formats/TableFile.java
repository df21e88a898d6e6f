package io.spillover.app.files.formats;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.cells.Scan;
import io.spillover.streams.Failures;
import io.spillover.study.UserError;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.Series;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A table in any {@link TableFormat}: its header, and the rows below it. */
public final class TableFile implements Rows {
  private final Path path;
  private final FileFormat format;
  private final Collection<String> wanted;
  private final String place;
  private final TableFinder finder;
  private final TableFinder.Table table;
  private final RawRows rows;
  private final Deque<Row> ahead = new ArrayDeque<>();
  private final List<String> header;

  /**
   * Opens a file.
   *
   * @param wanted columns by which to know the header; it need not have them
   * @param place what an error names as the source of the path
   */
  public TableFile(Path path, FileFormat format, Collection<String> wanted, String place) {
    this.path = path;
    this.format = format;
    this.wanted = wanted;
    this.place = place;
    finder = new TableFinder(format, wanted, place);
    RawRows opened = null;
    try {
      table = finder.find(path);
      opened = table.rows().get();
      rows = opened;
      header = readHeader(rows, ahead);
    } catch (IOException | RuntimeException e) {
      if (opened != null) {
        opened.close();
      }
      finder.close();
      throw e instanceof RuntimeException unchecked ? unchecked : unreadable(e);
    }
  }

  public static TableFile of(Path path, Series series) {
    return new TableFile(
        path,
        series.columns().layout().format(),
        series.columnNames(),
        series.columns().place() + ": series." + series.name() + ".file");
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public Dialect dialect() {
    return rows.dialect();
  }

  @Override
  public @Nullable Charset codePage() {
    return rows.codePage();
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public @Nullable Row next() {
    return next(rows, ahead);
  }

  @Override
  public Scan<List<String>> scan() {
    return this::scanRows;
  }

  @Override
  public void warnOfEncoding(Terminal terminal) {
    if (codePage() != null && format.encoding() == null) {
      terminal.warn(
          name()
              + " is not UTF-8 and was read as Windows-1252; set 'encoding' to confirm that, or to"
              + " name another");
    }
  }

  @Override
  public void close() {
    rows.close();
    finder.close();
  }

  private void scanRows(Predicate<List<String>> visitor) {
    try (RawRows again = table.rows().get()) {
      Deque<Row> first = new ArrayDeque<>();
      readHeader(again, first);
      Row row = next(again, first);
      while (row != null && visitor.test(row.cells())) {
        row = next(again, first);
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private List<String> readHeader(RawRows from, Deque<Row> below) {
    return Header.read(from, format.headerLine(), wanted, below);
  }

  private @Nullable Row next(RawRows from, Deque<Row> first) {
    Row row = first.isEmpty() ? from.next() : first.remove();
    if (row == null || row.cells().size() >= header.size() || from.dialect() != Dialect.TYPED) {
      return row;
    }
    List<String> cells = new ArrayList<>(row.cells());
    cells.addAll(Collections.nCopies(header.size() - cells.size(), ""));
    return new Row(row.line(), cells);
  }

  private UserError unreadable(Exception e) {
    return new UserError(
        e instanceof NoSuchFileException
            ? place
                + ": there is no file "
                + path
                + "; correct the path (those in a study are relative to it)"
            : place
                + ": "
                + path
                + " cannot be read ("
                + Failures.rootMessage(e)
                + "); give a whole "
                + TableFormats.names()
                + " file, plain or in a zip or gzip archive",
        e);
  }
}
