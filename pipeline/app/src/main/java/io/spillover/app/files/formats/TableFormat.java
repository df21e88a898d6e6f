package io.spillover.app.files.formats;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IOPredicate;

/**
 * A file format that holds tables. Each format's class has one, listed in {@link TableFormats}.
 *
 * @param name as messages give it
 * @param extensions those of the entries of a zip archive that may be in this format
 * @param recognises tells the format by the file's content, never by its name
 * @param opener picks the table, where a file can hold several
 */
record TableFormat(
    String name,
    List<String> extensions,
    IOPredicate<TableSource> recognises,
    IOFunction<TableSource, TableFinder.Table> opener) {
  /** Reads the rows of a source from its bytes, which it closes along with the rows. */
  interface StreamReader {
    RawRows read(TableSource source, InputStream bytes) throws IOException;
  }

  /** A format with one table in a file, which is read from start to end. */
  static TableFormat ofStream(
      String name,
      List<String> extensions,
      IOPredicate<TableSource> recognises,
      StreamReader reader) {
    return new TableFormat(
        name,
        extensions,
        recognises,
        source ->
            new TableFinder.Table(
                source.name(),
                () -> {
                  InputStream bytes = source.open();
                  try {
                    return reader.read(source, bytes);
                  } catch (IOException | RuntimeException e) {
                    bytes.close();
                    throw e;
                  }
                }));
  }
}
