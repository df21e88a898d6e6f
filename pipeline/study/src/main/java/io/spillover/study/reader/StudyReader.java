package io.spillover.study.reader;

import io.spillover.study.Frequency;
import io.spillover.study.Ids;
import io.spillover.study.Shape;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.expression.Quantity;
import io.spillover.study.series.PlaceSource;
import io.spillover.study.series.Recoding;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.MoranSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import io.spillover.study.yaml.YamlFile;
import java.io.Reader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the top level of a study file. Any mistake is a {@link UserError}. */
public final class StudyReader {
  private static final List<String> KEYS =
      List.of(
          "study",
          "period",
          "from",
          "to",
          "retention",
          "units",
          "places",
          "grace",
          "max_future",
          "level",
          "refit",
          "recodings",
          "series",
          "variables",
          "lags",
          "models",
          "scenarios",
          "moran",
          "forecasts",
          "alerts");

  static final int MAX_NAME = 100;

  /** A name of results, which goes into keys and labels. */
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_.-]*");

  /** What Kafka allows in a topic's name. */
  private static final Pattern STUDY_NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");

  private StudyReader() {}

  /** Reads the study file alone, and so leaves its places unread. */
  public static Study read(Path file) {
    return read(top(file));
  }

  /** The top level of a study file. */
  static Section top(Path file) {
    return YamlFile.read(file).section().allowOnly(KEYS);
  }

  /** Reads a study's text; {@code file} names it in messages and anchors its relative paths. */
  public static Study read(Reader text, Path file) {
    return read(YamlFile.read(text, file).section().allowOnly(KEYS));
  }

  private static Study read(Section top) {
    Frequency frequency = top.find("period").map(StudyReader::frequency).orElse(Frequency.ALL);
    Map<String, Recoding> recodings = entries(top, "recodings", RecodingReader::read);
    PlaceSource places = top.find("places").map(PlacesReader::read).orElse(null);
    SortedMap<String, Series> series = new TreeMap<>();
    top.get("series")
        .section()
        .all()
        .forEach(
            (name, setting) ->
                series.put(
                    name,
                    SeriesReader.read(
                        name, PlacesReader.completed(setting, places), frequency, recodings)));
    if (series.isEmpty()) {
      throw top.get("series").error("it is empty; define at least one series");
    }
    Definitions definitions = new Definitions(top, series, frequency);
    SortedMap<String, ModelSpec> models =
        entries(top, "models", (name, setting) -> ModelReader.read(name, setting, definitions));
    SortedMap<String, MoranSpec> moran =
        entries(top, "moran", (name, setting) -> moranSpec(name, setting, definitions));
    SortedMap<String, ForecastSpec> forecasts =
        entries(
            top,
            "forecasts",
            (name, setting) -> ForecastReader.read(name, setting, models, series, definitions));
    Integer from = period(top, "from", frequency);
    Integer to = period(top, "to", frequency);
    if (from != null && to != null && to < from) {
      throw top.get("to")
          .error(frequency.label(to) + " is before from: " + frequency.label(from) + "; swap them");
    }
    RangeReader.checkLength(top, frequency, from, to);
    Optional<Section> refit =
        top.find("refit").map(setting -> setting.section().allowOnly(List.of("quiet", "max_wait")));
    return new Study(
        name(top.get("study")),
        frequency,
        from,
        to,
        RangeReader.retention(top, frequency),
        top.find("units").map(setting -> units(setting, series)).orElse(new Units.Named()),
        places,
        null,
        top.find("grace").map(Setting::duration).orElse(Duration.ZERO),
        top.find("max_future").map(Setting::duration).orElse(Duration.ofDays(1)),
        refit
            .flatMap(section -> section.find("quiet"))
            .map(Setting::duration)
            .orElse(Duration.ofMillis(500)),
        refit
            .flatMap(section -> section.find("max_wait"))
            .map(Setting::duration)
            .orElse(Duration.ofSeconds(30)),
        top.find("level").map(StudyReader::level).orElse(0.95),
        series,
        definitions.lags(),
        models,
        entries(
            top,
            "scenarios",
            (name, setting) ->
                ScenarioReader.isDerivative(setting)
                    ? null
                    : ScenarioReader.read(name, setting, models, definitions)),
        entries(
            top,
            "scenarios",
            (name, setting) ->
                ScenarioReader.isDerivative(setting)
                    ? ScenarioReader.derivative(name, setting, models)
                    : null),
        moran,
        forecasts,
        entries(top, "alerts", new AlertReader(models, moran, forecasts)::read));
  }

  /** The entries of a map by name, but for those that the reader skips with null. */
  private static <T> SortedMap<String, T> entries(
      Section top, String key, BiFunction<String, Setting, @Nullable T> reader) {
    SortedMap<String, T> entries = new TreeMap<>();
    top.named(key)
        .forEach(
            (name, setting) -> {
              if (!NAME.matcher(name).matches() || name.length() > MAX_NAME) {
                throw setting.error(
                    Words.quote(name)
                        + " cannot be a name; use up to "
                        + MAX_NAME
                        + " letters, digits, '_', '.' and '-'");
              }
              entries.compute(name, (same, none) -> reader.apply(name, setting));
            });
    return entries;
  }

  private static MoranSpec moranSpec(String name, Setting setting, Definitions definitions) {
    Section section = setting.section().allowOnly(List.of("of", "weights"));
    Quantity of = definitions.quantity(section.get("of"));
    if (of.shape() != Shape.UNIT) {
      throw section
          .get("of")
          .error(Words.quote(of.text()) + " is not a value of units; name one that is");
    }
    return new MoranSpec(name, of, definitions.weights(section.get("weights")));
  }

  static Frequency frequency(Setting setting) {
    return setting.choice(EnumSet.range(Frequency.DAY, Frequency.YEAR));
  }

  private static String name(Setting setting) {
    if (!STUDY_NAME.matcher(setting.text()).matches()) {
      throw setting.error(
          Words.quote(setting.text())
              + " cannot name topics; use up to 100 of A-Z, a-z, 0-9, '.', '_' and '-'");
    }
    return setting.text();
  }

  static @Nullable Integer period(Section top, String key, Frequency frequency) {
    if (frequency == Frequency.ALL) {
      top.forbid(
          key, "a study without 'period' is one cross-section; add 'period' or remove this key");
    }
    Setting setting = top.find(key).orElse(null);
    if (setting == null) {
      return null;
    }
    OptionalInt period = frequency.parse(setting.text());
    if (period.isEmpty() || frequency.end(period.getAsInt()) <= Frequency.EARLIEST) {
      throw setting.error(
          "%s is not a %s; write it like %s"
              .formatted(Words.quote(setting.text()), Words.of(frequency), frequency.example()));
    }
    return period.getAsInt();
  }

  private static double level(Setting setting) {
    double level = setting.number();
    if (level <= 0 || level >= 1) {
      throw setting.error(setting.text() + " is not between 0 and 1; write 95% as 0.95");
    }
    return level;
  }

  private static Units units(Setting setting, Map<String, Series> series) {
    if (setting.isList()) {
      SortedSet<String> ids = new TreeSet<>(Ids.ORDER);
      for (Setting item : setting.items()) {
        if (!ids.add(item.text())) {
          throw item.error(Words.quote(item.text()) + " is listed twice; remove one");
        }
      }
      if (ids.isEmpty()) {
        throw setting.error("the list is empty; name the units, or remove the key");
      }
      return new Units.Listed(List.copyOf(ids));
    }
    Series members = setting.reference(series, "series");
    if (members.shape() != Shape.UNIT) {
      throw setting.error(
          "'"
              + members.name()
              + "' is about dyads; name a series with shape: unit, or list the units");
    }
    return new Units.Members(members.name());
  }
}
