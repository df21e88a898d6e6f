package io.spillover.app.files;

import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * Refuses a file that expands enormously. The limit holds for each compressed part, and for all the
 * parts of one file together, so that nesting or repeating them gains nothing.
 */
public final class Expansion {
  /** A matrix of zeros shrinks as much as a decompression bomb does, but is not this large. */
  private static final long ALWAYS_ALLOWED = 256L << 20;

  /** Deflate can reach 1,032. */
  private static final long MAX_RATIO = 200;

  /** A long text that many rows refer to takes time to read, but no space. */
  private static final long REPEATS = 4;

  private static final int BUFFER = 1 << 16;
  private static final int PROBE = 1 << 20;

  private final long fileBytes;
  private final Map<String, Long> parts = new HashMap<>();
  private long total;

  /** For a file of so many bytes on disk. */
  public Expansion(long fileBytes) {
    this.fileBytes = fileBytes;
  }

  /** Notes that a part expands at least so far. Reading it again does not count again. */
  public void claim(String name, long expanded, long stored) {
    check(name, expanded, allowed(stored));
    long before = parts.getOrDefault(name, 0L);
    if (expanded > before) {
      parts.put(name, expanded);
      total += expanded - before;
      check(name, total, allowed(fileBytes));
    }
  }

  /** Checks the total length of the long cells of a table, which a format may store only once. */
  public void checkRepeatedText(String name, long characters) {
    check(name, characters, REPEATS * allowed(fileBytes));
  }

  /** A part's expanded bytes, which end in a {@link UserError} once they pass the limit. */
  public InputStream limit(String name, InputStream expanded, long stored) {
    return limit(name, expanded, () -> stored);
  }

  public InputStream gunzip(String name, InputStream stored) throws IOException {
    BoundedInputStream counted = BoundedInputStream.builder().setInputStream(stored).get();
    return limit(name + " (gzip)", new GZIPInputStream(counted, BUFFER), counted::getCount);
  }

  /**
   * Unpacks a gzip stream, which does not state its size, for as long as it expands too much. That
   * finds a bomb far sooner than parsing its text would.
   */
  public void probeGzip(String name, InputStream stored) throws IOException {
    try (BoundedInputStream counted = BoundedInputStream.builder().setInputStream(stored).get();
        InputStream bytes =
            limit(name + " (gzip)", new GZIPInputStream(counted), counted::getCount)) {
      long expanded = 0;
      long read;
      do {
        read = IOUtils.skip(bytes, PROBE);
        expanded += read;
      } while (read == PROBE && expanded > MAX_RATIO * counted.getCount());
    }
  }

  private InputStream limit(String name, InputStream expanded, LongSupplier stored) {
    return new ProxyInputStream(expanded) {
      private long count;

      @Override
      protected void afterRead(int bytes) {
        count += Math.max(0, bytes);
        claim(name, count, stored.getAsLong());
      }
    };
  }

  private static long allowed(long stored) {
    return Math.max(ALWAYS_ALLOWED, MAX_RATIO * Math.min(stored, Long.MAX_VALUE >> 16));
  }

  private static void check(String name, long expanded, long allowed) {
    if (expanded > allowed) {
      throw new UserError(
          ("%s expands to more than %s, and to more than %s times its size; if you trust the file,"
                  + " unpack it or save it as CSV, and give that")
              .formatted(name, Words.count(allowed / 1_000_000, "megabyte"), MAX_RATIO));
    }
  }
}
