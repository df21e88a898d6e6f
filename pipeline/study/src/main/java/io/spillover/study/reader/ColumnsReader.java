package io.spillover.study.reader;

import io.spillover.study.Frequency;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.series.Condition;
import io.spillover.study.series.FileLayout;
import io.spillover.study.series.Recoding;
import io.spillover.study.series.Series;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.nodes.MappingNode;

/** Reads the keys of a series that say where its files hold the parts of a record. */
final class ColumnsReader {
  static final List<String> KEYS =
      List.of(
          "file",
          "unit",
          "source",
          "target",
          "value",
          "time",
          "id",
          "version",
          "deleted",
          "where",
          "join",
          "reverse",
          "start",
          "end",
          "through",
          "wide",
          "vague_dates",
          "recode");

  private static final List<String> DATE_PARTS = List.of("year", "month", "day");

  private final Section section;
  private final Shape shape;
  private final Series.Kind kind;
  private final Frequency frequency;
  private final Map<String, List<String>> compositeColumns = new LinkedHashMap<>();

  ColumnsReader(Section section, Shape shape, Series.Kind kind, Frequency frequency) {
    this.section = section;
    this.shape = shape;
    this.kind = kind;
    this.frequency = frequency;
  }

  Series.Columns read(String name, Map<String, Recoding> recodings) {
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
    boolean wide = wide();
    FileLayout.Spells spells = spells();
    String first = dyadic ? "source" : "unit";
    String source = Objects.requireNonNullElse(column(first, ColumnsReader::names), first);
    String target =
        dyadic
            ? Objects.requireNonNullElse(column("target", ColumnsReader::names), "target")
            : null;
    String time = column(spells == null ? "time" : "start", ColumnsReader::dateParts);
    String id = column("id", ColumnsReader::names);
    String value =
        section
            .find("value")
            .map(Setting::text)
            .orElse(kind == Series.Kind.SUM || spells != null || wide ? null : name);
    if (shape != Shape.DIRECTED || value == null) {
      section.forbid(
          "reverse",
          "it is the counterpart of 'value' in a series with shape: directed; give those, or remove"
              + " it");
    }
    Map<String, Condition> where = new LinkedHashMap<>();
    section
        .named("where")
        .forEach((column, condition) -> where.put(column, ConditionReader.read(condition)));
    List<Path> files =
        section.find("file").map(ColumnsReader::items).orElse(List.of()).stream()
            .map(FileFormatReader::path)
            .toList();
    return new Series.Columns(
        files.isEmpty() ? null : files.get(0),
        source,
        target,
        value,
        time,
        id,
        section.textOrNull("version"),
        section.textOrNull("deleted"),
        where,
        LinkSourceReader.read(section, shape, kind),
        section.self().place(),
        new FileLayout(
            Path.of(section.self().file()).resolveSibling(""),
            files,
            FileFormatReader.read(section),
            Map.copyOf(compositeColumns),
            section
                .find("join")
                .map(Setting::text)
                .map(join -> join.equals("none") ? "" : join)
                .orElse(FileLayout.ID_SEPARATOR),
            section.textOrNull("reverse"),
            spells,
            wide,
            section
                .find("vague_dates")
                .map(
                    choice ->
                        choice.choice(List.of(false, true), places -> places ? "place" : "reject"))
                .orElse(false),
            section.find("recode").map(recode -> recoding(recode, recodings)).orElse(null),
            PointColumnsReader.read(section, shape)));
  }

  private static Recoding recoding(Setting name, Map<String, Recoding> defined) {
    Map<String, Recoding> all = new LinkedHashMap<>(defined);
    all.putIfAbsent(Recoding.COUNTRIES.name(), Recoding.COUNTRIES);
    return name.reference(all, "recoding");
  }

  private boolean wide() {
    if (!section.flag("wide", false)) {
      return false;
    }
    if (frequency == Frequency.ALL) {
      section.forbid(
          "wide",
          "the study has no periods; add 'period' at the top, or name one period's column as"
              + " 'value'");
    }
    section.forbid(
        List.of("time", "value", "start", "end", "reverse"),
        "with 'wide', the headers give the times and their columns the values; remove this key");
    section.forbid("links", "links hold in every period; remove this key or 'wide'");
    return true;
  }

  private FileLayout.@Nullable Spells spells() {
    if (section.find("start").isEmpty()) {
      section.forbid(
          List.of("end", "through"), "it belongs to spells; name the column of their 'start' too");
      return null;
    }
    if (frequency == Frequency.ALL) {
      section.forbid("start", "spells need periods; add 'period' at the top");
    }
    if (kind == Series.Kind.LEVEL) {
      section.forbid("start", "a level would outlast its spell; use kind: value");
    }
    section.forbid(
        List.of("time", "id", "version", "deleted"),
        "a spell is known by its cell, 'start' and 'end'; remove this key");
    return new FileLayout.Spells(
        dateParts(section.get("end")), StudyReader.period(section, "through", frequency));
  }

  /** The name of a key's column. Several columns are recorded as a composite, named a+b. */
  private @Nullable String column(String key, Function<Setting, List<String>> reader) {
    List<String> names = section.find(key).map(reader).orElse(List.of());
    if (names.size() > 1) {
      compositeColumns.put(key, names);
    }
    return names.isEmpty() ? null : String.join("+", names);
  }

  private static List<Setting> items(Setting setting) {
    if (setting.items().isEmpty()) {
      throw setting.error("the list is empty; fill it, or remove the key");
    }
    return setting.items();
  }

  private static List<String> names(Setting setting) {
    return items(setting).stream().map(Setting::text).toList();
  }

  private static List<String> dateParts(Setting setting) {
    if (setting.node() instanceof MappingNode) {
      Section parts = setting.section().allowOnly(DATE_PARTS);
      return DATE_PARTS.stream()
          .limit(Math.max(1, parts.all().size()))
          .map(part -> parts.get(part).text())
          .toList();
    }
    if (setting.items().size() > DATE_PARTS.size()) {
      throw setting.error("a date has three parts at most; give the columns of [year, month, day]");
    }
    return names(setting);
  }
}
