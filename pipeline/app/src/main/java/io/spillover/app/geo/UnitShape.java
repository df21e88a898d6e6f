package io.spillover.app.geo;

import com.fasterxml.jackson.databind.JsonNode;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * The polygons and points of one unit on a map. Its rings are closed, but may be invalid in any
 * other way.
 *
 * @param line where the unit's first feature starts
 */
public record UnitShape(String unit, long line, List<Polygon> polygons, List<Coordinate> points) {
  private static final GeometryFactory FACTORY = new GeometryFactory();

  /** Rounding takes many maps a little past the poles and the antimeridian. */
  private static final Envelope DEGREES = new Envelope(-180.01, 360.01, -90.01, 90.01);

  public UnitShape(String unit, long line) {
    this(unit, line, new ArrayList<>(), new ArrayList<>());
  }

  /** Whether its coordinates could be longitudes and latitudes. */
  public boolean inDegrees() {
    return polygons.stream().allMatch(polygon -> DEGREES.covers(polygon.getEnvelopeInternal()))
        && points.stream().allMatch(DEGREES::covers);
  }

  /** Adds a GeoJSON geometry; {@code error} makes the exception for a problem with it. */
  public void add(JsonNode geometry, Function<String, UserError> error) {
    if (geometry.isNull() || geometry.isMissingNode()) {
      return;
    }
    String type = geometry.path("type").asText();
    JsonNode coordinates = geometry.path("coordinates");
    if (coordinates.isArray() && coordinates.isEmpty()) {
      return;
    }
    switch (type) {
      case "GeometryCollection" ->
          // Repairing or clipping a polygon leaves stray lines beside it.
          geometry
              .path("geometries")
              .valueStream()
              .filter(part -> !part.path("type").asText().endsWith("LineString"))
              .forEach(part -> add(part, error));
      case "Point" -> points.add(position(coordinates, error));
      case "MultiPoint" ->
          items(coordinates, error).forEach(point -> points.add(position(point, error)));
      case "Polygon" -> addPolygon(coordinates, error);
      case "MultiPolygon" ->
          items(coordinates, error).forEach(polygon -> addPolygon(polygon, error));
      default ->
          throw error.apply("has the type " + Words.quote(type) + "; give polygons or points");
    }
  }

  private void addPolygon(JsonNode coordinates, Function<String, UserError> error) {
    List<LinearRing> rings = new ArrayList<>();
    for (JsonNode ring : items(coordinates, error)) {
      CoordinateList vertices = new CoordinateList();
      items(ring, error).forEach(vertex -> vertices.add(position(vertex, error), false));
      if (!vertices.isEmpty()) {
        rings.add(ring(vertices));
      }
    }
    if (!rings.isEmpty()) {
      polygons.add(polygon(rings));
    }
  }

  /** The first ring is the shell. */
  static Polygon polygon(List<LinearRing> rings) {
    return FACTORY.createPolygon(rings.get(0), rings.stream().skip(1).toArray(LinearRing[]::new));
  }

  static List<LinearRing> rings(Polygon polygon) {
    return Stream.concat(
            Stream.of(polygon.getExteriorRing()),
            IntStream.range(0, polygon.getNumInteriorRing()).mapToObj(polygon::getInteriorRingN))
        .toList();
  }

  /** Closes a ring, also one that simplifying has cut down to a line or a point. */
  static LinearRing ring(CoordinateList vertices) {
    vertices.closeRing();
    while (vertices.size() < 4) {
      vertices.add(vertices.getCoordinate(0).copy(), true);
    }
    return FACTORY.createLinearRing(vertices.toCoordinateArray());
  }

  private static JsonNode items(JsonNode list, Function<String, UserError> error) {
    if (!list.isArray()) {
      throw error.apply(
          "has "
              + Words.quote(list.toString())
              + " in place of a list of coordinates; export the map again");
    }
    return list;
  }

  private static Coordinate position(JsonNode pair, Function<String, UserError> error) {
    JsonNode x = pair.path(0);
    JsonNode y = pair.path(1);
    if (!x.isNumber() || !y.isNumber() || !Double.isFinite(x.doubleValue() + y.doubleValue())) {
      throw error.apply(
          "has "
              + Words.quote(pair.toString())
              + " in place of a position; give two numbers, [longitude, latitude]");
    }
    return new Coordinate(x.doubleValue(), y.doubleValue());
  }
}
