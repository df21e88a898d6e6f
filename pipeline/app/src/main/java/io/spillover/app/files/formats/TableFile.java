package io.spillover.app.files.formats;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.cells.Scan;
import io.spillover.streams.Failures;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.Series;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Collator;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table in any {@link TableFormat}: its header, and the rows below it. */
public final class TableFile implements Rows {
  private final Path path;
  private final FileFormat format;
  private final String place;
  private final List<String> idColumns;
  private final TableFinder finder;
  private final TableFinder.Table table;
  private final HeadedRows rows;

  /**
   * Opens a file.
   *
   * @param wanted columns by which to know the header; it need not have them
   * @param place what an error names as the source of the path
   */
  public TableFile(Path path, FileFormat format, Collection<String> wanted, String place) {
    this(path, format, wanted, List.of(), place);
  }

  private TableFile(
      Path path,
      FileFormat format,
      Collection<String> wanted,
      List<String> idColumns,
      String place) {
    this.path = path;
    this.format = format;
    this.place = place;
    this.idColumns = idColumns;
    finder = new TableFinder(format, wanted, place);
    try {
      table = finder.find(path);
      rows = new HeadedRows(table, finder);
      finder.closeLater(rows::close);
      rows.checkGivenColumns(place);
    } catch (IOException | RuntimeException e) {
      finder.close();
      throw e instanceof RuntimeException unchecked ? unchecked : unreadable(e);
    }
  }

  public static TableFile of(Path path, Series series) {
    Map<String, List<String>> columns = series.columnsByKey();
    return new TableFile(
        path,
        series.columns().layout().format(),
        series.columnNames(),
        Stream.of("unit", "source", "target")
            .flatMap(key -> columns.getOrDefault(key, List.of()).stream())
            .toList(),
        series.columns().place() + ": series." + series.name() + ".file");
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public Dialect dialect() {
    return rows.raw().dialect();
  }

  @Override
  public @Nullable Charset codePage() {
    return rows.raw().codePage();
  }

  @Override
  public List<String> header() {
    return rows.header();
  }

  @Override
  public @Nullable Row next() {
    return rows.next();
  }

  @Override
  public String place(long line) {
    return rows.raw().place(name(), line);
  }

  @Override
  public Map<String, String> labels(int column) {
    return rows.raw().labels(column);
  }

  @Override
  public Scan<List<String>> scan() {
    return this::scanRows;
  }

  @Override
  public void warnOfGuesses(Terminal terminal) {
    if (codePage() != null && format.encoding() == null) {
      terminal.warn(
          name()
              + " is not UTF-8 and was read as Windows-1252; set 'encoding' to confirm that, or to"
              + " name another");
    }
    rows.raw().warnings().forEach(terminal::warn);
    for (int column = 0; format.labelled() == null && column < header().size(); column++) {
      if (Header.containsAll(idColumns, List.of(header().get(column)))
          && isEncoded(labels(column))) {
        terminal.warn(
            ("%s: the ids in '%s' are numbers such as 1 for %s, which follow the order of their"
                 + " labels and may differ in another file; set 'labels: %2$s' to take the labels"
                 + " as ids, or 'labels: none' to keep the numbers")
                .formatted(
                    name(),
                    header().get(column),
                    Words.quote(labels(column).getOrDefault("1", ""))));
      }
    }
  }

  @Override
  public void close() {
    finder.close();
  }

  private void scanRows(Predicate<List<String>> visitor) {
    try (HeadedRows again = new HeadedRows(table, finder)) {
      Row row = again.next();
      while (row != null && visitor.test(row.cells())) {
        row = again.next();
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /**
   * Whether labels are numbered from 1 in alphabetical order, as by Stata's encode or R's factor.
   */
  private static boolean isEncoded(Map<String, String> labels) {
    List<String> inOrder =
        IntStream.rangeClosed(1, labels.size())
            .mapToObj(number -> labels.getOrDefault(String.valueOf(number), ""))
            .toList();
    return inOrder.size() > 1
        && !inOrder.contains("")
        && (inOrder.equals(inOrder.stream().sorted().toList())
            || inOrder.equals(inOrder.stream().sorted(Collator.getInstance(Locale.ROOT)).toList()));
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
