package io.spillover.app.files.formats;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.cells.Scan;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A table of text cells, read a row at a time. */
public interface Rows extends AutoCloseable {
  /** The cells of a row, and the line of the file at which it starts. */
  record Row(long line, List<String> cells) {}

  /** The file's path, with the entry or the sheet if there is one. */
  String name();

  List<String> header();

  /** A row's line as messages give it. It names the sheet, if the table spans several. */
  default String place(long line) {
    return name() + ":" + line;
  }

  /**
   * A column's value labels, by the cell that each stands for. Where the cells are the labels, as
   * the key {@code labels} asks, these are their numbers.
   */
  default Map<String, String> labels(int column) {
    return Map.of();
  }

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

  /** Says what was guessed, such as the encoding. To be called once all is read. */
  default void warnOfGuesses(Terminal terminal) {}
}
