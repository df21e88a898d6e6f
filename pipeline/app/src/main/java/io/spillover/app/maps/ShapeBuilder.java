package io.spillover.app.maps;

import io.spillover.app.geo.Rings;
import io.spillover.app.geo.UnitShape;
import io.spillover.study.Words;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LinearRing;

/**
 * Gathers one feature's shape. A fault is only noted, since it does no harm in a feature that is
 * left out, or of which only the properties are read.
 */
final class ShapeBuilder {
  /** Beyond any CRS. Shapefiles write "no data" as less than −10³⁸. */
  private static final double MAX_COORDINATE = 1e12;

  private static final int BYTES_FOR_A_PART = 200;

  private final LayerBuilder layer;
  private final UnitShape shape = new UnitShape(new ArrayList<>(1), new ArrayList<>(0));
  private @Nullable String fault;

  ShapeBuilder(LayerBuilder layer) {
    this.layer = layer;
  }

  void addPoint(double x, double y) throws MapException {
    layer.reserve(BYTES_FOR_A_PART);
    if (isFinite(new double[] {x, y})) {
      shape.points().add(new Coordinate(x, y));
    }
  }

  /** Each ring is x and y in turn, and the first is the shell. The arrays are taken over. */
  void addPolygon(List<double[]> rings) throws MapException {
    List<LinearRing> closed = close(rings);
    if (!closed.isEmpty()) {
      shape.polygons().add(Rings.polygon(closed));
    }
  }

  /** Adds rings in any order, of which those that run clockwise are shells. */
  void addRings(List<double[]> rings) throws MapException {
    shape.polygons().addAll(RingNesting.polygons(close(rings)));
  }

  void refuseType(String type) {
    refuse("has the type " + Words.quote(type) + "; give polygons or points");
  }

  void refuse(String problem) {
    fault = fault == null ? problem : fault;
  }

  UnitShape build() {
    return fault != null || shape.isEmpty() ? UnitShape.EMPTY : shape;
  }

  @Nullable String fault() {
    return fault;
  }

  private List<LinearRing> close(List<double[]> rings) throws MapException {
    List<LinearRing> closed = new ArrayList<>();
    for (double[] ring : rings) {
      layer.reserve(BYTES_FOR_A_PART + (long) Double.BYTES * ring.length);
      if (ring.length > 0 && isFinite(ring)) {
        closed.add(Rings.ring(ring));
      }
    }
    return closed;
  }

  private boolean isFinite(double[] coordinates) {
    for (double coordinate : coordinates) {
      if (!(Math.abs(coordinate) <= MAX_COORDINATE)) {
        refuse("has the coordinate " + coordinate + "; export the map again");
        return false;
      }
    }
    return true;
  }
}
