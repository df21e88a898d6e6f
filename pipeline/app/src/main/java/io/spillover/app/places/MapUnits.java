package io.spillover.app.places;

import static java.util.stream.Collectors.joining;

import io.spillover.app.console.Terminal;
import io.spillover.app.crs.Crs;
import io.spillover.app.files.filter.RowFilter;
import io.spillover.app.files.formats.Header;
import io.spillover.app.geo.Contiguity;
import io.spillover.app.geo.Reprojection;
import io.spillover.app.geo.UnitShape;
import io.spillover.app.maps.MapFile;
import io.spillover.app.maps.MapLayer;
import io.spillover.app.maps.MapLayer.Feature;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.PlaceSource;
import io.spillover.study.series.Series;
import io.spillover.study.table.Admission;
import io.spillover.study.table.Rejection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The features of a map that a study's keys choose, and the units that they make. */
public final class MapUnits {
  private static final int EXAMPLES = 3;

  /**
   * The features that have one id.
   *
   * @param line where the first starts
   */
  public record Unit(String id, long line, String name, UnitShape shape) {}

  private final PlaceSource.MapKeys keys;
  private final String place;
  private final MapLayer map;
  private final RowFilter filter;
  private final List<Feature> features = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /**
   * Reads a map.
   *
   * @param place what an error names as the source of the path
   */
  public MapUnits(Path file, PlaceSource.MapKeys keys, String place) {
    this.keys = keys;
    this.place = place;
    Series series = keys.properties();
    map = MapFile.read(file, series.columns().layout().format(), place);
    if (map.features().isEmpty()) {
      throw error("has no features; give " + MapFile.FORMATS + " that has some");
    }
    filter = new RowFilter(series);
    RowFilter.Bound wanted = filter.bind(map.name(), map.columns());
    for (Feature feature : map.features()) {
      try {
        if (wanted.isWanted(feature.cells())) {
          features.add(feature);
        }
      } catch (Rejection e) {
        throw error(feature.line(), e.reason());
      }
    }
    if (features.isEmpty()) {
      throw error("has no feature that 'where' takes; check its values, in which case matters");
    }
  }

  /** Passes on the features that have an id, in the file's order. Several may have the same. */
  public void forEach(BiConsumer<String, Feature> receiver) {
    String named = keys.unitId();
    int[] columns =
        named != null
            ? columns(named)
            : IntStream.concat(IntStream.of(columns("unit")), IntStream.of(columns("id")))
                .toArray();
    List<Feature> withoutId = new ArrayList<>();
    boolean any = false;
    for (Feature feature : features) {
      String id = first(feature, columns);
      if (id.isEmpty()) {
        withoutId.add(feature);
      } else if (!keys.properties().missingCodes().contains(id)) {
        any = true;
        receiver.accept(checked(id, feature), feature);
      }
    }
    String property = Objects.requireNonNullElse(named, "unit");
    if (!any) {
      throw error(
          "has no ids in a property %s; name one with 'unit_id': %s"
              .formatted(
                  Words.quote(property),
                  Words.suggest(property, map.columns().stream().map(Words::shorten).toList())));
    }
    if (!withoutId.isEmpty()) {
      warnOfMissingIds(withoutId, map.columns().get(columns[0]));
    }
  }

  /** In the order of their ids. */
  public List<Unit> units() {
    Map<String, List<Feature>> byId = new TreeMap<>(Ids.ORDER);
    forEach((id, feature) -> byId.computeIfAbsent(id, same -> new ArrayList<>(1)).add(feature));
    int[] names = nameColumns();
    List<Unit> units = new ArrayList<>();
    byId.forEach(
        (id, parts) -> {
          String name = first(parts.get(0), names);
          units.add(
              new Unit(
                  id,
                  parts.get(0).line(),
                  name.isEmpty() ? id : name,
                  UnitShape.of(parts.stream().map(part -> shape(part, Words.quote(id))).toList())));
        });
    new SharedIds(map.columns(), isInDegrees(units.stream().map(Unit::shape).toList()))
        .warning(byId)
        .ifPresent(warnings::add);
    return units;
  }

  /** Each feature as a unit of its own, whose id is its line. */
  List<Unit> features() {
    int[] names = nameColumns();
    return features.stream()
        .map(
            feature ->
                new Unit(
                    Long.toString(feature.line()),
                    feature.line(),
                    first(feature, names),
                    shape(feature, "the feature")))
        .toList();
  }

  /** For each unit, the positions of those that it touches. No CRS is needed. */
  public List<int[]> neighbours(List<Unit> units, LinkSource.Contiguity rule) {
    List<UnitShape> shapes = units.stream().map(Unit::shape).toList();
    if (shapes.stream().allMatch(shape -> shape.polygons().isEmpty())) {
      throw error("has no polygons, so nothing can touch; for points, use links: nearest or band");
    }
    Double snap = rule.snap();
    return Contiguity.neighbours(
        shapes, isInDegrees(shapes), rule.corners(), snap != null ? snap : defaultSnap(shapes));
  }

  /** The CRS that the study or else the file states. None is ever guessed. */
  Crs crs() {
    String text = keys.crs() != null ? keys.crs() : map.crs();
    if (text == null) {
      throw error(
          "does not say what its coordinates mean; for a shapefile, put its .prj beside it, or set"
              + " 'crs', as in EPSG:4326 for longitude and latitude");
    }
    try {
      return Crs.parse(text);
    } catch (IllegalArgumentException e) {
      throw new UserError(
          place
              + ": the CRS "
              + (keys.crs() != null ? "" : "of " + map.name() + " ")
              + e.getMessage(),
          e);
    }
  }

  /** The units' shapes in degrees of WGS 84. */
  public List<UnitShape> inDegrees(List<Unit> units) {
    Crs crs = crs();
    Reprojection reprojection = new Reprojection(crs);
    List<UnitShape> shapes = new ArrayList<>();
    for (Unit unit : units) {
      Terminal.checkInterrupt();
      if (!crs.isProjected() && !unit.shape().inDegrees()) {
        throw error(
            unit.line(),
            "the coordinates of %s are not [longitude, latitude] in degrees; set 'crs' to the map's own, as in EPSG:32630, or export it in WGS 84 (EPSG:4326)"
                .formatted(Words.quote(unit.id())));
      }
      try {
        shapes.add(reprojection.inDegrees(unit.shape()));
      } catch (IllegalArgumentException e) {
        throw error(
            unit.line(),
            "%s has the vertex %s, which is no point in %s; correct 'crs', or export the map in WGS 84 (EPSG:4326)"
                .formatted(Words.quote(unit.id()), e.getMessage(), crs));
      }
    }
    if (crs.isProjected() && units.stream().allMatch(unit -> unit.shape().inDegrees())) {
      warnings.add(
          "has coordinates that look like degrees, but its CRS "
              + crs
              + " is projected; if they are degrees, set 'crs: EPSG:4326'");
    }
    return shapes;
  }

  /** To be called once all is read. */
  public void warn(Terminal terminal) {
    filter.warn(terminal);
    if (map.guessedEncoding()) {
      terminal.warn(
          map.name()
              + " is not UTF-8 and was read as Windows-1252; set 'encoding' to confirm that, or to"
              + " name another");
    }
    warnings.forEach(warning -> terminal.warn(place + ": " + map.name() + " " + warning));
  }

  /** It goes on from the map's name. */
  void addWarning(String warning) {
    warnings.add(warning);
  }

  UserError error(String problem) {
    return new UserError(place + ": " + map.name() + " " + problem);
  }

  public UserError error(long line, String problem) {
    return new UserError(map.name() + ":" + line + ": " + problem);
  }

  private void warnOfMissingIds(List<Feature> withoutId, String property) {
    int[] names = nameColumns();
    warnings.add(
        String.format(
            Locale.ROOT,
            "has no id in %s for %,d of %s (%.1f%%), left out: %s%s; give each an id, name another"
                + " property with 'unit_id', or choose the features with 'where'",
            Words.quote(property),
            withoutId.size(),
            Words.count(features.size(), "feature"),
            100.0 * withoutId.size() / features.size(),
            withoutId.stream()
                .limit(EXAMPLES)
                .map(
                    feature ->
                        (first(feature, names).isEmpty()
                                ? ""
                                : Words.quote(first(feature, names)) + ", ")
                            + "number "
                            + (map.features().indexOf(feature) + 1))
                .collect(joining("; ")),
            withoutId.size() > EXAMPLES ? "; …" : ""));
  }

  /** About a metre, which closes the gaps left by rounding to six decimals of a degree. */
  private double defaultSnap(List<UnitShape> shapes) {
    Crs crs = knownCrs();
    if (crs == null || !crs.isProjected()) {
      return 1e-5;
    }
    // A site plan has edges shorter than that.
    double extent = UnitShape.of(shapes).envelope().maxExtent();
    return Math.min(1 / crs.metresPerUnit(), Math.max(1e-5, 1e-5 * extent));
  }

  private boolean isInDegrees(List<UnitShape> shapes) {
    Crs crs = knownCrs();
    return (crs == null || !crs.isProjected()) && shapes.stream().allMatch(UnitShape::inDegrees);
  }

  /** Null if the file's own is absent or cannot be used. */
  private @Nullable Crs knownCrs() {
    try {
      return crs();
    } catch (UserError e) {
      if (keys.crs() != null) {
        throw e;
      }
      return null;
    }
  }

  private UnitShape shape(Feature feature, String owner) {
    if (feature.fault() != null) {
      throw error(feature.line(), "the shape of " + owner + " " + feature.fault());
    }
    return feature.shape();
  }

  private String checked(String id, Feature feature) {
    try {
      return Admission.unit("unit", id);
    } catch (Rejection e) {
      throw error(feature.line(), e.reason());
    }
  }

  private int[] nameColumns() {
    String name = keys.name();
    return name == null
        ? columns("name")
        : new int[] {Header.find(map.columns(), name, place + ".name: " + map.name())};
  }

  /** The property of this name, then those of this name in another case. */
  private int[] columns(String name) {
    List<String> all = map.columns();
    return IntStream.concat(
            IntStream.of(all.indexOf(name)).filter(column -> column >= 0),
            IntStream.range(0, all.size()).filter(column -> all.get(column).equalsIgnoreCase(name)))
        .distinct()
        .toArray();
  }

  private static String first(Feature feature, int[] columns) {
    return IntStream.of(columns)
        .mapToObj(column -> Ids.normalize(feature.cells().get(column)))
        .filter(cell -> !cell.isEmpty())
        .findFirst()
        .orElse("");
  }
}
