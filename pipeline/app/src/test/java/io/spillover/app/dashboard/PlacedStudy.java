package io.spillover.app.dashboard;

import static java.util.stream.Collectors.joining;

import io.spillover.app.Workspace;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.stream.IntStream;

/**
 * Made-up deaths in West Africa, over a grid or over provinces. Three places have some every month,
 * but for one month without any, and a quiet place erupts in the last.
 */
final class PlacedStudy {
  static final String EMPTY = "2020-10";
  static final String LAST = "2020-12";

  /** The cell of the grid that erupts, and its name. */
  static final String CELL = "37617";

  static final String CELL_NAME = "Mali 14.5°N 3.5°W";

  private static final String STUDY =
      """
      study: placed
      period: month
      from: 2020-09
      places: %s
      series:
        deaths: {shape: unit, kind: sum, file: events.csv, time: month, value: deaths, latitude: lat, longitude: lon}
        border: {shape: undirected, kind: value, absent: zero, links: queen}
      forecasts:
        ahead: {of: deaths, weights: border, window: 6, horizon: 2, thresholds: [1, 25]}
      alerts:
        surge: {kind: surge, forecast: ahead}
      """;

  private PlacedStudy() {}

  /** Of one degree, within west, south, east and north. */
  static Workspace grid(Path directory, String bounds) {
    return events(directory).study(STUDY.formatted("{grid: 1, bounds: [" + bounds + "]}"));
  }

  /** Nine squares, wound either way, around one that is named Centre and erupts. */
  static Workspace provinces(Path directory) {
    String features =
        IntStream.range(0, 9)
            .mapToObj(
                square -> {
                  int west = -7 + 2 * (square % 3);
                  int south = 11 + 2 * (square / 3);
                  String ring =
                      square % 2 == 0
                          ? "[%1$d,%2$d],[%3$d,%2$d],[%3$d,%4$d],[%1$d,%4$d],[%1$d,%2$d]"
                          : "[%1$d,%2$d],[%1$d,%4$d],[%3$d,%4$d],[%3$d,%2$d],[%1$d,%2$d]";
                  return """
                  {"type": "Feature", "properties": {"code": "P%d", "name": "%s"},
                   "geometry": {"type": "Polygon", "coordinates": [[%s]]}}
                  """
                      .formatted(
                          square,
                          square == 4 ? "Centre" : "Province " + square,
                          ring.formatted(west, south, west + 2, south + 2));
                })
            .collect(joining(","));
    return events(directory)
        .write("map.geojson", "{\"type\": \"FeatureCollection\", \"features\": [" + features + "]}")
        .study(STUDY.formatted("{map: map.geojson, unit_id: code, name: name}"));
  }

  private static Workspace events(Path directory) {
    StringBuilder rows = new StringBuilder("month,lat,lon,deaths " + LAST + ",14.5,-3.5,400");
    for (int age = 0; age < 12; age++) {
      String month = YearMonth.parse(LAST).minusMonths(age).toString();
      if (!month.equals(EMPTY)) {
        rows.append(
            " %1$s,14.5,-2.5,%2$d %1$s,12.5,-6.5,%3$d %1$s,16.5,-5.5,2"
                .formatted(month, 30 + 7 * (age % 3), 5 - age % 2));
      }
    }
    return new Workspace(directory).csv("events.csv", rows.toString());
  }
}
