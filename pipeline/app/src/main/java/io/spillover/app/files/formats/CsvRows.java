package io.spillover.app.files.formats;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.BoundedText;
import io.spillover.app.files.cells.Dialect;
import io.spillover.streams.Failures;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text, with their line numbers. */
final class CsvRows implements RawRows {
  static final TableFormat FORMAT =
      TableFormat.ofStream(
          "CSV",
          List.of("csv", "tsv", "tab", "txt", "dat"),
          source -> source.zip() == null,
          CsvRows::new);

  private static final int PEEK_CHARS = 1 << 17;
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');

  /** A first line by which Excel is told the delimiter. */
  private static final Pattern HINT = Pattern.compile("\"?sep=([,;\t|])\"?[\r\n]");

  private final String name;
  private final DecodedText text;
  private final char delimiter;
  private final boolean guessesQuotes;
  private final BoundedText bounded;
  private final @Nullable StrayQuotes strayQuotes;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private long nextLine = 1;
  private long firstSwallowing;
  private long swallowedLines;

  private CsvRows(TableSource source, InputStream bytes) throws IOException {
    name = source.name();
    FileFormat format = source.finder().format();
    text = new DecodedText(bytes, format.encoding());
    BufferedReader buffered = new BufferedReader(text, PEEK_CHARS);
    char[] peeked = new char[PEEK_CHARS];
    buffered.mark(PEEK_CHARS + 1);
    String start = new String(peeked, 0, IOUtils.read(buffered, peeked));
    buffered.reset();
    if (start.chars().limit(256).filter(c -> c == 0).count() > 2) {
      throw new IOException("it is not text");
    }
    Matcher hint = HINT.matcher(start);
    boolean hinted = hint.lookingAt();
    Character given = format.delimiter();
    delimiter =
        given != null
            ? given
            : hinted
                ? hint.group(1).charAt(0)
                : guessDelimiter(start, format, source.finder().wanted());
    guessesQuotes = format.quote() == null;
    bounded = new BoundedText(buffered, delimiter, () -> name + ":" + nextLine);
    int width =
        delimiter == '\t' && guessesQuotes ? tabWidth(start, format, source.finder().wanted()) : 0;
    strayQuotes = width > 1 ? new StrayQuotes(bounded, width) : null;
    parser =
        separatedBy(delimiter, format).get().parse(strayQuotes != null ? strayQuotes : bounded);
    records = parser.iterator();
    if (hinted) {
      next();
    }
  }

  @Override
  public Rows.@Nullable Row next() {
    try {
      while (records.hasNext()) {
        String[] cells = records.next().values();
        long line = nextLine;
        nextLine = parser.getCurrentLineNumber() + 1;
        bounded.startRow();
        if (guessesQuotes && nextLine > line + 1) {
          noteSwallowedRows(cells, line);
        }
        boolean empty = true;
        for (int i = 0; i < cells.length; i++) {
          cells[i] = Ids.trim(cells[i]);
          empty &= cells[i].isEmpty();
        }
        if (!empty) {
          return new Rows.Row(line, Arrays.asList(cells));
        }
        Terminal.checkInterrupt();
      }
      return null;
    } catch (UncheckedIOException e) {
      String remedy =
          e.getCause() instanceof CSVException
              ? "close every quote and double a quote inside one, or add 'quote: none' if the file"
                  + " does not quote"
              : "get the file again";
      throw new UserError(
          "%s:%s: cannot be read as CSV (%s); %s"
              .formatted(name, nextLine, Failures.rootMessage(e), remedy),
          e);
    }
  }

  @Override
  public Dialect dialect() {
    return delimiter == ','
        ? Dialect.COMMAS
        : delimiter == ';' ? Dialect.SEMICOLONS : Dialect.OTHER_TEXT;
  }

  @Override
  public @Nullable Charset codePage() {
    return text.codePage();
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (strayQuotes != null && strayQuotes.strays() > 0) {
      warnings.add(
          "%s has quotation marks that enclose no cell on %s of %,d, first on line %s, and they were read as ordinary characters; set 'quote: none' to confirm that"
              .formatted(
                  name,
                  Words.count(strayQuotes.strays(), "line"),
                  nextLine - 1,
                  strayQuotes.firstStray()));
    }
    if (swallowedLines > 0) {
      warnings.add(
          "%s has quoted cells that hold %s like rows of the table, first from line %s on; set 'quote: none' if quotation marks are ordinary characters there, or 'quote: double' to confirm the cells"
              .formatted(name, Words.count(swallowedLines, "line"), firstSwallowing));
    }
    return warnings;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(parser);
  }

  /**
   * Two stray quotation marks in one column make a cell of the rows between them, which then has a
   * row's delimiters for each line break. Prose in a narrow table may have as many commas by
   * chance.
   */
  private void noteSwallowedRows(String[] cells, long line) {
    for (String cell : cells) {
      long breaks = cell.lines().count() - 1;
      long delimiters = cell.chars().filter(c -> c == delimiter).count();
      boolean likeRows =
          delimiter == '\t'
              ? delimiters >= Math.max(1, cells.length - 1)
              : delimiter != ' ' && cells.length > 4 && delimiters == breaks * (cells.length - 1);
      if (breaks > 0 && likeRows) {
        firstSwallowing = swallowedLines == 0 ? line : firstSwallowing;
        swallowedLines += breaks;
      }
    }
  }

  private static CSVFormat.Builder separatedBy(char delimiter, FileFormat format) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setQuote(format.quote() == FileFormat.Quote.NONE ? null : Character.valueOf('"'))
        .setIgnoreSurroundingSpaces(true);
  }

  /** The number of columns of a tab-separated table. */
  private static int tabWidth(String start, FileFormat format, Collection<String> wanted)
      throws IOException {
    if (!format.columns().isEmpty()) {
      return format.columns().size();
    }
    List<List<String>> rows = sample(start, separatedBy('\t', format));
    return rows.stream()
        .filter(row -> Header.containsAll(row, wanted))
        .map(List::size)
        .findFirst()
        .orElse(Header.usualWidth(rows));
  }

  private static char guessDelimiter(String start, FileFormat format, Collection<String> wanted)
      throws IOException {
    char best = DELIMITERS.get(0);
    long bestScore = 0;
    for (char candidate : DELIMITERS) {
      long score =
          score(sample(start, separatedBy(candidate, format)), format.columns().size(), wanted);
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    return best;
  }

  /**
   * A header with the wanted columns counts most, or the width that {@code columns} gives; then
   * many rows of one width; then that width.
   */
  private static long score(List<List<String>> rows, int givenWidth, Collection<String> wanted) {
    for (List<String> row : rows) {
      if (Header.containsAll(row, wanted)) {
        return Long.MAX_VALUE / 2 + row.size();
      }
    }
    int width = Header.usualWidth(rows);
    long regular = (rows.stream().filter(row -> row.size() == width).count() << 20) + width;
    return width == givenWidth ? Long.MAX_VALUE / 4 + regular : width < 2 ? 0 : regular;
  }

  private static List<List<String>> sample(String start, CSVFormat.Builder format)
      throws IOException {
    try (CSVParser lenient =
        format
            .setLenientEof(true)
            .setTrailingData(true)
            .setIgnoreEmptyLines(true)
            .get()
            .parse(new StringReader(start))) {
      return lenient.stream().limit(Header.SEARCHED_ROWS).map(CSVRecord::toList).toList();
    }
  }
}
