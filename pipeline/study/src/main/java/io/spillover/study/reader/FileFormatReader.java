package io.spillover.study.reader;

import static java.util.Objects.requireNonNull;

import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Reads the keys that say where a file is and how it is written. */
final class FileFormatReader {
  static final List<String> KEYS =
      List.of(
          "entry",
          "sheet",
          "layer",
          "records",
          "encoding",
          "delimiter",
          "quote",
          "header",
          "columns",
          "decimal",
          "dates",
          "century",
          "labels");

  private static final Map<String, Character> DELIMITERS =
      Map.of("comma", ',', "semicolon", ';', "tab", '\t', "pipe", '|', "space", ' ');

  private FileFormatReader() {}

  static FileFormat read(Section section) {
    if (section.find("sheet").isPresent()) {
      section.forbid("layer", "it is another name for 'sheet'; keep one of them");
    }
    Enum<?> dates = section.find("dates").map(FileFormatReader::dates).orElse(null);
    return new FileFormat(
        section.textOrNull("entry"),
        section
            .find("sheet")
            .or(() -> section.find("layer"))
            .map(FileFormatReader::names)
            .orElse(List.of()),
        section.textOrNull("records"),
        section.find("encoding").map(FileFormatReader::encoding).orElse(null),
        section.find("delimiter").map(FileFormatReader::delimiter).orElse(null),
        section
            .find("quote")
            .map(quote -> quote.choice(EnumSet.allOf(FileFormat.Quote.class)))
            .orElse(null),
        section.find("header").map(FileFormatReader::headerLine).orElse(null),
        section.find("columns").map(FileFormatReader::names).orElse(List.of()),
        section.find("decimal").map(FileFormatReader::decimal).orElse(null),
        dates instanceof FileFormat.DateOrder order ? order : null,
        dates instanceof FileFormat.NumericDates unit ? unit : null,
        section.find("century").map(year -> (int) year.integer(1000, 9899)).orElse(null),
        section.find("labels").map(FileFormatReader::labelled).orElse(null));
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

  private static List<String> names(Setting list) {
    if (list.items().isEmpty()) {
      throw list.error("the list is empty; fill it, or remove the key");
    }
    return list.items().stream().map(Setting::text).toList();
  }

  private static List<String> labelled(Setting columns) {
    return !columns.isList() && columns.text().equals("none") ? List.of() : names(columns);
  }

  private static long headerLine(Setting line) {
    if (line.text().matches("(?i)0|no|none|false")) {
      throw line.error(
          "for a file without a header, remove this key and name its columns, as in 'columns: [id,"
              + " date, unit]'");
    }
    return line.integer(1, 1_000_000);
  }

  private static Enum<?> dates(Setting setting) {
    List<Enum<?>> options = new ArrayList<>(EnumSet.allOf(FileFormat.DateOrder.class));
    options.addAll(EnumSet.allOf(FileFormat.NumericDates.class));
    return setting.choice(options, option -> Words.of(option).replace('_', '-'));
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
