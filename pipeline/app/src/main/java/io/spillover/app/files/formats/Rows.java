package io.spillover.app.files.formats;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Scan;
import io.spillover.study.series.Series;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table of text cells, read a row at a time. */
public interface Rows extends AutoCloseable {
  /** The cells of a row, and the line of the file at which it starts. */
  record Row(long line, List<String> cells) {}

  /** Opens a table of any supported form, under the series' keys for its file. */
  static Rows open(Path file, Series series) {
    return TableFile.of(file, series);
  }

  List<String> header();

  /** The same rows from the first; none if they can be read only once. */
  default Scan<List<String>> scan() {
    return visitor -> {};
  }

  /** Null at the end. */
  @Nullable Row next();

  @Override
  void close();

  /** Says so if the encoding was a guess. To be called once all is read. */
  default void warnOfEncoding(Terminal terminal) {}
}
