package io.spillover.app.files.formats;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/** The list of file formats. To add one, add its class's {@code FORMAT} to {@link #ALL}. */
final class TableFormats {
  /** The last that recognises a file reads it. CSV comes first, since it takes any text. */
  private static final List<TableFormat> ALL =
      List.of(
          CsvRows.FORMAT,
          Workbook.FORMAT,
          AvroRows.FORMAT,
          StataRows.FORMAT,
          ParquetRows.FORMAT,
          JsonRows.FORMAT,
          MapRows.FORMAT);

  private TableFormats() {}

  /** Null for a zip archive that is no format's own file. */
  static @Nullable TableFormat of(TableSource source) throws IOException {
    for (int i = ALL.size() - 1; i >= 0; i--) {
      if (ALL.get(i).recognises().test(source)) {
        return ALL.get(i);
      }
    }
    return null;
  }

  static boolean hasTableExtension(String name) {
    return hasExtension(name, ALL);
  }

  /**
   * Whether the entry of an archive goes before those in other formats. Publishers often pack a
   * table both as CSV and for Stata.
   */
  static boolean isPreferred(String name) {
    return hasExtension(name, List.of(CsvRows.FORMAT, Workbook.FORMAT, AvroRows.FORMAT));
  }

  private static boolean hasExtension(String name, List<TableFormat> formats) {
    String extension =
        FilenameUtils.getExtension(name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", ""));
    return formats.stream().anyMatch(format -> format.extensions().contains(extension));
  }

  /** Such as "CSV, xlsx or Avro". */
  static String names() {
    return ALL.stream()
        .map(TableFormat::name)
        .collect(joining(", "))
        .replaceFirst(", ([^,]*)$", " or $1");
  }
}
