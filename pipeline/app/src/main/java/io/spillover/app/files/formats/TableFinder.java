package io.spillover.app.files.formats;

import static java.util.stream.Collectors.joining;

import io.spillover.app.files.FileSet;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.IOCase;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.input.ChecksumInputStream;
import org.jspecify.annotations.Nullable;

/** Finds the table in a file by what the file holds, whatever it is called. */
final class TableFinder implements AutoCloseable {
  private static final int MOST_NESTED = 2;
  private static final String GZIP = "\u001f\u008b";
  private static final String ZIP = "PK\u0003\u0004";
  private static final String AVRO = "Obj\u0001";
  private static final Map<String, String> FOREIGN =
      Map.of(
          "\u00d0\u00cf\u0011\u00e0", "it is an .xls workbook, or has a password",
          "PAR1", "it is a Parquet file",
          "<sta", "it is a Stata file",
          "%PDF", "it is a PDF file");
  private static final Pattern TABLE =
      Pattern.compile("(?i).*\\.(csv|tsv|tab|txt|dat|xlsx|avro)(\\.gz)?");

  private final FileFormat format;
  private final Collection<String> wanted;
  private final String place;
  private final Deque<Closeable> held = new ArrayDeque<>();

  /**
   * A table that can be read more than once. Its name is the file's, then {@code !} and the part.
   */
  record Part(String name, IOSupplier<RawRows> rows) {}

  TableFinder(FileFormat format, Collection<String> wanted, String place) {
    this.format = format;
    this.wanted = wanted;
    this.place = place;
  }

  Part find(Path file) throws IOException {
    // A pipe can be read only once.
    return find(
        Files.isRegularFile(file) ? file : copy(Files.newInputStream(file)), file.toString(), 0);
  }

  @Override
  public void close() {
    held.forEach(IOUtils::closeQuietly);
  }

  private Part find(Path file, String name, int depth) throws IOException {
    try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file))) {
      if (!magic(bytes).equals(ZIP)) {
        return new Part(name, () -> rows(name, Files.newInputStream(file)));
      }
    }
    ZipFile zip = ZipFile.builder().setPath(file).get();
    held.push(zip);
    if (zip.getEntry(Workbook.INDEX) != null) {
      Workbook book = new Workbook(part -> open(zip, part));
      held.push(book);
      return choose(
          "sheet",
          name,
          named(book.sheets(), format.sheet(), true),
          book.sheets(),
          sheet ->
              new Part(
                  name + "!" + sheet,
                  () -> new SheetRows(name + "!" + sheet, book, sheet, format)));
    }
    List<String> entries =
        Collections.list(zip.getEntries()).stream()
            .map(ZipArchiveEntry::getName)
            .filter(
                entry -> !entry.endsWith("/") && !FileSet.isTemporary(FilenameUtils.getName(entry)))
            .toList();
    return choose(
        "entry",
        name,
        named(entries, format.entry(), entries.size() == 1),
        entries,
        entry ->
            FilenameUtils.isExtension(entry.toLowerCase(Locale.ROOT), "xlsx", "zip")
                    && depth < MOST_NESTED
                ? find(copy(open(zip, entry)), name + "!" + entry, depth + 1)
                : new Part(name + "!" + entry, () -> rows(name + "!" + entry, open(zip, entry))));
  }

  private static List<String> named(List<String> names, @Nullable String pattern, boolean anyName) {
    if (pattern == null) {
      return names.stream().filter(name -> anyName || TABLE.matcher(name).matches()).toList();
    }
    return names.contains(pattern)
        ? List.of(pattern)
        : names.stream()
            .filter(
                name ->
                    Stream.of(name, FilenameUtils.getName(name))
                        .anyMatch(
                            form -> FilenameUtils.wildcardMatch(form, pattern, IOCase.INSENSITIVE)))
            .toList();
  }

  /** The only candidate; or the only one with the wanted columns; or the only one with any rows. */
  private Part choose(
      String key,
      String name,
      List<String> candidates,
      List<String> all,
      IOFunction<String, Part> opener)
      throws IOException {
    if (candidates.size() == 1) {
      return opener.apply(candidates.get(0));
    }
    List<Part> filled = new ArrayList<>();
    List<Part> fitting = new ArrayList<>();
    for (String candidate : candidates) {
      try {
        Part part = opener.apply(candidate);
        try (RawRows rows = part.rows().get()) {
          List<String> header = Header.read(rows, format.headerLine(), wanted, new ArrayDeque<>());
          if (!header.isEmpty()) {
            filled.add(part);
          }
          if (Header.containsAll(header, wanted)) {
            fitting.add(part);
          }
        }
      } catch (UserError | IOException e) {
        // A codebook beside the data need not be a table. A broken table must not be passed over.
        if (!candidate.toLowerCase(Locale.ROOT).endsWith(".txt")) {
          throw e;
        }
      }
    }
    List<Part> left = fitting.isEmpty() ? filled : fitting;
    if (left.size() == 1) {
      return left.get(0);
    }
    throw new UserError(
        "%s: %s has %s; set '%s' to one of: %s"
            .formatted(
                place,
                name,
                left.isEmpty() ? "no such table" : left.size() + " tables that could be meant",
                key,
                all.stream().limit(30).map(Words::quote).collect(joining(", "))));
  }

  private RawRows rows(String name, InputStream stream) throws IOException {
    try {
      InputStream bytes = new BufferedInputStream(stream, 1 << 16);
      if (magic(bytes).startsWith(GZIP)) {
        bytes = new BufferedInputStream(new GZIPInputStream(bytes, 1 << 16), 1 << 16);
      }
      String magic = magic(bytes);
      if (FOREIGN.containsKey(magic)) {
        throw new IOException(FOREIGN.get(magic));
      }
      return magic.equals(AVRO)
          ? new AvroRows(name, bytes, format)
          : new CsvRows(name, bytes, format, wanted);
    } catch (IOException | RuntimeException e) {
      stream.close();
      throw e;
    }
  }

  private static InputStream open(ZipFile zip, String name) throws IOException {
    ZipArchiveEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw new IOException("its part " + name + " is missing");
    }
    return ChecksumInputStream.builder()
        .setChecksum(new CRC32())
        .setExpectedChecksumValue(entry.getCrc())
        .setInputStream(zip.getInputStream(entry))
        .get();
  }

  private Path copy(InputStream bytes) throws IOException {
    try (bytes) {
      Path copy = Files.createTempFile("spillover", ".table");
      held.push(() -> Files.delete(copy));
      try (OutputStream out = Files.newOutputStream(copy)) {
        IOUtils.copyLarge(bytes, out);
      }
      return copy;
    }
  }

  private static String magic(InputStream bytes) throws IOException {
    bytes.mark(4);
    String magic = new String(bytes.readNBytes(4), StandardCharsets.ISO_8859_1);
    bytes.reset();
    return magic;
  }
}
