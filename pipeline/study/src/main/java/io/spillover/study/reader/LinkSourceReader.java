package io.spillover.study.reader;

import static java.util.Objects.requireNonNull;

import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.Series;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a series that comes from a weights file, a map or coordinates. */
final class LinkSourceReader {
  private static final List<String> OPTIONS =
      List.of(
          "unit_id",
          "ids_from",
          "binary",
          "snap",
          "crs",
          "latitude",
          "longitude",
          "k",
          "ties",
          "within",
          "power",
          "min_distance");
  static final List<String> KEYS =
      Stream.concat(Stream.of("links", "outside"), OPTIONS.stream()).toList();

  private static final Pattern LENGTH = Pattern.compile("(.*?) *(km|mi|m|)");
  private static final Map<String, Double> KILOMETRES =
      Map.of("", 1.0, "km", 1.0, "mi", 1.609344, "m", 0.001);

  private enum Method {
    GAL,
    GWT,
    MATRIX,
    QUEEN,
    ROOK,
    NEAREST,
    BAND,
    INVERSE_DISTANCE,
    DISTANCE;

    List<String> options() {
      return switch (this) {
        case GAL -> List.of("unit_id", "ids_from");
        case GWT, MATRIX -> List.of("unit_id", "ids_from", "binary");
        case QUEEN, ROOK -> List.of("unit_id", "crs", "snap");
        case NEAREST -> List.of("unit_id", "crs", "latitude", "longitude", "k", "ties");
        case BAND, DISTANCE -> List.of("unit_id", "crs", "latitude", "longitude", "within");
        case INVERSE_DISTANCE ->
            List.of("unit_id", "crs", "latitude", "longitude", "within", "power", "min_distance");
      };
    }
  }

  private LinkSourceReader() {}

  /** Null for a series whose file is a table of records. */
  static @Nullable LinkSource read(Section section, Shape shape, Series.Kind kind) {
    Method method =
        section
            .find("links")
            .map(links -> links.choice(EnumSet.allOf(Method.class)))
            .or(() -> methodOfFileName(section))
            .orElse(null);
    if (method == null) {
      List<String> ofPoints =
          PointColumnsReader.hasPoints(section)
              ? List.of("crs", "latitude", "longitude")
              : List.of();
      section.forbid(
          OPTIONS.stream().filter(key -> !ofPoints.contains(key)).toList(),
          "this key goes with 'links'; add that, or remove this");
      return null;
    }
    refuseWhatDoesNotApply(section, method, shape, kind);
    double within =
        section.find("within").map(LinkSourceReader::kilometres).orElse(Double.POSITIVE_INFINITY);
    return switch (method) {
      case GAL, GWT, MATRIX -> listed(section, LinkSource.Format.valueOf(method.name()));
      case QUEEN, ROOK ->
          new LinkSource.Contiguity(
              section.textOrNull("unit_id"),
              crs(section),
              method == Method.QUEEN,
              section.find("snap").map(snap -> snap.number(1e-9, 1e6)).orElse(null));
      case NEAREST ->
          located(
              section,
              new LinkSource.Nearest(
                  (int) section.get("k").integer(1, 100_000),
                  section
                      .find("ties")
                      .map(ties -> ties.choice(List.of(false, true), all -> all ? "all" : "first"))
                      .orElse(false)));
      case BAND -> located(section, new LinkSource.Band(kilometres(section.get("within"))));
      case INVERSE_DISTANCE ->
          located(
              section,
              new LinkSource.InverseDistance(
                  within,
                  section.number("power", 0.01, 20, 1.0),
                  section.find("min_distance").map(LinkSourceReader::kilometres).orElse(0.0)));
      case DISTANCE -> located(section, new LinkSource.Distance(within));
    };
  }

  private static Optional<Method> methodOfFileName(Section section) {
    return section
        .find("file")
        .flatMap(file -> file.items().stream().findFirst())
        .flatMap(file -> LinkSource.Format.ofName(file.text()))
        .map(format -> Method.valueOf(format.name()));
  }

  private static void refuseWhatDoesNotApply(
      Section section, Method method, Shape shape, Series.Kind kind) {
    if (!shape.dyadic()) {
      throw section
          .get("shape")
          .error("links are about pairs of units; write directed or undirected");
    }
    if (kind != Series.Kind.VALUE) {
      throw section.get("kind").error("each link has one value; write kind: value");
    }
    for (String key : List.of("time", "id", "version", "deleted", "reverse", "start", "end")) {
      section.forbid(
          key,
          "links are made from the whole file, and hold in every period; remove this key"
              + (key.equals("id") ? ", and name the units' ids with 'unit_id'" : ""));
    }
    if (method.options().contains("ids_from")) {
      section.forbid(
          "where",
          "a weights file has no columns to choose by; remove this key, and list the 'units'");
    }
    for (String key : OPTIONS) {
      if (!method.options().contains(key)) {
        section.forbid(
            key,
            "these links take only " + String.join(", ", method.options()) + "; remove this key");
      }
    }
  }

  private static LinkSource listed(Section section, LinkSource.Format format) {
    Path idsFrom = section.find("ids_from").map(FileFormatReader::path).orElse(null);
    if (idsFrom == null) {
      section.forbid("unit_id", "this key names a column of 'ids_from'; add that, or remove this");
    }
    return new LinkSource.Listed(
        format, section.flag("binary", false), idsFrom, section.textOrNull("unit_id"));
  }

  private static LinkSource located(Section section, LinkSource.Rule rule) {
    return new LinkSource.Located(
        section.textOrNull("unit_id"),
        crs(section),
        section.textOrNull("latitude"),
        section.textOrNull("longitude"),
        rule);
  }

  /** A bare number is a code of the EPSG. */
  static @Nullable String crs(Section section) {
    String crs = section.textOrNull("crs");
    return crs != null && crs.matches("\\d+") ? "EPSG:" + crs : crs;
  }

  static double kilometres(Setting setting) {
    Matcher length = LENGTH.matcher(setting.text());
    double km =
        length.matches()
            ? Words.number(length.group(1)) * requireNonNull(KILOMETRES.get(length.group(2)))
            : Double.NaN;
    if (!(km >= 1e-6 && Double.isFinite(km))) {
      throw setting.error(
          Words.quote(setting.text())
              + " is no distance above 0; write one like 500km, 300mi or 250m");
    }
    return km;
  }
}
