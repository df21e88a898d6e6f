package io.spillover.study.reader;

import static java.util.Objects.requireNonNull;

import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Reads the keys that say where a file is and how it is written. */
final class FileFormatReader {
  static final List<String> KEYS =
      List.of("entry", "sheet", "encoding", "delimiter", "header", "decimal", "dates");

  private static final Map<String, Character> DELIMITERS =
      Map.of("comma", ',', "semicolon", ';', "tab", '\t', "pipe", '|', "space", ' ');

  private FileFormatReader() {}

  static FileFormat read(Section section) {
    return new FileFormat(
        section.textOrNull("entry"),
        section.textOrNull("sheet"),
        section.find("encoding").map(FileFormatReader::encoding).orElse(null),
        section.find("delimiter").map(FileFormatReader::delimiter).orElse(null),
        section.find("header").map(line -> line.integer(1, 1_000_000)).orElse(null),
        section.find("decimal").map(FileFormatReader::decimal).orElse(null),
        section
            .find("dates")
            .map(order -> order.choice(EnumSet.allOf(FileFormat.DateOrder.class)))
            .orElse(null));
  }

  /** A path in the study, which is relative to the study file. */
  static Path path(Setting file) {
    try {
      return Path.of(file.file()).resolveSibling(file.text());
    } catch (InvalidPathException e) {
      throw file.error(
          Words.quote(file.text())
              + " is not a path here ("
              + e.getReason()
              + "); rename the file");
    }
  }

  private static Charset encoding(Setting name) {
    try {
      return Charset.forName(name.text());
    } catch (IllegalArgumentException e) {
      throw name.error(
          Words.quote(name.text())
              + " is not a known encoding; use a name such as utf-8, utf-16le, windows-1252 or"
              + " macroman");
    }
  }

  private static char delimiter(Setting setting) {
    String text = setting.text();
    return text.length() == 1 && DELIMITERS.containsValue(text.charAt(0))
        ? text.charAt(0)
        : requireNonNull(
            DELIMITERS.get(setting.choice(new TreeSet<>(DELIMITERS.keySet()), name -> name)));
  }

  private static FileFormat.Decimal decimal(Setting setting) {
    return switch (setting.text()) {
      case "." -> FileFormat.Decimal.POINT;
      case "," -> FileFormat.Decimal.COMMA;
      default -> setting.choice(EnumSet.allOf(FileFormat.Decimal.class));
    };
  }
}
