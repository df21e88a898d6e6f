package io.spillover.app.dashboard;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.spillover.app.geo.GeoJson;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The shapes of a map, and the properties by which a study's ids may name them. */
public final class MapShapes {
  private static final String NAME = "name";
  private static final Pattern WHOLE = Pattern.compile("0*(\\d+)(\\.0)?");
  private static final Set<String> DRAWABLE = Set.of("Polygon", "MultiPolygon", "Point");

  private final List<Feature> features = new ArrayList<>();
  private final Map<String, Map<String, List<Integer>>> schemes = new LinkedHashMap<>();
  private final boolean builtIn;
  private final @Nullable String chosenScheme;

  /** All that the page gets of a feature; the user's other properties stay on the server. */
  record Feature(@Nullable String name, JsonNode geometry) {}

  /** The map as the page draws it. A unit names its shapes by their place in the list. */
  record Drawing(@Nullable String credit, List<Feature> shapes) {}

  private MapShapes(boolean builtIn, @Nullable String chosenScheme) {
    this.builtIn = builtIn;
    this.chosenScheme = chosenScheme;
  }

  /**
   * Reads a GeoJSON file, or the built-in world if there is none.
   *
   * @param idProperty null to use whichever fits the study's ids best
   * @param nameProperty null for {@code name}, in any case
   */
  public static MapShapes read(
      @Nullable Path file, @Nullable String idProperty, @Nullable String nameProperty) {
    MapShapes shapes = new MapShapes(file == null, idProperty);
    Consumer<GeoJson.Feature> add = feature -> shapes.add(feature, nameProperty);
    if (file != null) {
      GeoJson.read(file, "--map", add);
    } else {
      try (InputStream world =
          requireNonNull(MapShapes.class.getResourceAsStream("world.geojson"))) {
        GeoJson.read(world, add);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    if (shapes.features.isEmpty()) {
      throw new UserError(
          "--map " + file + " has no polygons or points; give a GeoJSON FeatureCollection of them");
    }
    shapes.requireProperty("--map-id", idProperty);
    shapes.requireProperty("--map-name", nameProperty);
    return shapes;
  }

  Drawing drawing() {
    return new Drawing(builtIn ? "Made with Natural Earth" : null, features);
  }

  /** The properties to try, in the file's order. */
  List<String> schemes() {
    return chosenScheme == null ? List.copyOf(schemes.keySet()) : List.of(chosenScheme);
  }

  /** Whether the user has not asked for this map, so that a match may be by chance. */
  boolean isGuess() {
    return builtIn && chosenScheme == null;
  }

  List<Integer> shapes(String scheme, String id) {
    return requireNonNull(schemes.get(scheme)).getOrDefault(fold(id), List.of());
  }

  @Nullable String name(int shape) {
    return features.get(shape).name();
  }

  private void add(GeoJson.Feature feature, @Nullable String nameProperty) {
    JsonNode geometry = feature.geometry();
    if (!DRAWABLE.contains(geometry.path("type").asText())
        || geometry.path("coordinates").isEmpty()) {
      return;
    }
    String name = null;
    index("id", feature.id());
    for (Map.Entry<String, JsonNode> property : feature.properties().properties()) {
      String key = property.getKey();
      JsonNode value = property.getValue();
      index(key, value);
      if (builtIn && key.equals("other_names")) {
        value.forEach(other -> index(NAME, other));
      }
      if ((nameProperty == null ? key.equalsIgnoreCase(NAME) : key.equals(nameProperty))
          && isText(value)) {
        name = value.asText();
      }
    }
    features.add(new Feature(name, geometry));
  }

  /** Files the feature that is being added under one of its values. */
  private void index(String scheme, JsonNode value) {
    if (isText(value)) {
      List<Integer> shapes =
          schemes
              .computeIfAbsent(scheme, unused -> new HashMap<>())
              .computeIfAbsent(fold(value.asText()), unused -> new ArrayList<>());
      if (shapes.isEmpty() || shapes.get(shapes.size() - 1) != features.size()) {
        shapes.add(features.size());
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

  private static boolean isText(JsonNode value) {
    return value.isTextual() || value.isNumber();
  }

  /** Files differ in accents, case, punctuation and leading zeros, and mean the same. */
  private static String fold(String id) {
    String plain =
        Normalizer.normalize(id, Normalizer.Form.NFD).replaceAll("[\\u0300-\\u036f]", "");
    Matcher whole = WHOLE.matcher(plain);
    return whole.matches() ? whole.group(1) : Ids.skeleton(plain);
  }
}
