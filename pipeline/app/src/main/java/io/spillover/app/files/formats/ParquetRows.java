package io.spillover.app.files.formats;

import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.parquet.ParquetCursor;
import io.spillover.app.files.parquet.ParquetFile;
import io.spillover.streams.Failures;
import io.spillover.study.UserError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Parquet file as rows: the names of its columns as line 0, then a record a line. */
final class ParquetRows implements RawRows {
  static final TableFormat FORMAT =
      new TableFormat(
          "Parquet", List.of("parquet", "parq", "pq"), ParquetRows::recognises, ParquetRows::open);

  private final String name;
  private final ParquetFile file;
  private final ParquetCursor cursor;
  private long line = -1;

  private ParquetRows(String name, ParquetFile file) {
    this.name = name;
    this.file = file;
    cursor = file.cursor();
  }

  /** A text may start with the same letters, but has no control characters after them. */
  private static boolean recognises(TableSource source) {
    return source.start().startsWith(ParquetFile.MAGIC)
        && source.start().chars().anyMatch(c -> c < ' ' && !Character.isWhitespace(c));
  }

  private static TableFinder.Table open(TableSource source) throws IOException {
    TableFinder finder = source.finder();
    FileChannel channel = finder.closeLater(FileChannel.open(source.file()));
    try {
      ParquetFile file =
          new ParquetFile(channel, finder.format(), source.expansion(), source.name());
      return new TableFinder.Table(source.name(), () -> new ParquetRows(source.name(), file));
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw unreadable(source.name(), e);
    }
  }

  @Override
  public Rows.@Nullable Row next() {
    if (++line == 0) {
      return new Rows.Row(0, file.columnNames());
    }
    try {
      for (List<String> cells = cursor.next(); cells != null; cells = cursor.next(), line++) {
        if (!RawRows.isEmpty(cells)) {
          return new Rows.Row(line, cells);
        }
      }
      return null;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw unreadable(name + ":" + line, e);
    }
  }

  @Override
  public Dialect dialect() {
    return Dialect.TYPED;
  }

  @Override
  public boolean namesColumns() {
    return true;
  }

  /** The file stays open for other passes, until its finder closes it. */
  @Override
  public void close() {}

  /** The library's decoders report damage with any kind of exception, and recurse without limit. */
  private static UserError unreadable(String place, Throwable cause) {
    if (cause instanceof UserError refusal) {
      return refusal;
    }
    Throwable root = cause instanceof UncheckedIOException unchecked ? unchecked.getCause() : cause;
    return new UserError(
        "%s: cannot be read as Parquet (%s); get the file again, or write it anew with the usual settings"
            .formatted(
                place,
                root instanceof IOException && root.getCause() == null
                    ? Failures.rootMessage(root)
                    : "it is damaged"),
        cause);
  }
}
