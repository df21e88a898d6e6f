package io.spillover.app.places;

import static io.spillover.app.weights.Links.box;
import static io.spillover.app.weights.Links.map;
import static io.spillover.app.weights.Links.polygon;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import io.spillover.app.console.Terminal;
import io.spillover.app.geo.Grid;
import io.spillover.app.geo.SphereVector;
import io.spillover.study.plan.Jobs;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.Places;
import io.spillover.study.spec.Study;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

class PlacesTest {
  private static final GeometryFactory JTS = new GeometryFactory();

  @TempDir Path directory;
  private final StringWriter warnings = new StringWriter();

  private Study study(String keys, String map) {
    Workspace work =
        new Workspace(directory)
            .write("m.json", map.replace('\'', '"'))
            .study("{study: s, places: {" + keys + "}, series: {e: {shape: unit, kind: sum}}}");
    warnings.getBuffer().setLength(0);
    return StudyPlaces.read(
        work.study(), new Terminal(new PrintWriter(warnings), new PrintWriter(warnings)));
  }

  private Places places(String keys, String map) {
    return requireNonNull(study(keys, map).places());
  }

  /** A ring with long spikes, as {@code x y,x y,…}. */
  private static String star(Random random, double x, double y, double radius) {
    List<String> vertices = new ArrayList<>();
    for (int k = 0; k < 150; k++) {
      double reach = radius * random.nextDouble(0.5, 1);
      vertices.add(
          (x + reach * Math.cos(k * Math.PI / 75))
              + " "
              + (y + reach * Math.sin(k * Math.PI / 75)));
    }
    return String.join(",", vertices) + "," + vertices.get(0);
  }

  @Test
  void shouldPlacePointsAndChooseCellsAsJtsDoesOnWholeGeometries() throws ParseException {
    Random random = new Random(1);
    List<String> features = new ArrayList<>();
    List<Geometry> shapes = new ArrayList<>();
    for (int id = 0; id < 8; id++) {
      double x = random.nextDouble(10);
      double y = random.nextDouble(10);
      String shell = star(random, x, y, 3);
      String hole = star(random, x, y, 1.4);
      features.addAll(List.of(Integer.toString(id), polygon(shell, hole)));
      shapes.add(new WKTReader().read("POLYGON((" + shell + "),(" + hole + "))"));
    }
    String map = map(features.toArray(String[]::new));
    Places.Locator locator = places("map: m.json", map).locator(null);
    for (int k = 0; k < 2000; k++) {
      Coordinate at =
          k % 4 == 0
              ? shapes.get(k % 7).getCoordinates()[random.nextInt(300)]
              : new Coordinate(random.nextDouble(-3, 13), random.nextDouble(-3, 13));
      assertThat(locator.covering(at.x, at.y))
          .containsExactly(
              IntStream.range(0, 8)
                  .filter(id -> shapes.get(id).intersects(JTS.createPoint(at)))
                  .toArray());
    }

    Grid grid = new Grid(360);
    List<String> cells = new ArrayList<>();
    for (int row = 170; row < 210; row++) {
      for (int column = 350; column < 390; column++) {
        if (shapes.stream().anyMatch(JTS.toGeometry(grid.box(row, column))::intersects)) {
          cells.add(Integer.toString(720 * row + column + 1));
        }
      }
    }
    assertThat(places("map: m.json, grid: 0.5", map).ids()).isEqualTo(cells);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 70, 88})
  void shouldFindTheNearestEdgeAsAWalkAlongAllEdgesDoes(double latitude) {
    Random random = new Random(2);
    for (String keys : List.of("map: m.json", "map: m.json, grid: 1")) {
      Places places =
          places(
              keys,
              map(
                  "a",
                  box(178, latitude, 180, latitude + 1),
                  "b",
                  box(-178, latitude - 1, -177, latitude)));
      Places.Locator locator = places.locator(null);
      for (int k = 0; k < 20; k++) {
        double x = Math.IEEEremainder(random.nextDouble(174, 186), 360);
        double y = latitude + random.nextDouble(-2, 2);
        List<Double> km =
            IntStream.range(0, places.ids().size())
                .mapToObj(place -> walk(places.outline(place).get(0).get(0), x, y))
                .toList();
        double least = km.stream().min(Double::compare).orElseThrow();

        assertThat(km.get(locator.nearest(x, y, least + 0.001))).isLessThan(least + 0.3);
        assertThat(locator.nearest(x, y, Math.max(1e-6, least - 0.3))).isEqualTo(Places.NONE);
      }
    }
  }

  /** The least distance to a ring, in steps of at most 0.6 km. */
  private static double walk(double[] ring, double x, double y) {
    SphereVector point = SphereVector.of(y, x);
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k + 2 < ring.length; k += 2) {
      for (int step = 0; step < 400; step++) {
        double east = ring[k] + (ring[k + 2] - ring[k]) * step / 400;
        double north = ring[k + 1] + (ring[k + 3] - ring[k + 1]) * step / 400;
        least = Math.min(least, point.kilometresTo(SphereVector.of(north, east)));
      }
    }
    return least;
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.01", "0.1", "0.3", "0.5", "2.5"})
  void shouldPutEveryGridLineAtItsExactDecimal(String size) {
    Grid grid = new Grid(new BigDecimal(180).divide(new BigDecimal(size)).intValueExact());
    for (int k = 0; k < grid.columns(); k++) {
      double line =
          Double.parseDouble(
              new BigDecimal(size)
                  .multiply(new BigDecimal(k))
                  .subtract(new BigDecimal(180))
                  .toString());
      assertThat(new int[] {grid.columnBefore(line), grid.columnAt(line)})
          .containsExactly(k - 1, k);
    }
    assertThat(grid.rowAt(90)).isEqualTo(grid.rows() - 1);
  }

  @Test
  void shouldCrossTheAntimeridian() {
    Places cells = places("grid: 1, bounds: [179, 0, -179, 2]", "");
    assertThat(cells.ids()).containsExactly("32401", "32760", "32761", "33120");
    assertThat(cells.neighbours(new LinkSource.Contiguity(null, null, false, null)).get(0))
        .containsExactly(1, 2);
    assertThat(cells.locator(null).covering(180, 0)).containsExactly(0);
    assertThat(cells.locator(null).covering(180.5, 1.5)).containsExactly(2);

    String split = map("a", box(179, 0, -179, 2));
    assertThat(places("grid: 1, map: m.json", split).ids()).isEqualTo(cells.ids());
    Places.Locator area = places("map: m.json", split).locator(null);
    assertThat(area.covering(-179.5, 1)).containsExactly(0);
    assertThat(area.covering(0, 1)).isEmpty();
  }

  @Test
  void shouldNameACellByItsCountryOrItsArea() {
    assertThat(places("grid: 0.5, bounds: [-4.5, 14, -4, 14.5]", "").name(0))
        .isEqualTo("Mali 14.25°N 4.25°W");
    assertThat(places("grid: 1, bounds: [-20, -31, -19, -30]", "").name(0))
        .isEqualTo("30.5°S 19.5°W");
    assertThat(places("grid: 1, map: m.json, name: unit", map("Isle", box(5, 5, 5.1, 5.1))).name(0))
        .isEqualTo("Isle 5.5°N 5.5°E");
  }

  @Test
  void shouldCountAMovedBorderAsAnEditOfTheStudy() {
    String before =
        Jobs.fingerprint(study("map: m.json", map("a", box(0, 0, 1, 1), "b", box(1, 0, 2, 1))));

    assertThat(
            Jobs.fingerprint(study("map: m.json", map("b", box(1, 0, 2, 1), "a", box(0, 0, 1, 1)))))
        .isEqualTo(before);
    assertThat(
            Jobs.fingerprint(
                study("map: m.json", map("a", box(0, 0, 1.1, 1), "b", box(1.1, 0, 2, 1)))))
        .isNotEqualTo(before);
  }

  /** Of two features of one degree, of which the second lies so far east. */
  private String warningOf(String id, String name, String otherName, double east) {
    String feature = "{'properties':{'unit':'%s','name':'%s','area':%s},'geometry':%s}";
    study(
        "map: m.json",
        "{'features':["
            + feature.formatted(id, name, 1, box(-179, 0, -178, 1))
            + ","
            + feature.formatted(id, otherName, 2, box(east - 179, 0, east - 178, 1))
            + "]}");
    return warnings.toString();
  }

  @Test
  void shouldWarnOfFeaturesThatShareAnIdByAccidentAndOfNoOthers() {
    assertThat(warningOf("-99", "France", "Norway", 1))
        .contains("'-99' (France, Norway)", "(name would)", "'missing: [-99]'");
    assertThat(warningOf("Central", "Kenya", "Ghana", 30))
        .contains("2 of 2 features", "'Central' (Kenya, Ghana)");
    assertThat(warningOf("Central", "", "", 30)).contains("'Central' (2 features)");

    assertThat(warningOf("FRA", "France", "France", 60)).isEmpty();
    assertThat(warningOf("NA", "Erongo", "Khomas", 1)).isEmpty();
    assertThat(warningOf("Isles", "", "", 5)).isEmpty();
    assertThat(warningOf("FJI", "Lau", "Viti Levu", 358)).isEmpty();
  }

  @Test
  void shouldTakeAMapWhoseIdsAreMostlySharedAsDissolvedOnPurpose() {
    String[] features = new String[16];
    for (int k = 0; k < 8; k++) {
      features[2 * k] = "country " + k % 4;
      features[2 * k + 1] = box(20 * k, 0, 20 * k + 1, 1);
    }

    assertThat(places("map: m.json", map(features)).ids()).hasSize(4);
    assertThat(warnings.toString()).isEmpty();
  }

  @Test
  void shouldWarnOfAFeatureWithoutAnIdUnlessItIsLeftOutOnPurpose() {
    String map =
        map(
            "a",
            box(0, 0, 1, 1),
            "",
            box(1, 0, 2, 1),
            "-99",
            box(2, 0, 3, 1),
            "-99",
            box(9, 0, 10, 1));

    assertThat(places("map: m.json, missing: [-99]", map).ids()).containsExactly("a");
    assertThat(warnings.toString())
        .contains("no id in 'unit' for 1 of 4 features", "number 2")
        .doesNotContain("-99");
    study("map: m.json, where: {unit: a}", map);
    assertThat(warnings.toString()).isEmpty();
  }
}
