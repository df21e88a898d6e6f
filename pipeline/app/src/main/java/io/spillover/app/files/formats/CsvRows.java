package io.spillover.app.files.formats;

import io.spillover.app.files.cells.Dialect;
import io.spillover.streams.Failures;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.series.FileFormat;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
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

  /** By their first bytes, files that are no text and that no other format has taken. */
  private static final Map<String, String> UNSUPPORTED =
      Map.of(
          "\u00d0\u00cf\u0011\u00e0",
          "it is an .xls workbook, or has a password",
          "PAR1",
          "it is a Parquet file",
          "<sta",
          "it is a Stata file",
          "%PDF",
          "it is a PDF file");

  private static final int PEEK_CHARS = 1 << 17;
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');

  /** A first line by which Excel is told the delimiter. */
  private static final Pattern HINT = Pattern.compile("\"?sep=([,;\t|])\"?[\r\n]");

  private final String name;
  private final DecodedText text;
  private final char delimiter;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private long nextLine = 1;

  private CsvRows(TableSource source, InputStream bytes) throws IOException {
    for (Map.Entry<String, String> other : UNSUPPORTED.entrySet()) {
      if (source.start().startsWith(other.getKey())) {
        throw new IOException(other.getValue());
      }
    }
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
            : hinted ? hint.group(1).charAt(0) : guessDelimiter(start, source.finder().wanted());
    parser = separatedBy(delimiter).get().parse(buffered);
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
        boolean empty = true;
        for (int i = 0; i < cells.length; i++) {
          cells[i] = Ids.trim(cells[i]);
          empty &= cells[i].isEmpty();
        }
        if (!empty) {
          return new Rows.Row(line, Arrays.asList(cells));
        }
      }
      return null;
    } catch (UncheckedIOException e) {
      String remedy =
          e.getCause() instanceof CSVException
              ? "close every quote, and double a quote inside one"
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
  public void close() {
    IOUtils.closeQuietly(parser);
  }

  private static CSVFormat.Builder separatedBy(char delimiter) {
    return CSVFormat.RFC4180.builder().setDelimiter(delimiter).setIgnoreSurroundingSpaces(true);
  }

  private static char guessDelimiter(String start, Collection<String> wanted) throws IOException {
    char best = DELIMITERS.get(0);
    long bestScore = 0;
    for (char candidate : DELIMITERS) {
      long score = score(sample(start, candidate), wanted);
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    return best;
  }

  /** A header with the wanted columns counts most; then many rows of one width; then that width. */
  private static long score(List<List<String>> rows, Collection<String> wanted) {
    for (List<String> row : rows) {
      if (Header.containsAll(row, wanted)) {
        return Long.MAX_VALUE / 2 + row.size();
      }
    }
    int width = Header.usualWidth(rows);
    return width < 2 ? 0 : (rows.stream().filter(row -> row.size() == width).count() << 20) + width;
  }

  private static List<List<String>> sample(String start, char delimiter) throws IOException {
    try (CSVParser lenient =
        separatedBy(delimiter)
            .setLenientEof(true)
            .setTrailingData(true)
            .setIgnoreEmptyLines(true)
            .get()
            .parse(new StringReader(start))) {
      return lenient.stream().limit(Header.SEARCHED_ROWS).map(CSVRecord::toList).toList();
    }
  }
}
