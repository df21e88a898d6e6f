package io.spillover.app.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.streams.Failures;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** The rows of a delimited text file, plain or gzipped, with their line numbers. */
final class CsvFile implements Rows {
  private static final int PEEK_CHARS = 1 << 16;
  private static final Pattern LINE_BREAK = Pattern.compile("\r\n|\r|\n");

  private final Path path;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final List<String> header;
  private long nextLine = 1;

  /** {@code place} is what an error names as the source of the path. */
  CsvFile(Path path, String place) {
    this.path = path;
    try {
      BufferedReader text = open(path);
      parser =
          CSVFormat.RFC4180
              .builder()
              .setDelimiter(delimiter(text))
              .setIgnoreSurroundingSpaces(true)
              .get()
              .parse(text);
    } catch (NoSuchFileException e) {
      throw new UserError(
          place
              + ": there is no file "
              + path
              + "; correct the path (those in a study are relative to it)",
          e);
    } catch (IOException e) {
      throw new UserError(
          place
              + ": "
              + path
              + " cannot be read ("
              + e.getMessage()
              + "); give a CSV file, plain or gzipped",
          e);
    }
    records = parser.iterator();
    Row first = next();
    header = first == null ? List.of() : first.cells().stream().map(Ids::normalize).toList();
  }

  @Override
  public List<String> header() {
    return header;
  }

  /** The next row that is not empty, or null at the end. */
  @Override
  public @Nullable Row next() {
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
          return new Row(line, Arrays.asList(cells));
        }
      }
      return null;
    } catch (UncheckedIOException e) {
      String remedy =
          e.getCause() instanceof CSVException
              ? "close every quote, and double a quote inside one"
              : "get the file again";
      throw new UserError(
          path
              + ":"
              + nextLine
              + ": cannot be read as CSV ("
              + Failures.rootMessage(e)
              + "); "
              + remedy,
          e);
    }
  }

  @Override
  public void close() {
    try {
      parser.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Bytes that are not text become U+FFFD, which no id or number may hold. */
  private static BufferedReader open(Path path) throws IOException {
    InputStream bytes = new BufferedInputStream(Files.newInputStream(path), 1 << 16);
    bytes.mark(2);
    boolean gzipped = bytes.read() == 0x1F && bytes.read() == 0x8B;
    bytes.reset();
    BOMInputStream marked =
        BOMInputStream.builder()
            .setInputStream(gzipped ? new GZIPInputStream(bytes, 1 << 16) : bytes)
            .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
            .get();
    return new BufferedReader(
        new InputStreamReader(
            marked, marked.hasBOM() ? Charset.forName(marked.getBOMCharsetName()) : UTF_8),
        PEEK_CHARS);
  }

  /** Whichever of comma, semicolon and tab is commonest in the first line, outside quotes. */
  private static char delimiter(BufferedReader text) throws IOException {
    char[] start = new char[PEEK_CHARS];
    text.mark(PEEK_CHARS);
    int length = Math.max(0, text.read(start));
    text.reset();
    String first =
        LINE_BREAK
            .splitAsStream(new String(start, 0, length).replaceAll("\"[^\"]*\"", "x"))
            .filter(line -> !line.isBlank())
            .findFirst()
            .orElse("");
    return Stream.of(',', ';', '\t')
        .max(
            Comparator.comparingLong(
                candidate -> first.chars().filter(c -> c == candidate).count()))
        .orElseThrow();
  }
}
