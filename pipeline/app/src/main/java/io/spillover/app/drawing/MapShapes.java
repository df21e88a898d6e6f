package io.spillover.app.drawing;

import static java.util.Objects.requireNonNull;

import io.spillover.app.crs.Crs;
import io.spillover.app.geo.Reprojection;
import io.spillover.app.geo.Rings;
import io.spillover.app.geo.UnitShape;
import io.spillover.app.maps.MapFile;
import io.spillover.app.maps.MapLayer;
import io.spillover.app.maps.WorldMap;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.Places;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** The shapes of a map, and the properties by which a study's ids may name them. */
public final class MapShapes {
  private static final String NAME = "name";
  private static final String PLACES = "places";
  private static final Pattern WHOLE = Pattern.compile("0*(\\d+)(\\.0)?");
  private static final Pattern ACCENTS = Pattern.compile("[\\u0300-\\u036f]");

  private final List<Feature> features = new ArrayList<>();
  private final List<@Nullable String> names = new ArrayList<>();
  private @Nullable Cells grid;
  private final Map<String, Map<String, List<Integer>>> schemes = new LinkedHashMap<>();
  private final boolean builtIn;
  private final @Nullable String chosenScheme;
  private final UnaryOperator<String> key;

  /** All that the page gets of a feature; the user's other properties stay on the server. */
  public record Feature(@Nullable String name, DrawnShape geometry) {}

  /** The cells of a grid, by their numbers from 0; {@code size} is in degrees. */
  public record Cells(double size, List<Long> cells) {}

  /**
   * The map as the page draws it. A unit names its shapes by their place in the list, or in a
   * grid's list of cells.
   *
   * @param world whether these are the built-in countries
   */
  public record Drawing(
      @Nullable String credit, List<Feature> shapes, @Nullable Cells grid, boolean world) {}

  private MapShapes(boolean builtIn, @Nullable String chosenScheme, UnaryOperator<String> key) {
    this.builtIn = builtIn;
    this.chosenScheme = chosenScheme;
    this.key = key;
  }

  /** The study's places, unless it has none or an option asks for another map. */
  public static MapShapes of(
      Study study,
      @Nullable Path file,
      @Nullable String idProperty,
      @Nullable String nameProperty) {
    Places places = study.places();
    return places != null && file == null && idProperty == null && nameProperty == null
        ? of(places)
        : read(file, idProperty, nameProperty);
  }

  /**
   * Reads a map, or the built-in world if there is none.
   *
   * @param idProperty null to use whichever fits the study's ids best
   * @param nameProperty null for {@code name}, in any case
   */
  public static MapShapes read(
      @Nullable Path file, @Nullable String idProperty, @Nullable String nameProperty) {
    MapLayer map =
        file == null ? WorldMap.read() : MapFile.read(file, FileFormat.DETECTED, "--map");
    MapShapes shapes = new MapShapes(file == null, idProperty, MapShapes::fold);
    List<UnitShape> drawn = inDegreesIfKnown(map);
    for (int k = 0; k < drawn.size(); k++) {
      if (!drawn.get(k).isEmpty()) {
        shapes.add(map.columns(), map.features().get(k).cells(), drawn.get(k), nameProperty);
      }
    }
    if (shapes.features.isEmpty()) {
      throw new UserError(
          "--map: " + file + " has no polygons or points; give " + MapFile.FORMATS + " of them");
    }
    shapes.requireProperty("--map-id", idProperty);
    shapes.requireProperty("--map-name", nameProperty);
    return shapes.thinned();
  }

  private static MapShapes of(Places places) {
    MapShapes shapes = new MapShapes(false, PLACES, UnaryOperator.identity());
    shapes.schemes.put(PLACES, new HashMap<>());
    if (places.cellSize().isPresent()) {
      shapes.grid =
          new Cells(
              places.cellSize().getAsDouble(),
              places.ids().stream().map(id -> Long.parseLong(id) - 1).toList());
      for (int place = 0; place < places.ids().size(); place++) {
        shapes.index(PLACES, places.ids().get(place));
        shapes.names.add(places.name(place));
      }
      return shapes;
    }
    for (int place = 0; place < places.ids().size(); place++) {
      List<List<double[]>> outline = places.outline(place);
      Places.Position centre = outline.isEmpty() ? places.centre(place) : null;
      if (centre != null || !outline.isEmpty()) {
        shapes.index(PLACES, places.ids().get(place));
        shapes.add(
            new Feature(
                places.name(place),
                centre == null
                    ? DrawnShape.ofPolygons(outline)
                    : DrawnShape.ofPoint(centre.longitude(), centre.latitude())));
      }
    }
    return shapes.thinned();
  }

  public Drawing drawing() {
    return new Drawing(builtIn ? "Made with Natural Earth" : null, features, grid, builtIn);
  }

  /** The properties to try, in the file's order. */
  List<String> schemes() {
    return chosenScheme == null ? List.copyOf(schemes.keySet()) : List.of(chosenScheme);
  }

  /** Whether the user has not asked for this map, so that a match may be by chance. */
  boolean isGuess() {
    return builtIn && chosenScheme == null;
  }

  public List<Integer> shapes(String scheme, String id) {
    return requireNonNull(schemes.get(scheme)).getOrDefault(key.apply(id), List.of());
  }

  public @Nullable String name(int shape) {
    return names.get(shape);
  }

  /** The page draws other coordinates as they are, and places nothing by them. */
  private static List<UnitShape> inDegreesIfKnown(MapLayer map) {
    List<UnitShape> shapes = map.features().stream().map(MapLayer.Feature::shape).toList();
    String crs = map.crs();
    try {
      return crs == null
          ? shapes
          : shapes.stream().map(new Reprojection(Crs.parse(crs))::inDegrees).toList();
    } catch (IllegalArgumentException e) {
      return shapes;
    }
  }

  private void add(
      List<String> columns, List<String> cells, UnitShape shape, @Nullable String nameProperty) {
    String name = null;
    for (int k = 0; k < columns.size(); k++) {
      String column = columns.get(k);
      String cell = cells.get(k);
      if (builtIn && column.equals("other_names")) {
        WorldMap.items(cell).forEach(other -> index(NAME, other));
      } else {
        index(column, cell);
      }
      if (!cell.isEmpty()
          && (nameProperty == null ? column.equalsIgnoreCase(NAME) : column.equals(nameProperty))) {
        name = cell;
      }
    }
    Coordinate point = shape.polygons().isEmpty() ? shape.points().get(0) : null;
    add(
        new Feature(
            name,
            point == null
                ? DrawnShape.ofPolygons(shape.polygons().stream().map(Rings::vertices).toList())
                : DrawnShape.ofPoint(point.x, point.y)));
  }

  private void add(Feature feature) {
    features.add(feature);
    names.add(feature.name());
  }

  private MapShapes thinned() {
    UnaryOperator<DrawnShape> thin =
        DrawnShape.thinning(features.stream().map(Feature::geometry).toList());
    features.replaceAll(feature -> new Feature(feature.name(), thin.apply(feature.geometry())));
    return this;
  }

  /** Files the feature that is being added under one of its values. */
  private void index(String scheme, String value) {
    if (!value.isEmpty()) {
      List<Integer> shapes =
          schemes
              .computeIfAbsent(scheme, unused -> new HashMap<>())
              .computeIfAbsent(key.apply(value), unused -> new ArrayList<>(1));
      if (shapes.isEmpty() || shapes.get(shapes.size() - 1) != names.size()) {
        shapes.add(names.size());
      }
    }
  }

  private void requireProperty(String option, @Nullable String property) {
    if (property != null && !schemes.containsKey(property)) {
      throw new UserError(
          option
              + ": the map has no property "
              + Words.quote(property)
              + "; "
              + Words.suggest(property, schemes.keySet()));
    }
  }

  /** Files differ in accents, case, punctuation and leading zeros, and mean the same. */
  private static String fold(String id) {
    String plain = ACCENTS.matcher(Normalizer.normalize(id, Normalizer.Form.NFD)).replaceAll("");
    Matcher whole = WHOLE.matcher(plain);
    return whole.matches() ? whole.group(1) : Ids.skeleton(plain);
  }
}
