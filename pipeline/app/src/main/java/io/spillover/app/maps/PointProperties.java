package io.spillover.app.maps;

import io.spillover.app.crs.Crs;
import io.spillover.app.crs.Transform;
import io.spillover.app.geo.UnitShape;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;

/** Gives a layer of points their coordinates as properties, so that it can be read as events. */
public final class PointProperties {
  private static final List<String> COLUMNS = List.of("geometry.latitude", "geometry.longitude");

  private PointProperties() {}

  /**
   * They are in degrees of WGS 84. A layer without points or a usable CRS gets none. It takes over
   * the layer.
   */
  public static MapLayer addTo(MapLayer map) {
    String crs = map.crs();
    if (crs == null
        || map.features().stream().noneMatch(feature -> isPoint(feature.shape()))
        || map.columns().stream().anyMatch(COLUMNS::contains)) {
      return map;
    }
    Transform toDegrees;
    try {
      toDegrees = Crs.parse(crs).to(Crs.WGS84);
    } catch (IllegalArgumentException e) {
      // The other properties can be read all the same.
      return map;
    }
    for (MapLayer.Feature feature : map.features()) {
      Coordinate drawn = isPoint(feature.shape()) ? feature.shape().points().get(0) : null;
      Coordinate point = drawn == null ? null : toDegrees.apply(drawn.x, drawn.y);
      feature.cells().add(point == null ? "" : LayerBuilder.text(point.y));
      feature.cells().add(point == null ? "" : LayerBuilder.text(point.x));
    }
    List<String> columns = new ArrayList<>(map.columns());
    columns.addAll(COLUMNS);
    return new MapLayer(map.name(), columns, map.features(), crs, map.guessedEncoding());
  }

  private static boolean isPoint(UnitShape shape) {
    return shape.points().size() == 1 && shape.polygons().isEmpty();
  }
}
