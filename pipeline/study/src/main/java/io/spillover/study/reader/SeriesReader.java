package io.spillover.study.reader;

import io.spillover.study.Frequency;
import io.spillover.study.Series;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads one entry of {@code series}. */
final class SeriesReader {
  private static final List<String> KEYS =
      List.of(
          "shape", "kind", "absent", "period", "carry", "idle", "file", "unit", "source", "target",
          "value", "time", "id", "version", "deleted", "where", "missing");

  private SeriesReader() {}

  static Series read(String name, Setting setting, Frequency studyFrequency, Path studyFile) {
    Section section =
        setting
            .section()
            .allowOnly(Stream.concat(KEYS.stream(), LinkSourceReader.KEYS.stream()).toList());
    Shape shape = section.get("shape").choice(EnumSet.range(Shape.UNIT, Shape.UNDIRECTED));
    Series.Kind kind = section.get("kind").choice(EnumSet.allOf(Series.Kind.class));

    if (studyFrequency == Frequency.ALL) {
      for (String key : List.of("period", "carry", "idle")) {
        section.forbid(
            key, "the study has no periods; add 'period' at the top, or remove this key");
      }
    }
    Frequency frequency = section.find("period").map(StudyReader::frequency).orElse(studyFrequency);
    if (frequency.compareTo(studyFrequency) < 0) {
      throw section
          .get("period")
          .error(
              Words.of(frequency)
                  + " is finer than the study's "
                  + Words.of(studyFrequency)
                  + "; remove the key, and records are gathered by the study's period");
    }
    return new Series(
        name,
        shape,
        kind,
        frequency,
        section
            .find("absent")
            .map(absent -> absent.choice(List.of(true, false), zero -> zero ? "zero" : "missing"))
            .orElse(kind == Series.Kind.SUM),
        section.find("carry").map(carry -> (int) carry.whole(0, 100_000)).orElse(0),
        section.find("missing").map(SeriesReader::texts).orElse(List.of()),
        section.find("idle").map(Setting::duration).orElse(null),
        columns(name, section, shape, kind, studyFile));
  }

  private static Series.Columns columns(
      String name, Section section, Shape shape, Series.Kind kind, Path studyFile) {
    boolean dyadic = shape.dyadic();
    for (String key : dyadic ? List.of("unit") : List.of("source", "target")) {
      section.forbid(
          key,
          "a series with shape: "
              + Words.of(shape)
              + " has "
              + (dyadic ? "'source' and 'target'" : "'unit'")
              + " instead");
    }

    Map<String, List<String>> where = new LinkedHashMap<>();
    section.named("where").forEach((column, values) -> where.put(column, texts(values)));
    return new Series.Columns(
        section.find("file").map(file -> path(file, studyFile)).orElse(null),
        column(section, dyadic ? "source" : "unit"),
        dyadic ? column(section, "target") : null,
        section.find("value").map(Setting::text).orElse(kind == Series.Kind.SUM ? null : name),
        section.textOrNull("time"),
        section.textOrNull("id"),
        section.textOrNull("version"),
        section.textOrNull("deleted"),
        where,
        LinkSourceReader.read(section, shape, kind),
        section.self().place());
  }

  private static String column(Section section, String key) {
    return section.find(key).map(Setting::text).orElse(key);
  }

  private static Path path(Setting file, Path studyFile) {
    try {
      return studyFile.resolveSibling(file.text());
    } catch (InvalidPathException e) {
      throw file.error(
          Words.quote(file.text())
              + " is not a path here ("
              + e.getReason()
              + "); rename the file");
    }
  }

  private static List<String> texts(Setting list) {
    return list.items().stream().map(Setting::text).sorted().distinct().toList();
  }
}
