package io.spillover.app.drawing;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import io.spillover.app.geo.Rings;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** Polygons or a point, which are written as a GeoJSON geometry. */
public final class DrawnShape extends JsonSerializable.Base {
  /** A map with more vertices than this is simplified, so that a browser can draw it. */
  private static final long MAX_VERTICES = 300_000;

  /** The page rounds a map's width to about as many steps. */
  private static final double STEPS = 8000;

  private final List<List<double[]>> polygons;
  private final double[] point;

  private DrawnShape(List<List<double[]>> polygons, double... point) {
    this.polygons = polygons;
    this.point = point;
  }

  /** Each polygon is its rings, and each ring x and y in turn. */
  static DrawnShape ofPolygons(List<List<double[]>> polygons) {
    return new DrawnShape(polygons);
  }

  static DrawnShape ofPoint(double x, double y) {
    return new DrawnShape(List.of(), x, y);
  }

  /** What leaves out the detail of a map's shapes that cannot be seen, if there is much. */
  static UnaryOperator<DrawnShape> thinning(List<DrawnShape> map) {
    Envelope box = new Envelope();
    long vertices = 0;
    for (DrawnShape shape : map) {
      for (List<double[]> polygon : shape.polygons) {
        double[] shell = polygon.get(0);
        vertices += shell.length / 2;
        for (int k = 0; k < shell.length; k += 2) {
          box.expandToInclude(shell[k], shell[k + 1]);
        }
      }
    }
    double tolerance = box.maxExtent() / STEPS;
    return vertices <= MAX_VERTICES ? shape -> shape : shape -> shape.thinned(tolerance);
  }

  @Override
  public void serialize(JsonGenerator json, SerializerProvider provider) throws IOException {
    json.writeStartObject();
    json.writeStringField(
        "type", polygons.isEmpty() ? "Point" : polygons.size() == 1 ? "Polygon" : "MultiPolygon");
    json.writeFieldName("coordinates");
    if (polygons.isEmpty()) {
      write(json, point, 0);
    } else if (polygons.size() == 1) {
      write(json, polygons.get(0));
    } else {
      json.writeStartArray();
      for (List<double[]> polygon : polygons) {
        write(json, polygon);
      }
      json.writeEndArray();
    }
    json.writeEndObject();
  }

  @Override
  public void serializeWithType(
      JsonGenerator json, SerializerProvider provider, TypeSerializer types) throws IOException {
    serialize(json, provider);
  }

  private DrawnShape thinned(double tolerance) {
    return new DrawnShape(
        polygons.stream()
            .map(rings -> rings.stream().map(ring -> thinned(ring, tolerance)).toList())
            .toList(),
        point);
  }

  /** A small ring keeps its shape, and so does not vanish. */
  private static double[] thinned(double[] vertices, double tolerance) {
    if (vertices.length <= 16) {
      return vertices;
    }
    LinearRing ring = Rings.ring(vertices.clone());
    double allowed = Math.min(tolerance, ring.getEnvelopeInternal().minExtent() / 8);
    return DouglasPeuckerSimplifier.simplify(ring, allowed) instanceof LinearRing simple
            && !simple.isEmpty()
        ? Rings.vertices(simple)
        : vertices;
  }

  private static void write(JsonGenerator json, List<double[]> rings) throws IOException {
    json.writeStartArray();
    for (double[] ring : rings) {
      json.writeStartArray();
      for (int k = 0; k < ring.length; k += 2) {
        write(json, ring, k);
      }
      json.writeEndArray();
    }
    json.writeEndArray();
  }

  /** Six decimals of a degree are a tenth of a metre. */
  private static void write(JsonGenerator json, double[] xy, int at) throws IOException {
    json.writeStartArray();
    json.writeNumber(Math.rint(xy[at] * 1e6) / 1e6);
    json.writeNumber(Math.rint(xy[at + 1] * 1e6) / 1e6);
    json.writeEndArray();
  }
}
