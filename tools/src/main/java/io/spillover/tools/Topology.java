package io.spillover.tools;

import com.fasterxml.jackson.databind.JsonNode;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * One layer of a TopoJSON file. The format holds each border once, as an arc, so neighbours share
 * its vertices exactly and still fit after it is simplified.
 */
final class Topology {
  static final GeometryFactory SHAPES = new GeometryFactory();

  /** A feature's polygons. The id is empty if it has none. */
  record Outline(String id, String name, List<Polygon> polygons) {}

  private final Path file;
  private final JsonNode features;
  private final List<LineString> arcs = new ArrayList<>();

  Topology(Path file, String layer) {
    this.file = file;
    String pointer = "/objects/" + layer + "/geometries";
    JsonNode root = Tools.readJson(file, pointer, "a TopoJSON file with the layer " + layer);
    features = root.at(pointer);
    JsonNode scale = root.at("/transform/scale");
    JsonNode origin = root.at("/transform/translate");
    for (JsonNode arc : root.path("arcs")) {
      CoordinateList vertices = new CoordinateList();
      double x = 0;
      double y = 0;
      for (JsonNode step : arc) {
        // With a transform, each position is a step from the one before.
        x = step.path(0).asDouble(Double.NaN) + (scale.isArray() ? x : 0);
        y = step.path(1).asDouble(Double.NaN) + (scale.isArray() ? y : 0);
        vertices.add(
            new Coordinate(
                x * scale.path(0).asDouble(1) + origin.path(0).asDouble(),
                y * scale.path(1).asDouble(1) + origin.path(1).asDouble()),
            true);
      }
      if (vertices.size() < 2
          || !vertices.stream().allMatch(at -> Math.abs(at.x) < 181 && Math.abs(at.y) < 91)) {
        throw new UserError(
            "%s: arc %d is no line of longitudes and latitudes; give a map that is not projected"
                .formatted(file, arcs.size()));
      }
      arcs.add(SHAPES.createLineString(vertices.toCoordinateArray()));
    }
  }

  /** The features, in the file's order, after a change to each arc that keeps its ends. */
  List<Outline> outlines(UnaryOperator<LineString> change) {
    List<LineString> changed = arcs.stream().map(change).toList();
    List<Outline> outlines = new ArrayList<>();
    for (JsonNode feature : features) {
      String name = feature.at("/properties/name").asText();
      JsonNode parts = feature.path("arcs");
      List<Polygon> polygons = new ArrayList<>();
      for (JsonNode part :
          feature.path("type").asText().equals("Polygon") ? Set.of(parts) : parts) {
        List<LinearRing> rings = part.valueStream().map(ring -> ring(ring, changed, name)).toList();
        if (!rings.isEmpty()) {
          polygons.add(
              SHAPES.createPolygon(
                  rings.get(0), rings.stream().skip(1).toArray(LinearRing[]::new)));
        }
      }
      if (polygons.isEmpty()) {
        throw new UserError(file + ": " + Words.quote(name) + " has no polygon; remove it");
      }
      outlines.add(new Outline(feature.path("id").asText(), name, polygons));
    }
    return outlines;
  }

  /** The number ~k stands for arc k, backwards. */
  private LinearRing ring(JsonNode numbers, List<LineString> lines, String name) {
    CoordinateList vertices = new CoordinateList();
    for (JsonNode number : numbers) {
      int k = Math.max(number.asInt(), ~number.asInt());
      if (number.isInt() && k < lines.size()) {
        vertices.add(lines.get(k).getCoordinates(), true, number.asInt() >= 0);
      } else {
        vertices.clear();
        break;
      }
    }
    if (vertices.isEmpty()) {
      throw new UserError(
          "%s: %s has the ring %s, but the arcs are 0 to %d; export the map again"
              .formatted(
                  file, Words.quote(name), Words.quote(numbers.toString()), lines.size() - 1));
    }
    vertices.closeRing();
    while (vertices.size() < LinearRing.MINIMUM_VALID_SIZE) {
      vertices.add(vertices.getCoordinate(0), true);
    }
    return SHAPES.createLinearRing(vertices.toCoordinateArray());
  }

  /** The units that each vertex belongs to. */
  static Map<Coordinate, Set<String>> owners(Map<String, List<Polygon>> units) {
    Map<Coordinate, Set<String>> owners = new HashMap<>();
    units.forEach(
        (unit, polygons) ->
            polygons.stream()
                .flatMap(polygon -> List.of(polygon.getCoordinates()).stream())
                .forEach(at -> owners.computeIfAbsent(at, same -> new TreeSet<>()).add(unit)));
    return owners;
  }

  /**
   * A row "source,target" for each pair that shares two vertices or, with corners, one; in order.
   */
  static List<String> borders(Map<String, List<Polygon>> units, boolean corners) {
    Map<String, Integer> shared = new TreeMap<>();
    for (Set<String> meeting : owners(units).values()) {
      for (String a : meeting) {
        meeting.stream()
            .filter(b -> a.compareTo(b) < 0)
            .forEach(b -> shared.merge(a + "," + b, 1, Integer::sum));
      }
    }
    shared.values().removeIf(vertices -> !corners && vertices < 2);
    return List.copyOf(shared.keySet());
  }
}
