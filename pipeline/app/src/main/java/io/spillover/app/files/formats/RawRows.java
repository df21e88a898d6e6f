package io.spillover.app.files.formats;

import io.spillover.app.files.cells.Dialect;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of a file that are not empty, its title and header among them, with trimmed cells. */
interface RawRows extends AutoCloseable {

  /** Null at the end. */
  Rows.@Nullable Row next();

  Dialect dialect();

  /** Whether the format itself names the columns, and gives them as line 0. */
  default boolean namesColumns() {
    return false;
  }

  /** The encoding of the text so far, if it is not one of Unicode's. */
  default @Nullable Charset codePage() {
    return null;
  }

  /** See {@link Rows#labels}. */
  default Map<String, String> labels(int column) {
    return Map.of();
  }

  /** A line of the table of this name, as messages give it. */
  default String place(String name, long line) {
    return name + ":" + line;
  }

  /** What was guessed or left out so far. */
  default List<String> warnings() {
    return List.of();
  }

  @Override
  void close();

  static boolean isEmpty(List<String> cells) {
    for (String cell : cells) {
      if (!cell.isEmpty()) {
        return false;
      }
    }
    return true;
  }
}
