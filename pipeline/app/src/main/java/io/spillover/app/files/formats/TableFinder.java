package io.spillover.app.files.formats;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.spillover.app.files.FileSet;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.IOCase;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/** Finds the table that is meant in a file, among an archive's entries or a workbook's sheets. */
final class TableFinder implements AutoCloseable {
  private static final int MAX_NESTING = 2;

  private final FileFormat format;
  private final Collection<String> wanted;
  private final String place;
  private final Deque<Closeable> resources = new ArrayDeque<>();

  /** A table that can be read more than once. */
  record Table(String name, IOSupplier<RawRows> rows) {}

  TableFinder(FileFormat format, Collection<String> wanted, String place) {
    this.format = format;
    this.wanted = wanted;
    this.place = place;
  }

  FileFormat format() {
    return format;
  }

  /** What an error names as the source of the path. */
  String place() {
    return place;
  }

  /** The columns by which to know the header. */
  Collection<String> wanted() {
    return wanted;
  }

  Table find(Path file) throws IOException {
    // A pipe can be read only once.
    return find(
        onDisk(
            file.toString(), Files.isRegularFile(file) ? file : copy(Files.newInputStream(file))),
        0);
  }

  <T extends Closeable> T closeLater(T resource) {
    resources.push(resource);
    return resource;
  }

  @Override
  public void close() {
    resources.forEach(IOUtils::closeQuietly);
  }

  private Table find(TableSource source, int depth) throws IOException {
    TableFormat recognised = TableFormats.of(source);
    if (recognised != null) {
      return recognised.opener().apply(source);
    }
    List<String> entries =
        Collections.list(requireNonNull(source.zip()).getEntries()).stream()
            .map(ZipArchiveEntry::getName)
            .filter(
                entry -> !entry.endsWith("/") && !FileSet.isTemporary(FilenameUtils.getName(entry)))
            .toList();
    return choose(
        "entry",
        source.name(),
        named(entries, format.entry(), entries.size() == 1),
        entries,
        entry -> {
          String name = source.name() + "!" + entry;
          boolean nestedZip =
              depth < MAX_NESTING
                  && FilenameUtils.isExtension(entry.toLowerCase(Locale.ROOT), "xlsx", "zip");
          return find(
              nestedZip
                  ? onDisk(name, copy(source.openEntry(entry)))
                  : new TableSource(this, name, () -> source.openEntry(entry), null),
              depth + 1);
        });
  }

  private TableSource onDisk(String name, Path file) throws IOException {
    return new TableSource(this, name, () -> Files.newInputStream(file), file);
  }

  /** The names that match a pattern; without one, all or those with the extension of a table. */
  static List<String> named(List<String> names, @Nullable String pattern, boolean anyName) {
    if (pattern == null) {
      return names.stream()
          .filter(name -> anyName || TableFormats.hasTableExtension(name))
          .toList();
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
  Table choose(
      String key,
      String name,
      List<String> candidates,
      List<String> all,
      IOFunction<String, Table> opener)
      throws IOException {
    if (candidates.size() == 1) {
      return opener.apply(candidates.get(0));
    }
    List<Table> nonEmpty = new ArrayList<>();
    List<Table> matching = new ArrayList<>();
    for (String candidate : candidates) {
      try {
        Table table = opener.apply(candidate);
        try (RawRows rows = table.rows().get()) {
          List<String> header = Header.read(rows, format.headerLine(), wanted, new ArrayDeque<>());
          if (!header.isEmpty()) {
            nonEmpty.add(table);
          }
          if (Header.containsAll(header, wanted)) {
            matching.add(table);
          }
        }
      } catch (UserError | IOException e) {
        // A codebook beside the data need not be a table. A broken table must not be passed over.
        if (!candidate.toLowerCase(Locale.ROOT).endsWith(".txt")) {
          throw e;
        }
      }
    }
    List<Table> left = matching.isEmpty() ? nonEmpty : matching;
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

  /** A temporary file, which is deleted on closing. */
  Path copy(InputStream bytes) throws IOException {
    try (bytes) {
      Path copy = Files.createTempFile("spillover", ".table");
      resources.push(() -> Files.delete(copy));
      try (OutputStream out = Files.newOutputStream(copy)) {
        IOUtils.copyLarge(bytes, out);
      }
      return copy;
    }
  }
}
