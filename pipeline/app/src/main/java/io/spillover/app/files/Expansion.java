package io.spillover.app.files;

import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOSupplier;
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

  /** The least that a cell takes as text. */
  private static final int CELL_BYTES = 2;

  private static final int BUFFER = 1 << 13;
  private static final int STRETCH = 4 << 20;

  private final long fileBytes;
  private final Map<String, Long> parts = new HashMap<>();
  private final Set<String> measured = new HashSet<>();
  private long total;

  /** Claims the bytes of a part as they are read. */
  private class Limited extends ProxyInputStream {
    private final String name;
    private final LongSupplier stored;
    private long count;

    Limited(String name, InputStream expanded, LongSupplier stored) {
      super(expanded);
      this.name = name;
      this.stored = stored;
    }

    @Override
    public long skip(long bytes) throws IOException {
      return IOUtils.skip(this, bytes);
    }

    @Override
    protected void afterRead(int bytes) throws IOException {
      count += Math.max(0, bytes);
      claim(name, count, stored.getAsLong());
    }
  }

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

  /** Notes the size that a table states. A few bytes can say that a row is repeated endlessly. */
  public void claimCells(String name, long rows, int columns) {
    claim(name + " (cells)", (long) ((double) CELL_BYTES * rows * Math.max(1, columns)), fileBytes);
  }

  /** Checks the total length of the long cells of a table, which a format may store only once. */
  public void checkRepeatedText(String name, long characters) {
    check(name, characters, REPEATS * allowed(fileBytes));
  }

  /** A part's expanded bytes, which end in a {@link UserError} once they pass the limit. */
  public InputStream limit(String name, InputStream expanded, long stored) {
    return new Limited(name, expanded, () -> stored);
  }

  /**
   * Unpacks a gzip stream, which does not state its size. Once a stretch of it expands too much, it
   * is measured in a pass of its own. That finds a bomb far sooner than parsing its text would.
   */
  public InputStream gunzip(String name, IOSupplier<InputStream> source) throws IOException {
    String part = name + " (gzip)";
    BoundedInputStream stored = BoundedInputStream.builder().setInputStream(source.get()).get();
    try {
      return new Limited(part, new GZIPInputStream(stored, BUFFER), stored::getCount) {
        private long stretch;
        private long storedBefore;

        @Override
        protected void afterRead(int bytes) throws IOException {
          super.afterRead(bytes);
          stretch += bytes;
          if (stretch >= STRETCH) {
            if (stretch > MAX_RATIO * (stored.getCount() - storedBefore) && measured.add(part)) {
              try (InputStream whole = gunzip(name, source)) {
                IOUtils.consume(whole);
              }
            }
            stretch = 0;
            storedBefore = stored.getCount();
          }
        }
      };
    } catch (IOException e) {
      stored.close();
      throw e;
    }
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
