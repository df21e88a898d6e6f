package io.spillover.app.places;

import io.spillover.app.crs.Crs;
import io.spillover.app.crs.Transform;
import io.spillover.app.geo.Centroid;
import io.spillover.app.geo.Rings;
import io.spillover.app.geo.ShapeIndex;
import io.spillover.app.geo.SphereVector;
import io.spillover.app.geo.UnitShape;
import io.spillover.study.Digest;
import io.spillover.study.Words;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.Places;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Polygon;

/**
 * The units of a map as places. A point is tested in the map's own CRS, where its edges are
 * straight.
 */
final class Areas implements Places {
  private final MapUnits map;
  private final List<MapUnits.Unit> units;
  private final List<String> ids;
  private final Crs crs;
  private final List<UnitShape> degrees;
  private final Lazy<ShapeIndex> index;
  private final Lazy<ShapeIndex> indexInDegrees;
  private final Lazy<String> digest;

  Areas(MapUnits map) {
    this.map = map;
    units = map.units();
    if (units.stream().allMatch(unit -> unit.shape().isEmpty())) {
      throw map.error("has no polygons or points; give a map that has them");
    }
    List<String> shapeless =
        units.stream()
            .filter(unit -> unit.shape().isEmpty())
            .map(unit -> Words.quote(unit.id()))
            .toList();
    if (!shapeless.isEmpty()) {
      map.addWarning(
          "has no shape for %s of %s, which can get neither a point nor a neighbour: %s%s; to leave them out, list their ids under 'missing'"
              .formatted(
                  shapeless.size(),
                  Words.count(units.size(), "unit"),
                  String.join(", ", shapeless.subList(0, Math.min(3, shapeless.size()))),
                  shapeless.size() > 3 ? ", …" : ""));
    }
    ids = units.stream().map(MapUnits.Unit::id).toList();
    crs = map.crs();
    degrees = map.inDegrees(units);
    indexInDegrees = new Lazy<>(() -> new ShapeIndex(degrees, true));
    index =
        crs.to(Crs.WGS84).isIdentity()
            ? indexInDegrees
            : new Lazy<>(
                () ->
                    new ShapeIndex(
                        units.stream().map(MapUnits.Unit::shape).toList(), !crs.isProjected()));
    digest = new Lazy<>(this::computeDigest);
  }

  @Override
  public List<String> ids() {
    return ids;
  }

  @Override
  public String name(int place) {
    return units.get(place).name();
  }

  @Override
  public @Nullable Position centre(int place) {
    SphereVector centre = Centroid.of(degrees.get(place));
    return centre == null ? null : new Position(centre.latitude(), centre.longitude());
  }

  @Override
  public List<List<double[]>> outline(int place) {
    return degrees.get(place).polygons().stream().map(Rings::vertices).toList();
  }

  @Override
  public List<int[]> neighbours(LinkSource.Contiguity rule) {
    return map.neighbours(units, rule);
  }

  @Override
  public Locator locator(@Nullable String pointCrs) {
    return new AreaLocator(new PointsInDegrees(pointCrs));
  }

  @Override
  public OptionalDouble cellSize() {
    return OptionalDouble.empty();
  }

  @Override
  public String digest() {
    return digest.get();
  }

  private String computeDigest() {
    Digest all = new Digest().add(crs.parameters());
    for (MapUnits.Unit unit : units) {
      all.add(unit.id());
      for (Polygon polygon : unit.shape().polygons()) {
        all.add("polygon");
        Rings.vertices(polygon).forEach(ring -> all.add(bytes(ring)));
      }
      unit.shape().points().forEach(point -> all.add(bytes(new double[] {point.x, point.y})));
    }
    return all.hex();
  }

  private static byte[] bytes(double[] numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * numbers.length);
    bytes.asDoubleBuffer().put(numbers);
    return bytes.array();
  }

  private final class AreaLocator implements Locator {
    private final PointsInDegrees points;
    private final Transform toMap;
    private final ShapeIndex shapes = index.get();

    AreaLocator(PointsInDegrees points) {
      this.points = points;
      toMap = points.crs().to(crs);
    }

    @Override
    public int[] covering(double x, double y) {
      Coordinate point = toMap.apply(x, y);
      return point == null ? new int[0] : shapes.covering(point.x, point.y);
    }

    @Override
    public boolean isInside(int place, double x, double y) {
      Coordinate point = toMap.apply(x, y);
      return point != null && shapes.isInside(place, point.x, point.y);
    }

    @Override
    public int nearest(double x, double y, double kilometres) {
      Coordinate point = points.of(x, y);
      return point == null ? NONE : indexInDegrees.get().nearest(point.x, point.y, kilometres);
    }

    @Override
    public boolean isValid(double x, double y) {
      return points.of(x, y) != null;
    }
  }
}
