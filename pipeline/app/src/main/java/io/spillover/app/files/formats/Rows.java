package io.spillover.app.files.formats;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.cells.Scan;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table of text cells, read a row at a time. */
public interface Rows extends AutoCloseable {
  /** The cells of a row, and the line of the file at which it starts. */
  record Row(long line, List<String> cells) {}

  /** The file's path, with the entry or the sheet if there is one. */
  String name();

  List<String> header();

  /** The same rows from the first; none if they can be read only once. */
  default Scan<List<String>> scan() {
    return visitor -> {};
  }

  /** How a file's numbers are written; null for computed rows, whose numbers are plain. */
  default @Nullable Dialect dialect() {
    return null;
  }

  /** The encoding of the text so far, if it is not one of Unicode's. */
  default @Nullable Charset codePage() {
    return null;
  }

  /** Null at the end. */
  @Nullable Row next();

  @Override
  void close();

  /** Says so if the encoding was a guess. To be called once all is read. */
  default void warnOfEncoding(Terminal terminal) {}
}
