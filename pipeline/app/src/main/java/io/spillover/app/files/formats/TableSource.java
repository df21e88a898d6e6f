package io.spillover.app.files.formats;

import static java.util.Objects.requireNonNull;

import io.spillover.app.files.Expansion;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.ChecksumInputStream;
import org.jspecify.annotations.Nullable;

/** The bytes of a file or of an entry of a zip archive, which can be read more than once. */
final class TableSource {
  private static final int BUFFER = 1 << 16;
  private static final int START = 512;
  private static final String GZIP = "\u001f\u008b";
  private static final String ZIP = "PK\u0003\u0004";

  private final TableFinder finder;
  private final String name;
  private final IOSupplier<InputStream> stored;
  private final @Nullable Path path;
  private final boolean gzipped;
  private final String start;
  private final @Nullable ZipFile zip;

  /**
   * {@code path} is null unless the bytes are a file on disk; only then is a zip archive opened.
   */
  TableSource(TableFinder finder, String name, IOSupplier<InputStream> stored, @Nullable Path path)
      throws IOException {
    this.finder = finder;
    this.name = name;
    this.stored = stored;
    this.path = path;
    String storedStart = readStart(stored.get());
    gzipped = storedStart.startsWith(GZIP);
    start = gzipped ? readStart(open()) : storedStart;
    zip =
        path != null && start.startsWith(ZIP)
            ? finder.closeLater(ZipFile.builder().setPath(file()).get())
            : null;
    if (zip != null && zip.stream().anyMatch(entry -> entry.getName().contains("\0"))) {
      throw new IOException("the name of an entry is damaged");
    }
  }

  /** The file's path, then {@code !} and the entry if there is one. */
  String name() {
    return name;
  }

  /** Holds the study's keys for the file, and closes what a format keeps open. */
  TableFinder finder() {
    return finder;
  }

  Expansion expansion() {
    return finder.expansion();
  }

  /** The first bytes after any gzip, each as one character. */
  String start() {
    return start;
  }

  @Nullable ZipFile zip() {
    return zip;
  }

  /** The bytes after any gzip. The stream supports {@code mark}. */
  InputStream open() throws IOException {
    return new BufferedInputStream(
        gzipped ? expansion().gunzip(name, stored) : stored.get(), BUFFER);
  }

  /** The same bytes on disk, for a format that seeks. They are copied there if need be. */
  Path file() throws IOException {
    return path != null && !gzipped ? path : finder.copy(open());
  }

  /** An entry of {@link #zip}, checked against its CRC once it is read to the end. */
  InputStream openEntry(String entryName) throws IOException {
    ZipArchiveEntry entry = requireNonNull(zip).getEntry(entryName);
    if (entry == null) {
      throw new IOException("its part " + entryName + " is missing");
    }
    String part = name + "!" + entryName;
    // The stated size refuses a bomb at once. Bytes past it are not read, and so fail the CRC.
    expansion().claim(part, entry.getSize(), entry.getCompressedSize());
    return ChecksumInputStream.builder()
        .setChecksum(new CRC32())
        .setExpectedChecksumValue(entry.getCrc())
        .setInputStream(
            BoundedInputStream.builder()
                .setInputStream(zip.getInputStream(entry))
                .setMaxCount(Math.max(0, entry.getSize()))
                .get())
        .get();
  }

  private static String readStart(InputStream bytes) throws IOException {
    try (bytes) {
      return new String(bytes.readNBytes(START), StandardCharsets.ISO_8859_1);
    }
  }
}
