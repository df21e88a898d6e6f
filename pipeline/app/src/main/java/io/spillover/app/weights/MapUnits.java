package io.spillover.app.weights;

import com.fasterxml.jackson.databind.JsonNode;
import io.spillover.app.geo.GeoJson;
import io.spillover.app.geo.UnitShape;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Finds the unit of each of a map's features. */
final class MapUnits {
  private MapUnits() {}

  /**
   * Passes on the features that have an id. Several may have the same.
   *
   * @param unitId the property; null for {@code unit}, or else {@code id}
   */
  static void forEach(
      LinkInput input, @Nullable String unitId, BiConsumer<String, GeoJson.Feature> receiver) {
    Set<String> properties = new LinkedHashSet<>();
    AtomicBoolean anyFeature = new AtomicBoolean();
    AtomicBoolean anyUnit = new AtomicBoolean();
    GeoJson.read(
        input.path(),
        input.format().encoding(),
        input.place() + ":",
        feature -> {
          anyFeature.set(true);
          feature.properties().fieldNames().forEachRemaining(properties::add);
          String id = text(feature, unitId == null ? "unit" : unitId);
          if (id.isEmpty() && unitId == null) {
            id = text(feature, "id");
          }
          if (!id.isEmpty() && !input.series().missingCodes().contains(id)) {
            anyUnit.set(true);
            receiver.accept(input.unit(feature.line(), id), feature);
          }
        });
    if (!anyFeature.get()) {
      throw input.error("has no features; give a GeoJSON FeatureCollection");
    }
    if (!anyUnit.get()) {
      String wanted = unitId == null ? "unit" : unitId;
      throw input.error(
          "has no ids in a property "
              + Words.quote(wanted)
              + "; name one with 'unit_id': "
              + Words.suggest(wanted, properties));
    }
  }

  /** A property of this name, or of this name in another case; {@code id} is also the feature's. */
  private static String text(GeoJson.Feature feature, String name) {
    JsonNode value =
        feature.properties().has(name)
            ? feature.properties().path(name)
            : feature.properties().properties().stream()
                .filter(property -> property.getKey().equalsIgnoreCase(name))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(name.equals("id") ? feature.id() : feature.properties().path(name));
    if (value.isNumber()) {
      // A shapefile's numeric field comes out as 37009.0.
      return value.isDouble() && !Double.isFinite(value.doubleValue())
          ? ""
          : value.decimalValue().stripTrailingZeros().toPlainString();
    }
    return value.isTextual() ? Ids.normalize(value.asText()) : "";
  }

  /** Each unit's shape, in the order of their ids. */
  static List<UnitShape> shapes(LinkInput input, @Nullable String unitId) {
    Map<String, UnitShape> units = new TreeMap<>(Ids.ORDER);
    forEach(
        input,
        unitId,
        (unit, feature) ->
            units
                .computeIfAbsent(unit, same -> new UnitShape(unit, feature.line()))
                .add(
                    feature.geometry(),
                    problem ->
                        input.error(
                            feature.line(), "the shape of " + Words.quote(unit) + " " + problem)));
    return List.copyOf(units.values());
  }
}
