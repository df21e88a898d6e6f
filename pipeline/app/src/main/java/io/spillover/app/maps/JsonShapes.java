package io.spillover.app.maps;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the shape of an object of GeoJSON, or with a {@link Topology}, of TopoJSON. */
final class JsonShapes {
  private final ShapeBuilder shape;
  private final @Nullable Topology topology;

  private JsonShapes(ShapeBuilder shape, @Nullable Topology topology) {
    this.shape = shape;
    this.topology = topology;
  }

  static ShapeBuilder of(JsonObject object, @Nullable Topology topology, LayerBuilder layer)
      throws MapException {
    ShapeBuilder shape = new ShapeBuilder(layer);
    new JsonShapes(shape, topology).add(object);
    return shape;
  }

  private void add(JsonObject object) throws MapException {
    JsonNumbers rings = topology == null ? object.coordinates : object.arcs;
    if (object.coordinates != null && object.coordinates.isEmpty()) {
      return;
    }
    switch (object.type) {
      case "", "Feature", "GeometryCollection" -> {
        for (JsonObject part : object.parts) {
          // Repairing or clipping a polygon leaves stray lines beside it.
          if (!object.type.equals("GeometryCollection") || !part.type.endsWith("LineString")) {
            add(part);
          }
        }
        if (rings != null && object.parts.isEmpty()) {
          shape.refuseType(object.type);
        }
      }
      case "Point" -> addPoints(numbers(object.coordinates, 1), 2);
      case "MultiPoint" -> addPoints(numbers(object.coordinates, 2), Integer.MAX_VALUE);
      case "Polygon" -> addPolygon(rings);
      case "MultiPolygon" -> {
        for (JsonNumbers polygon : items(rings)) {
          addPolygon(polygon);
        }
      }
      default -> shape.refuseType(object.type);
    }
  }

  private void addPoints(double[] xy, int atMost) throws MapException {
    if (xy.length == 1) {
      refuse();
    }
    for (int k = 0; k + 1 < Math.min(xy.length, atMost); k += 2) {
      shape.addPoint(
          topology == null ? xy[k] : topology.scaled(xy[k], 0),
          topology == null ? xy[k + 1] : topology.scaled(xy[k + 1], 1));
    }
  }

  private void addPolygon(@Nullable JsonNumbers polygon) throws MapException {
    List<double[]> rings = new ArrayList<>();
    for (JsonNumbers ring : items(polygon)) {
      rings.add(topology == null ? numbers(ring, 2) : topology.ring(numbers(ring, 1)));
    }
    shape.addPolygon(rings);
  }

  private double[] numbers(@Nullable JsonNumbers list, int depth) {
    double[] numbers = list == null ? null : list.numbers(depth);
    if (numbers == null) {
      refuse();
      return new double[0];
    }
    return numbers;
  }

  private List<JsonNumbers> items(@Nullable JsonNumbers list) {
    List<JsonNumbers> items = list == null ? null : list.items();
    if (items == null) {
      refuse();
      return List.of();
    }
    return items;
  }

  private void refuse() {
    shape.refuse(
        "has coordinates that do not suit its type; give each position as two numbers, [longitude,"
            + " latitude], or export the map again");
  }
}
