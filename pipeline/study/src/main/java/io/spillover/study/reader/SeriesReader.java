package io.spillover.study.reader;

import io.spillover.study.Frequency;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.series.Recoding;
import io.spillover.study.series.Series;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads one entry of {@code series}. */
final class SeriesReader {
  private static final List<String> KEYS =
      Stream.of(
              List.of("shape", "kind", "absent", "period", "carry", "gaps", "idle", "missing"),
              ColumnsReader.KEYS,
              FileFormatReader.KEYS,
              SourceTopicReader.KEYS,
              LinkSourceReader.KEYS)
          .flatMap(List::stream)
          .toList();

  private SeriesReader() {}

  static Series read(
      String name, Setting setting, Frequency studyFrequency, Map<String, Recoding> recodings) {

    Section section = setting.section().allowOnly(KEYS);
    Shape shape = section.get("shape").choice(EnumSet.range(Shape.UNIT, Shape.UNDIRECTED));
    Series.Kind kind = section.get("kind").choice(EnumSet.allOf(Series.Kind.class));

    if (kind == Series.Kind.CATEGORY) {
      section.forbid("absent", "a category without a record is missing; remove this key");
    }
    if (studyFrequency == Frequency.ALL) {
      section.forbid(
          List.of("period", "carry", "gaps", "idle"),
          "the study has no periods; add 'period' at the top, or remove this key");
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
        section.integer("carry", 0, 100_000, 0),
        section.items("gaps").stream().map(gap -> RangeReader.periods(gap, frequency)).toList(),
        section.find("missing").map(SeriesReader::texts).orElse(List.of()),
        section.find("idle").map(Setting::duration).orElse(null),
        SourceTopicReader.read(section),
        new ColumnsReader(section, shape, kind, frequency).read(name, recodings));
  }

  private static List<String> texts(Setting list) {
    return list.items().stream().map(Setting::text).sorted().distinct().toList();
  }
}
