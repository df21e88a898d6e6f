package io.spillover.app.files.formats;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.spillover.app.files.Expansion;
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
  private static final int MAX_CANDIDATES = 1000;

  private final FileFormat format;
  private final Collection<String> wanted;
  private final String place;
  private final Deque<Closeable> resources = new ArrayDeque<>();
  private Expansion expansion = new Expansion(0);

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
    Path stored = Files.isRegularFile(file) ? file : copy(Files.newInputStream(file));
    expansion = new Expansion(Files.size(stored));
    return find(onDisk(file.toString(), stored), 0);
  }

  /** The limit on all that is unpacked from the file. */
  Expansion expansion() {
    return expansion;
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
    if (recognised == null || recognised.equals(CsvRows.FORMAT)) {
      UnreadFormats.check(source, place);
    }
    if (recognised != null) {
      return recognised.opener().apply(source);
    }
    List<String> entries =
        Collections.list(requireNonNull(source.zip()).getEntries()).stream()
            .map(ZipArchiveEntry::getName)
            .filter(
                entry -> !entry.endsWith("/") && !FileSet.isTemporary(FilenameUtils.getName(entry)))
            .toList();
    List<String> candidates = named(entries, format.entry(), entries.size() == 1);
    if (format.entry() == null && candidates.stream().allMatch(TableFinder::mayBeCodebook)) {
      // Data in a format that is not read are opened only so that their format is named.
      for (String entry : entries.stream().filter(UnreadFormats::hasExtension).limit(1).toList()) {
        candidates = Stream.concat(candidates.stream(), Stream.of(entry)).toList();
      }
    }
    IOFunction<String, Table> opener =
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
        };
    checkCount("entry", source.name(), candidates);
    List<String> preferred = candidates.stream().filter(TableFormats::isPreferred).toList();
    boolean suffice = preferred.size() < candidates.size() && anyMatches(preferred, opener);
    return choose("entry", source.name(), suffice ? preferred : candidates, entries, opener);
  }

  private boolean anyMatches(List<String> entries, IOFunction<String, Table> opener)
      throws IOException {
    for (String entry : entries) {
      try (HeadedRows rows = new HeadedRows(opener.apply(entry), this)) {
        if (wanted.isEmpty() ? !mayBeCodebook(entry) : rows.matches()) {
          return true;
        }
      } catch (UserError | IOException e) {
        if (!mayBeCodebook(entry)) {
          throw e;
        }
      }
    }
    return false;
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
    checkCount(key, name, candidates);
    UserError unread = null;
    List<Table> nonEmpty = new ArrayList<>();
    List<Table> matching = new ArrayList<>();
    for (String candidate : candidates) {
      try {
        Table table = opener.apply(candidate);
        try (HeadedRows rows = new HeadedRows(table, this)) {
          if (!rows.isEmpty()) {
            nonEmpty.add(table);
          }
          if (rows.matches()) {
            matching.add(table);
          }
        }
      } catch (UserError | IOException e) {
        // A codebook beside the data need not be a table. A broken table must not be passed over.
        if (e instanceof UserError refusal && UnreadFormats.hasExtension(candidate)) {
          unread = refusal;
        } else if (!mayBeCodebook(candidate)) {
          throw e;
        }
      }
    }
    if (matching.isEmpty() && unread != null) {
      throw unread;
    }
    List<Table> left = matching.isEmpty() ? nonEmpty : matching;
    if (left.size() == 1) {
      return left.get(0);
    }
    throw new UserError(
        "%s: %s has %s; set '%s' to one of: %s%s"
            .formatted(
                place,
                name,
                left.isEmpty() ? "no such table" : left.size() + " tables that could be meant",
                key,
                all.stream().limit(30).map(Words::quote).collect(joining(", ")),
                key.equals("sheet") && left.size() > 1
                    ? "; or to a list or a pattern, to read several as one table"
                    : ""));
  }

  /** Each candidate is opened, so their number is bounded. */
  void checkCount(String key, String name, List<String> candidates) {
    if (candidates.size() > MAX_CANDIDATES) {
      throw new UserError(
          "%s: %s has more than %s that could be meant; name fewer with '%s'"
              .formatted(place, name, Words.count(MAX_CANDIDATES, "table"), key));
    }
  }

  /** Text and JSON beside the data often only describe them. */
  private static boolean mayBeCodebook(String entry) {
    return FilenameUtils.isExtension(entry.toLowerCase(Locale.ROOT), "txt", "json");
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
