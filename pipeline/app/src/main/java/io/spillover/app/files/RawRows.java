package io.spillover.app.files;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** The rows of a file that are not empty, its title and header among them, with trimmed cells. */
interface RawRows extends AutoCloseable {
  /** What a file's form says of how its numbers are written. */
  enum Dialect {
    /** Text, where 1.234 has a decimal point unless the file shows otherwise. */
    TEXT,
    /** Text with semicolons, as saved where the comma is the decimal mark. */
    SEMICOLONS,
    /** Cells that are numbers in the file itself; a row may omit empty cells at its end. */
    TYPED
  }

  /** Null at the end. */
  Rows.@Nullable Row next();

  Dialect dialect();

  /** The encoding of the text so far, if it is not one of Unicode's. */
  default @Nullable Charset codePage() {
    return null;
  }

  @Override
  void close();
}
