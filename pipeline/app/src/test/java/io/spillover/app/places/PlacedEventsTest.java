package io.spillover.app.places;

import static io.spillover.app.weights.Links.box;
import static io.spillover.app.weights.Links.map;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import io.spillover.app.maps.GdalMaps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From a study with places to its tables and warnings. */
class PlacedEventsTest {
  private static final String TWO_AREAS =
      map("West", box(10, 40, 11, 41), "East", box(11, 40, 12, 41));

  @TempDir Path directory;

  private Workspace study(String places, String keys, String events) {
    return new Workspace(directory)
        .write("m.geojson", TWO_AREAS)
        .csv("e.csv", events)
        .study(
            """
            study: s
            places: {%s}
            series:
              e: {shape: unit, kind: sum, file: e.csv, latitude: lat, longitude: lon%s}
              w: {shape: undirected, kind: value, absent: zero, links: queen}
            """
                .formatted(places, keys));
  }

  private Workspace study(String keys, String events) {
    return study("map: m.geojson", keys, events);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "districts.geojson",
        "projected.geojson",
        "degrees.shp",
        "utm.shp",
        "layers.gpkg, layer: degrees",
        "layers.gpkg, layer: mercator"
      })
  void shouldPlaceAndLinkAlikeInEveryFormatAndSystem(String file) throws IOException {
    GdalMaps.unpack(directory);
    // The shore, an island in its lake, a far isle, the east; then the lake and the island's
    // lagoon.
    String events = "lat,lon 10.1,-3.9 10.35,-3.5 11.2,-1.7 10.5,-2.998 10.25,-3.5 10.5,-3.5";
    Workspace work = study("unit_id: code, map: " + file, ", outside: drop", events);

    assertThat(work.fit().err())
        .contains("leaves out 2 of 6 points (33.3%)", "no shape for 1 of 4 units");
    assertThat(work.lines("tables.csv", "e,all,")).containsExactly("01,,,1", "02,,,2", "03,,,1");
    assertThat(work.lines("tables.csv", "w,all,,"))
        .containsExactly("01,03,1", "02,03,1", "04,04,0");
  }

  @Test
  void shouldReadAMapsPropertiesAsASeries() throws IOException {
    GdalMaps.unpack(directory);
    Files.write(directory.resolve("a.zip"), GdalMaps.zip(directory, "utm.*"));
    for (String file : new String[] {"districts.geojson", "a.zip", "layers.gpkg, layer: degrees"}) {
      Workspace work =
          new Workspace(directory)
              .study(
                  "{study: s, series: {pop: {shape: unit, kind: value, unit: name, where: {share:"
                      + " {not: [0, 1]}}, file: "
                      + file
                      + "}}}");
      assertThat(work.fitted().lines("tables.csv", "pop,all,"))
          .containsExactly("Côte,,,120", "Est,,,80");
    }
  }

  @Test
  void shouldReadALayerOfPointsAsEvents() {
    Workspace work =
        new Workspace(directory)
            .write("m.geojson", TWO_AREAS)
            .write("e.geojson", map("x", "{'type':'Point','coordinates':[11.5,40.5]}"))
            .study(
                "{study: s, places: {map: m.geojson}, series: {e: {shape: unit, kind: sum, file:"
                    + " e.geojson, latitude: geometry.latitude, longitude: geometry.longitude}}}");

    assertThat(work.fitted().lines("tables.csv", "e,all,")).containsExactly("East,,,1");
  }

  @Test
  void shouldReadTheTableOfAnArchiveThatHasAMapToo() throws IOException {
    GdalMaps.unpack(directory);
    Workspace work = new Workspace(directory).csv("utm.csv", "code,pop 01,7");
    Files.write(work.path("a.zip"), GdalMaps.zip(directory, "utm.*"));
    String study =
        "{study: s, series: {pop: {shape: unit, kind: value, unit: code, file: a.zip%s}}}";

    assertThat(work.study(study.formatted("")).fitted().number("tables.csv", "pop,all,01"))
        .isEqualTo(7);
    assertThat(
            work.study(study.formatted(", entry: utm.shp"))
                .fitted()
                .number("tables.csv", "pop,all,01"))
        .isEqualTo(120);
  }

  @Test
  void shouldNeverGuessASystem() throws IOException {
    GdalMaps.unpack(directory);
    Files.delete(directory.resolve("degrees.prj"));
    String events = "lat,lon 10.1,-3.9";

    assertThat(study("unit_id: code, map: degrees.shp", "", events).fit().err())
        .contains("does not say what its coordinates mean", "'crs'");
    assertThat(study("unit_id: code, map: utm.shp, crs: 4326", "", events).fit().err())
        .contains("are not [longitude, latitude]");
    assertThat(study("unit_id: code, map: degrees.shp, crs: 32630", "", events).fit().err())
        .contains("look like degrees");
    study("unit_id: code, map: degrees.shp, crs: 'EPSG:4326'", "", events).fitted();
  }

  /**
   * 11° E is 2° east of zone 32's meridian; by PROJ, 40.5° N there is at 669,473 E, 4,485,176 N.
   */
  @Test
  void shouldPlaceProjectedPointsOnlyByTheirStatedSystem() {
    String events = "lat,lon 4485176,669373 4485176,669573 4485176,669673";

    assertThat(study(", crs: 'EPSG:32632'", events).fitted().lines("tables.csv", "e,all,"))
        .containsExactly("East,,,2", "West,,,1");
    assertThat(study("", events).fit().err()).contains("is no point in degrees", "set 'crs'");
    assertThat(study(", crs: 'EPSG:1'", events).fit().err())
        .contains("series.e.crs: the CRS EPSG:1 is not known");
  }

  @Test
  void shouldRejectDropOrMoveAPointOutside() {
    // At 40.5° N, 0.2° of longitude are 16.9 km.
    String events = "lat,lon 40.5,10.5 40.5,12.2";

    assertThat(study("", events).fit().err())
        .contains("e.csv:3", "lat 40.5, lon 12.2 is in no place");
    assertThat(study(", outside: 16km", events).fit().err()).contains("more than 16 km");
    assertThat(study(", outside: 17km", events).fitted().lines("tables.csv", "e,all,"))
        .containsExactly("East,,,1", "West,,,1");
    assertThat(study(", outside: drop", events).run("validate", "--strict").status()).isEqualTo(1);
  }

  @Test
  void shouldUseAUnitsColumnOnlyWhereThereAreNoCoordinates() {
    String events = "unit,lat,lon East,40.5,10.5 East,, East,NA,NA";

    assertThat(study(", unit: unit", events).fitted().lines("tables.csv", "e,all,"))
        .containsExactly("East,,,2", "West,,,1");
    assertThat(study("", events).fit().err()).contains("in column 'lat', '' is no coordinate");
    assertThat(study(", outside: drop", events).fit().err())
        .contains("2 of 3 points (66.7%) that lack");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"''|a,1,40.5,10.5 a,2,0,50", ", version: v|a,2,0,50 a,1,40.5,10.5"})
  void shouldTakeAnEventOutOfItsPlaceWhenACorrectionMovesItOutside(String keys, String rows) {
    Workspace work = study(", id: id, outside: drop" + keys, "id,v,lat,lon b,1,40.5,11.5 " + rows);

    assertThat(work.fitted().lines("tables.csv", "e,all,")).containsExactly("East,,,1");
  }

  @Test
  void shouldWarnOfSwappedCoordinatesOfAHeapAtTheOriginAndOfOverlaps() {
    assertThat(study(", outside: drop", "lon,lat 40.5,10.5 40.6,11.5").fit().err())
        .contains("latitude and longitude swapped: 2 of 2");
    assertThat(
            study("grid: 1, bounds: [-1, -1, 1, 1]", "", "lat,lon 0,0 0.0,0.0 0,0.5").fit().err())
        .contains("2 of 3 points (66.7%) at exactly 0, 0");
    Workspace nested =
        study("", "lat,lon 40.5,10.5")
            .write("m.geojson", map("All", box(10, 40, 12, 41), "West", box(10, 40, 11, 41)));
    assertThat(nested.fit().err()).contains("where places overlap, such as 'All' and 'West'");
    assertThat(study("", "lat,lon 40.5,11 41,10.5 40.2,11.9").fit().err())
        .doesNotContain("warning");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "grid: 0.7|does not divide 180",
        "grid: 0.1|too fine",
        "grid: 1, bounds: [5, 5, 1, 9]|[west, south, east, north]",
        "grid: 1, map: m.geojson, bounds: [0, 0, 1, 1]|no area within",
        "grid: 1, name: n|goes with 'map'",
        "map: m.geojson, unit_id: unti|did you mean 'unit'",
        "map: m.geojson, name: label|has no column 'label'",
        "map: m.geojson, where: {unit: North}|no feature that 'where' takes",
        "map: none.shp|cannot be read",
        "map: m.kml|convert it",
        "map: e.csv|is not JSON"
      })
  void shouldSayWhatIsWrongWithThePlaces(String places, String message) {
    Workspace.Outcome outcome = study(places, "", "lat,lon 40.5,10.5").fit();

    assertThat(outcome.err()).contains("study.yaml:2: places", message);
    assertThat(outcome.status()).isEqualTo(2);
  }
}
