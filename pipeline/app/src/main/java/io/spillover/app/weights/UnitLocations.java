package io.spillover.app.weights;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.geo.Centroid;
import io.spillover.app.geo.SphereVector;
import io.spillover.app.geo.UnitShape;
import io.spillover.app.places.MapUnits;
import io.spillover.app.places.PointsInDegrees;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.Places;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.locationtech.jts.geom.Coordinate;

/** Reads where each unit lies, from a table of coordinates or from a map. */
final class UnitLocations {
  /** {@code line} is where its file first has it. */
  record UnitLocation(String unit, long line, SphereVector point) {}

  private UnitLocations() {}

  /** In the order of their ids. */
  static List<UnitLocation> read(LinkInput input, LinkSource.Located source) {
    List<UnitLocation> locations = input.isMap() ? ofMap(input, source) : ofTable(input, source);
    if (locations.isEmpty()) {
      throw input.error(
          input.series().columns().where().isEmpty()
              ? "has no rows; give one for each unit"
              : "has no row that 'where' takes; check its values, in which case matters");
    }
    return locations;
  }

  private static List<UnitLocation> ofMap(LinkInput input, LinkSource.Located source) {
    if (source.latitude() != null || source.longitude() != null) {
      throw input.error(
          "is a map, whose shapes say where units lie; remove 'latitude' and 'longitude'");
    }
    MapUnits map = input.readMap(source.unitId(), source.crs());
    List<MapUnits.Unit> units = map.units();
    List<UnitShape> shapes = map.inDegrees(units);
    List<UnitLocation> locations = new ArrayList<>();
    for (MapUnits.Unit unit : units) {
      Terminal.checkInterrupt();
      SphereVector centre = Centroid.of(shapes.get(locations.size()));
      if (centre == null) {
        throw map.error(unit.line(), noCentre(unit.id()));
      }
      locations.add(new UnitLocation(unit.id(), unit.line(), centre));
    }
    return locations;
  }

  /** {@code line} is that of the study's {@code places}. */
  static List<UnitLocation> of(LinkInput input, Places places, int line) {
    List<UnitLocation> locations = new ArrayList<>();
    for (String id : places.ids()) {
      Terminal.checkInterrupt();
      Places.Position centre = places.centre(locations.size());
      if (centre == null) {
        throw input.error(line, noCentre(id));
      }
      locations.add(
          new UnitLocation(id, line, SphereVector.of(centre.latitude(), centre.longitude())));
    }
    return locations;
  }

  private static String noCentre(String unit) {
    return Words.quote(unit) + " has no shape with a centre; give it a point, or remove it";
  }

  private static List<UnitLocation> ofTable(LinkInput input, LinkSource.Located source) {
    Map<String, UnitLocation> locations = new TreeMap<>(Ids.ORDER);
    try (Rows table = input.openTable(input.path())) {
      List<String> header = table.header();
      int id = input.column(header, "unit_id", source.unitId(), "unit", "id");
      int north = input.column(header, "latitude", source.latitude(), "latitude", "lat");
      int east =
          input.column(header, "longitude", source.longitude(), "longitude", "lon", "long", "lng");
      PointsInDegrees points = points(input, source);
      input.forEachRow(
          table,
          row -> {
            UnitLocation location =
                new UnitLocation(
                    input.unit(row.line(), row.cells().get(id)),
                    row.line(),
                    point(input, row, header, north, east, points));
            // A panel repeats each unit's coordinates.
            UnitLocation earlier = locations.putIfAbsent(location.unit(), location);
            if (earlier != null && earlier.point().kilometresTo(location.point()) > 0) {
              throw input.error(
                  row.line(),
                  Words.quote(location.unit())
                      + " has other coordinates on line "
                      + earlier.line()
                      + "; give each unit one place");
            }
          });
    }
    return List.copyOf(locations.values());
  }

  private static PointsInDegrees points(LinkInput input, LinkSource.Located source) {
    try {
      return new PointsInDegrees(source.crs());
    } catch (IllegalArgumentException e) {
      throw new UserError(input.place() + ".crs: the CRS " + e.getMessage(), e);
    }
  }

  private static SphereVector point(
      LinkInput input,
      Rows.Row row,
      List<String> header,
      int north,
      int east,
      PointsInDegrees points) {
    boolean projected = points.crs().isProjected();
    double y =
        projected ? length(input, row, header, north) : degrees(input, row, header, north, -90, 90);
    double x =
        projected ? length(input, row, header, east) : degrees(input, row, header, east, -180, 360);
    Coordinate point = points.of(x, y);
    if (point == null) {
      throw input.error(
          row.line(),
          "[%s, %s] is no point in %s; correct it, or 'crs'".formatted(x, y, points.crs()));
    }
    return SphereVector.of(point.y, point.x);
  }

  private static double length(LinkInput input, Rows.Row row, List<String> header, int column) {
    return input.number(
        row.line(), row.cells().get(column), () -> "in column " + Words.quote(header.get(column)));
  }

  private static double degrees(
      LinkInput input, Rows.Row row, List<String> header, int column, int least, int most) {
    String cell = row.cells().get(column);
    Supplier<String> where = () -> "in column " + Words.quote(header.get(column));
    if (input.series().isMissing(cell)) {
      throw input.error(
          row.line(), where.get() + ", the coordinate is missing; give it, or remove the row");
    }
    // No angle has thousands, so a lone comma or point is a decimal mark.
    double plain = Words.number(cell.replace(',', '.'));
    double degrees = Double.isNaN(plain) ? input.number(row.line(), cell, where) : plain;
    if (degrees < least || degrees > most) {
      throw input.error(
          row.line(),
          ("%s, %s is not from %s to %s; give decimal degrees, and check that latitude and"
                  + " longitude are not swapped")
              .formatted(where.get(), Words.quote(cell), least, most));
    }
    return degrees;
  }
}
