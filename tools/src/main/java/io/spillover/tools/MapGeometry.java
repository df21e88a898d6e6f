package io.spillover.tools;

import static io.spillover.tools.Topology.SHAPES;
import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.UnaryUnionNG;
import org.locationtech.jts.simplify.VWSimplifier;

/** Turns a country's polygons into the small GeoJSON geometry that the dashboard draws. */
final class MapGeometry {
  /** Visvalingam's method drops a vertex whose triangle has less area, in square degrees. */
  private static final double SMALLEST_TRIANGLE = 0.02;

  private static final double SMALLEST_ISLAND_KM2 = 500;
  private static final double SMALLEST_COUNTRY_KM2 = 6000;
  private static final double KM_PER_DEGREE = 111.2;
  private static final int DECIMALS = 2;

  private MapGeometry() {}

  static LineString simplify(LineString arc) {
    return (LineString) VWSimplifier.simplify(arc, Math.sqrt(SMALLEST_TRIANGLE));
  }

  /** A small country is a point, unless it is landlocked and would leave a visible hole. */
  static String of(MapFeature country, boolean landlocked) {
    List<Polygon> whole = country.polygons.stream().flatMap(MapGeometry::cut).toList();
    List<Geometry> drawn =
        country.simplified.stream()
            .flatMap(MapGeometry::cut)
            .filter(polygon -> area(polygon) >= SMALLEST_ISLAND_KM2)
            .map(Geometry.class::cast)
            .toList();
    if (drawn.isEmpty()
        || (!landlocked
            && whole.stream().mapToDouble(MapGeometry::area).sum() < SMALLEST_COUNTRY_KM2)) {
      Polygon largest =
          Collections.max(
              whole.isEmpty() ? country.polygons : whole,
              Comparator.comparingDouble(MapGeometry::area));
      return point(largest.getCentroid().getCoordinate());
    }
    Geometry united = UnaryUnionNG.union(drawn, new PrecisionModel(Math.pow(10, DECIMALS)));
    // GeoJSON's outer rings run anticlockwise, against the normal form of JTS.
    return geometry("MultiPolygon", list(parts(united.norm().reverse()).map(MapGeometry::rings)));
  }

  static String point(Coordinate at) {
    return geometry("Point", position(at));
  }

  /** The valid parts of a polygon, on either side of the antimeridian. */
  private static Stream<Polygon> cut(Polygon polygon) {
    if (polygon.getEnvelopeInternal().getWidth() <= 180) {
      return parts(GeometryFixer.fix(polygon));
    }
    Geometry eastward = polygon.copy();
    eastward.apply((CoordinateFilter) at -> at.x += at.x < 0 ? 360 : 0);
    eastward.geometryChanged();
    Geometry valid = GeometryFixer.fix(eastward);
    Geometry world = SHAPES.toGeometry(new Envelope(-180, 180, -90, 90));
    return Stream.of(valid, AffineTransformation.translationInstance(-360, 0).transform(valid))
        .flatMap(side -> parts(side.intersection(world)));
  }

  private static Stream<Polygon> parts(Geometry geometry) {
    return IntStream.range(0, geometry.getNumGeometries())
        .mapToObj(geometry::getGeometryN)
        .filter(part -> part instanceof Polygon && !part.isEmpty())
        .map(Polygon.class::cast);
  }

  /** In km², with the scale at the centroid. */
  private static double area(Polygon polygon) {
    double latitude = Math.toRadians(polygon.getCentroid().getY());
    return polygon.getArea() * KM_PER_DEGREE * KM_PER_DEGREE * Math.cos(latitude);
  }

  private static String geometry(String type, String coordinates) {
    return "{\"type\":\"" + type + "\",\"coordinates\":" + coordinates + "}";
  }

  private static String rings(Polygon polygon) {
    Geometry rings = polygon.getBoundary();
    return list(
        IntStream.range(0, rings.getNumGeometries())
            .mapToObj(k -> rings.getGeometryN(k).getCoordinates())
            .map(ring -> list(Stream.of(ring).map(MapGeometry::position))));
  }

  private static String position(Coordinate at) {
    return list(
        Stream.of(at.x, at.y)
            .map(degrees -> BigDecimal.valueOf(degrees).setScale(DECIMALS, RoundingMode.HALF_UP))
            .map(degrees -> degrees.stripTrailingZeros().toPlainString()));
  }

  private static String list(Stream<String> items) {
    return items.collect(joining(",", "[", "]"));
  }
}
