package io.spillover.app.files.draft;

import io.spillover.app.files.layouts.Measure;
import io.spillover.app.files.layouts.Reading;
import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The places, recodings and series that a draft's files call for. */
final class DraftPlan {

  private static final int ACTIVE_SERIES = 8;
  private static final int MAX_NAME = 60;

  private final Path folder;
  private final List<Reading> readings;
  private final Set<String> names = new HashSet<>();
  private final Map<String, FlowMap> recodings = new LinkedHashMap<>();
  private final Map<String, FlowMap> links = new LinkedHashMap<>();
  private final List<DraftSeries> series = new ArrayList<>();
  private final List<String> doubts = new ArrayList<>();
  private final Frequency period;
  private @Nullable FlowMap places;
  private boolean placesAreCountries;

  /**
   * Plans a study that is to be kept in {@code folder}.
   *
   * @param longest the period by which events with days go, unless another table needs a shorter
   *     one
   */
  DraftPlan(DraftInput input, List<Reading> readings, Frequency longest, Path folder) {
    this.folder = folder.toAbsolutePath().normalize();
    this.readings = readings;
    period =
        readings.stream()
            .map(reading -> reading.daily() ? longest : reading.period())
            .min(Comparator.naturalOrder())
            .orElse(Frequency.ALL);
    readings.forEach(reading -> doubts.addAll(reading.doubts()));
    List<UnitMatching.Match> matches = match(input.map());
    matches.forEach(this::addSeries);
    if (places != null) {
      links.put(
          unusedName("border"),
          new FlowMap()
              .put("shape", "undirected")
              .put("kind", "value")
              .put("absent", "zero")
              .put("links", "queen"));
    }
    for (Path file : input.weights()) {
      links.put(
          unusedName(stem(file)),
          new FlowMap()
              .put("shape", "directed")
              .put("kind", "value")
              .put("absent", "zero")
              .put("file", path(file)));
    }
  }

  Frequency period() {
    return period;
  }

  Optional<FlowMap> places() {
    return Optional.ofNullable(places);
  }

  Map<String, FlowMap> recodings() {
    return recodings;
  }

  /** The series of weights, first that which is made from the places. */
  Map<String, FlowMap> links() {
    return links;
  }

  List<DraftSeries> series() {
    return series;
  }

  List<DraftSeries> active() {
    return series.stream().filter(DraftSeries::active).toList();
  }

  List<String> doubts() {
    return doubts;
  }

  static String stem(Path file) {
    return ColumnProfile.slug(
        String.valueOf(file.getFileName()).replaceFirst("(\\.[A-Za-z]+)+$", ""));
  }

  private List<UnitMatching.Match> match(@Nullable MapDraft map) {
    if (map != null) {
      ColumnProfile id = UnitMatching.mapId(map, readings);
      places = new FlowMap().put("map", path(map.file())).putAll(map.keys(id));
      placesAreCountries = MapDraft.isIso3(id);
      return readings.stream()
          .map(reading -> UnitMatching.toMap(reading, map, id, path(map.file())))
          .toList();
    }
    List<Reading.Point> points =
        readings.stream()
            .filter(reading -> reading.sides().isEmpty())
            .flatMap(reading -> reading.point().stream())
            .toList();
    if (points.isEmpty()) {
      return UnitMatching.toEachOther(readings);
    }
    places = grid(points);
    doubts.add(
        "the draft puts the points in cells of half a degree, as no column names a unit; for"
            + " provinces or districts, give their map as well");
    return readings.stream().map(UnitMatching::byPoint).toList();
  }

  /** A grid over the whole degrees that hold some points. */
  private static FlowMap grid(List<Reading.Point> points) {
    DoubleSummaryStatistics latitudes = new DoubleSummaryStatistics();
    DoubleSummaryStatistics longitudes = new DoubleSummaryStatistics();
    for (Reading.Point point : points) {
      latitudes.combine(point.latitude().degrees());
      longitudes.combine(point.longitude().degrees());
    }
    List<String> bounds =
        Stream.of(
                Math.max(-180, Math.floor(longitudes.getMin())),
                Math.max(-90, Math.floor(latitudes.getMin())),
                Math.min(180, Math.floor(longitudes.getMax()) + 1),
                Math.min(90, Math.floor(latitudes.getMax()) + 1))
            .map(degrees -> String.valueOf(degrees.intValue()))
            .toList();
    return new FlowMap().put("grid", "0.5").putList("bounds", bounds);
  }

  private void addSeries(UnitMatching.Match match) {
    Reading reading = match.reading();
    TableProfile table = reading.table();
    boolean usable = match.method() != UnitMatching.Method.NONE;
    if (!usable) {
      doubts.add(
          "the series of %s are left as comments, since their units, such as %s, are not the places; give a map of those units, or a table that has coordinates or the map's ids"
              .formatted(
                  table.name(),
                  Words.few(reading.kept(reading.sides().get(0).get(0)), Words::quote)));
    }
    if (reading.unitGuessed() && places == null) {
      doubts.add(
          "the draft of %s takes %s for the unit, as no column has a usual name for one; if that is wrong, change 'unit'"
              .formatted(table.name(), Words.quote(reading.sides().get(0).get(0).name())));
    }
    FlowMap where = reading.where(match.method() == UnitMatching.Method.POINT);
    FlowMap placing =
        match.method() == UnitMatching.Method.POINT ? point(reading, where) : new FlowMap();
    Optional.ofNullable(match.recoding()).ifPresent(keys -> placing.put("recode", recoding(keys)));
    int shown = 0;
    for (Measure measure : reading.measures()) {
      FlowMap keys =
          new FlowMap()
              .put("shape", Words.of(reading.shape()))
              .put("kind", Words.of(measure.kind()));
      if (!reading.daily() && reading.period() != Frequency.ALL && reading.period() != period) {
        keys.put("period", Words.of(reading.period()));
      }
      keys.put("file", table.files().stream().map(this::path).toList()).putAll(table.format());
      if (match.method() != UnitMatching.Method.POINT) {
        List<String> roles =
            match.sides().size() == 1 ? List.of("unit") : List.of("source", "target");
        for (int k = 0; k < roles.size(); k++) {
          keys.put(
              roles.get(k),
              match.sides().get(measure.reversed() ? 1 - k : k).stream()
                  .map(ColumnProfile::name)
                  .toList());
        }
      }
      keys.putAll(placing)
          .putAll(reading.keys())
          .putAll(measure.keys())
          .put("where", new FlowMap().putAll(where).putAll(measure.where()));
      boolean active = usable && !measure.doubtful() && shown++ < ACTIVE_SERIES;
      series.add(
          new DraftSeries(unusedName(preferredName(measure, table)), match, measure, keys, active));
    }
  }

  /** The keys that place a reading's rows. Adds the conditions that those need. */
  private FlowMap point(Reading reading, FlowMap where) {
    Reading.Point point = reading.point().orElseThrow();
    String start = "the draft of " + reading.table().name() + " ";
    List<String> unknown =
        new ArrayList<>(point.latitude().levels(level -> level.matches("NA|\\.")));
    long without = point.latitude().blanks() + point.latitude().count(unknown::contains);
    if (without > 0) {
      if (point.latitude().blanks() > 0) {
        unknown.add("");
      }
      where.put(point.latitude().name(), new FlowMap().putList("not", unknown));
      doubts.add(
          start
              + "leaves out "
              + Words.part(without, reading.table().rows(), "row")
              + " without coordinates");
    }
    if (!placesAreCountries && !point.vague().isEmpty()) {
      where.putAll(point.precise());
      doubts.add(start + point.vague());
    }
    return new FlowMap()
        .put("latitude", point.latitude().name())
        .put("longitude", point.longitude().name())
        .put("outside", "drop");
  }

  /** The name of a recoding with these keys. */
  private String recoding(FlowMap keys) {
    for (Map.Entry<String, FlowMap> known : recodings.entrySet()) {
      if (known.getValue().toString().equals(keys.toString())) {
        return known.getKey();
      }
    }
    String name =
        (keys.has("countries") ? "to_iso3" : "to_map")
            + (recodings.isEmpty() ? "" : "_" + (recodings.size() + 1));
    recodings.put(name, keys);
    return name;
  }

  /** The file's name tells apart the series that tables call alike. */
  private String preferredName(Measure measure, TableProfile table) {
    String file = stem(table.files().get(0));
    if (measure.name().matches("(obs_)?value") && readings.size() > 1) {
      return file;
    }
    return names.contains(measure.name()) ? measure.name() + "_" + file : measure.name();
  }

  /** A name that an expression can use. */
  private String unusedName(String preferred) {
    String name = preferred.matches("\\p{L}.*") ? preferred : "x" + preferred;
    String base = name.substring(0, Math.min(MAX_NAME, name.length()));
    name = base;
    for (int copy = 2; !names.add(name); copy++) {
      name = base + "_" + copy;
    }
    return name;
  }

  /** Relative to the study, unless it was given in full and lies elsewhere. */
  String path(Path file) {
    Path full = file.toAbsolutePath().normalize();
    return (file.isAbsolute() && !full.startsWith(folder) ? full : folder.relativize(full))
        .toString();
  }
}
