package io.spillover.app.weights;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.geo.Centroid;
import io.spillover.app.geo.GeoJson;
import io.spillover.app.geo.SphereVector;
import io.spillover.app.geo.UnitShape;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.series.LinkSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Reads where each unit lies, from a table of coordinates or from a map. */
final class UnitLocations {
  /** {@code line} is where its file first has it. */
  record UnitLocation(String unit, long line, SphereVector point) {}

  private UnitLocations() {}

  /** In the order of their ids. */
  static List<UnitLocation> read(LinkInput input, LinkSource.Located source) {
    List<UnitLocation> locations =
        GeoJson.isMap(input.path()) ? ofMap(input, source) : ofTable(input, source);
    if (locations.isEmpty()) {
      throw input.error("has no rows; give one for each unit");
    }
    return locations;
  }

  private static List<UnitLocation> ofMap(LinkInput input, LinkSource.Located source) {
    if (source.latitude() != null || source.longitude() != null) {
      throw input.error(
          "is a map, whose shapes say where units lie; remove 'latitude' and 'longitude'");
    }
    List<UnitLocation> locations = new ArrayList<>();
    for (UnitShape shape : MapUnits.shapes(input, source.unitId())) {
      Terminal.checkInterrupt();
      String unit = Words.quote(shape.unit());
      if (!shape.inDegrees()) {
        throw input.error(
            shape.line(),
            "the coordinates of "
                + unit
                + " are not [longitude, latitude] in degrees; export the map in WGS 84"
                + " (EPSG:4326)");
      }
      SphereVector centre = Centroid.of(shape);
      if (centre == null) {
        throw input.error(
            shape.line(), unit + " has no shape with a centre; give it a point, or remove it");
      }
      locations.add(new UnitLocation(shape.unit(), shape.line(), centre));
    }
    return locations;
  }

  private static List<UnitLocation> ofTable(LinkInput input, LinkSource.Located source) {
    Map<String, UnitLocation> locations = new TreeMap<>(Ids.ORDER);
    try (Rows table = input.openTable(input.path())) {
      List<String> header = table.header();
      int id = input.column(header, "unit_id", source.unitId(), "unit", "id");
      int north = input.column(header, "latitude", source.latitude(), "latitude", "lat");
      int east =
          input.column(header, "longitude", source.longitude(), "longitude", "lon", "long", "lng");
      input.forEachRow(
          table,
          row -> {
            UnitLocation location =
                new UnitLocation(
                    input.unit(row.line(), row.cells().get(id)),
                    row.line(),
                    SphereVector.of(
                        degrees(input, row, header, north, -90, 90),
                        degrees(input, row, header, east, -180, 360)));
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
