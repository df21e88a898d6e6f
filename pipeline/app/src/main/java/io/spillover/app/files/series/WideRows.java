package io.spillover.app.files.series;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.cells.Scan;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.files.formats.TableFile;
import io.spillover.study.series.Series;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table with a column for each period, without what its publisher has added: the footer, the
 * signs for a missing value, and Eurostat's flags and composite first column.
 */
public final class WideRows implements Rows {
  /** Eurostat's first header, such as {@code freq,unit,geo\TIME_PERIOD}. */
  private static final Pattern DIMENSIONS =
      Pattern.compile("(?i)([^\\\\\\t]+)\\\\TIME(?:_PERIOD)?");

  /** A value with Eurostat's flags, such as {@code 12.5 ep} for estimated and provisional. */
  private static final Pattern FLAGGED =
      Pattern.compile("(.*\\d) +[bcdefinprsuvz]{1,4}(?:@[A-Z])?");

  private static final Pattern FLAGGED_MISSING = Pattern.compile(": *[a-z]{0,4}(?:@[A-Z])?");
  private static final Set<String> MISSING = Set.of("..", "...", "…", "n/a", "n.a.", "no data");
  private static final Pattern VALUE = Pattern.compile("(?is)[-+−.,]?\\d.*|true|false|yes|no");
  private static final Pattern SENTENCE = Pattern.compile("(?s).*(:\\s.*|:)|(\\S+\\s+){7}.*");
  private static final int MAX_FOOTER_ROWS = 1000;

  private final TableFile table;

  /** How many columns the first one holds. */
  private final int dimensions;

  private final List<String> header = new ArrayList<>();
  private final PeriodColumns periods;
  private final Deque<Row> ahead = new ArrayDeque<>();
  private long lastLine = Long.MAX_VALUE - 1;

  private WideRows(TableFile table, Series series) {
    this.table = table;
    header.addAll(table.header());
    int split = 1;
    for (int column = 0; column < table.header().size(); column++) {
      Matcher composite = DIMENSIONS.matcher(header.get(column));
      if (composite.matches() && !series.columnNames().contains(header.get(column))) {
        List<String> names = column == 0 ? parts(composite.group(1)) : List.of(composite.group(1));
        header.remove(column);
        header.addAll(column, names);
        split = names.size();
        break;
      }
    }
    dimensions = split;
    periods = new PeriodColumns(series, table.name(), header);
  }

  /** Opens a file of a series that has {@code wide: true}. */
  public static WideRows open(Path path, Series series) {
    TableFile table = TableFile.of(path, series);
    // Eurostat's commas may have been taken for the delimiter, which is the tab.
    String line = String.join(",", table.header());
    String first = line.substring(0, Math.max(0, line.indexOf('\t')));
    if (DIMENSIONS.matcher(first).matches()) {
      table.close();
      table =
          new TableFile(
              path,
              series.columns().layout().format(),
              List.of(first),
              series.columns().place() + ": series." + series.name() + ".file");
    }
    try {
      return new WideRows(table, series);
    } catch (RuntimeException e) {
      table.close();
      throw e;
    }
  }

  PeriodColumns periods() {
    return periods;
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public String place(long line) {
    return table.place(line);
  }

  @Override
  public Map<String, String> labels(int column) {
    return dimensions == 1 ? table.labels(column) : Map.of();
  }

  @Override
  public Scan<List<String>> scan() {
    return table.scan().flatMap(cells -> Stream.of(plain(cells)));
  }

  @Override
  public Dialect dialect() {
    return table.dialect();
  }

  @Override
  public @Nullable Charset codePage() {
    return table.codePage();
  }

  /** The footer starts at a note, after which no row has a value. */
  @Override
  public @Nullable Row next() {
    if (!ahead.isEmpty()) {
      return ahead.remove();
    }
    long before = lastLine;
    Row row = read();
    if (row == null || !isNote(row, row.line() > before + 1)) {
      return row;
    }
    for (Row later = read(); later != null; later = read()) {
      ahead.add(later);
      if (hasValue(later.cells()) || ahead.size() == MAX_FOOTER_ROWS) {
        return row;
      }
    }
    ahead.clear();
    return null;
  }

  @Override
  public void warnOfGuesses(Terminal terminal) {
    table.warnOfGuesses(terminal);
  }

  @Override
  public void close() {
    table.close();
  }

  private @Nullable Row read() {
    Row row = table.next();
    if (row == null) {
      return null;
    }
    lastLine = row.line();
    return new Row(row.line(), plain(row.cells()));
  }

  private boolean isNote(Row row, boolean afterEmptyLine) {
    List<String> cells = row.cells();
    return !hasValue(cells)
        && (afterEmptyLine
            || cells.size() == 1
            || cells.stream()
                .filter(cell -> !cell.isEmpty())
                .limit(1)
                .anyMatch(cell -> SENTENCE.matcher(cell).matches()));
  }

  /** The commas of a note such as "Source: Census, 2020" do not make a value of its year. */
  private boolean hasValue(List<String> cells) {
    boolean shortNote = cells.size() < header.size() && SENTENCE.matcher(cells.get(0)).matches();
    return !shortNote
        && periods.all().stream()
            .anyMatch(
                column ->
                    column.index() < cells.size()
                        && VALUE.matcher(cells.get(column.index())).matches());
  }

  private List<String> plain(List<String> row) {
    List<String> cells = new ArrayList<>(row);
    if (dimensions > 1 && !cells.isEmpty()) {
      cells.addAll(0, parts(cells.remove(0)));
    }
    for (PeriodColumns.Column column : periods.all()) {
      if (column.index() < cells.size()) {
        cells.set(column.index(), value(cells.get(column.index())));
      }
    }
    return cells;
  }

  private static String value(String cell) {
    if (cell.isEmpty() || Character.isDigit(cell.charAt(cell.length() - 1))) {
      return cell;
    }
    if (MISSING.contains(cell.toLowerCase(Locale.ROOT))
        || FLAGGED_MISSING.matcher(cell).matches()) {
      return "";
    }
    Matcher flagged = FLAGGED.matcher(cell);
    return flagged.matches() ? flagged.group(1) : cell;
  }

  private static List<String> parts(String composite) {
    return Stream.of(composite.split(",", -1)).map(String::strip).toList();
  }
}
