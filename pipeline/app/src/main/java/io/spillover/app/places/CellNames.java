package io.spillover.app.places;

import io.spillover.app.geo.ShapeIndex;
import io.spillover.app.geo.UnitShape;
import io.spillover.app.maps.MapLayer;
import io.spillover.app.maps.WorldMap;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * Names a cell by the area at or near its centre, and by that centre: {@code Mali 14.25°N 4.25°W}.
 */
final class CellNames {
  private static final double KM_IN_A_DEGREE = 111.2;

  private final List<String> names;
  private final ShapeIndex index;

  CellNames(List<String> names, List<UnitShape> degrees) {
    this.names = names;
    index = new ShapeIndex(degrees, true);
  }

  static CellNames ofCountries() {
    MapLayer world = WorldMap.read();
    int name = world.columns().indexOf("name");
    return new CellNames(
        world.features().stream().map(country -> country.cells().get(name)).toList(),
        world.features().stream().map(MapLayer.Feature::shape).toList());
  }

  String of(Envelope cell) {
    Coordinate centre = cell.centre();
    int[] covering = index.covering(centre.x, centre.y);
    int area =
        covering.length > 0
            ? covering[0]
            : index.nearest(centre.x, centre.y, KM_IN_A_DEGREE * cell.getDiameter() / 2);
    return ((area < 0 ? "" : names.get(area))
            + " "
            + angle(centre.y, "N", "S")
            + " "
            + angle(centre.x, "E", "W"))
        .strip();
  }

  private static String angle(double degrees, String positive, String negative) {
    return BigDecimal.valueOf(Math.abs(degrees))
            .setScale(4, RoundingMode.HALF_EVEN)
            .stripTrailingZeros()
            .toPlainString()
        + "°"
        + (degrees < 0 ? negative : positive);
  }
}
