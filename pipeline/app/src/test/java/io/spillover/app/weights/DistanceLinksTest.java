package io.spillover.app.weights;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.spillover.app.Workspace;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DistanceLinksTest {
  private static final double DEGREE = 6371.0088 * Math.PI / 180;

  @TempDir Path directory;

  private Workspace places(String rows) {
    return new Workspace(directory).csv("p.csv", "unit,latitude,longitude " + rows);
  }

  private static double haversine(double[] a, double[] b) {
    double north = Math.sin(Math.toRadians(a[0] - b[0]) / 2);
    double east = Math.sin(Math.toRadians(a[1] - b[1]) / 2);
    return 2
        * DEGREE
        * Math.toDegrees(
            Math.asin(
                Math.sqrt(
                    north * north
                        + Math.cos(Math.toRadians(a[0]))
                            * Math.cos(Math.toRadians(b[0]))
                            * east
                            * east)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {180, 10})
  void shouldAgreeWithEveryPairsHaversine(double spread) {
    Random random = new Random(1);
    double[][] at = new double[120][];
    Arrays.setAll(
        at, i -> new double[] {90 - spread * random.nextDouble(), 360 * random.nextDouble() - 180});
    Workspace work =
        places(
            IntStream.range(0, at.length)
                .mapToObj(i -> i + "," + at[i][0] + "," + at[i][1])
                .collect(joining(" ")));
    double within = 15 * spread;
    Map<String, Double> distances = Links.of(work, "p.csv", "links: distance");
    Map<String, Double> inverse =
        Links.of(work, "p.csv", "links: inverse-distance, power: 2, within: " + within);
    Set<String> nearest = new TreeSet<>();
    Set<String> band = new TreeSet<>();
    for (int i = 0; i < at.length; i++) {
      double[] from = at[i];
      List<Integer> ranked =
          IntStream.range(0, at.length)
              .boxed()
              .sorted(Comparator.comparingDouble(j -> haversine(from, at[j])))
              .toList();
      for (int rank = 1; rank < at.length; rank++) {
        String cell = i + ">" + ranked.get(rank);
        double km = haversine(from, at[ranked.get(rank)]);
        assertThat(distances.get(cell)).isCloseTo(km, within(1e-7));
        assertThat(inverse.getOrDefault(cell, 0.0) * km * km)
            .isCloseTo(km <= within ? 1 : 0, within(1e-9));
        if (rank <= 4) {
          nearest.add(cell);
        }
        if (km <= within) {
          band.add(cell);
        }
      }
    }

    assertThat(Links.linked(work, "p.csv", "links: nearest, k: 4")).isEqualTo(List.copyOf(nearest));
    assertThat(Links.linked(work, "p.csv", "links: band, within: " + within / 1.609344 + "mi"))
        .isNotEmpty()
        .isEqualTo(List.copyOf(band));
  }

  @Test
  void shouldGiveATieToTheFirstIdInAnyOrderOfRowsOrToAll() {
    List<String> rows =
        Arrays.asList("o,0,179.9", "10,0,179.6", "9,0,-179.8", "a,0.3,179.9", "z,0.1,179.9");
    for (int seed = 0; seed < 4; seed++) {
      Collections.shuffle(rows, new Random(seed));
      Workspace work = places(String.join(" ", rows));
      assertThat(Links.linked(work, "p.csv", "links: nearest, k: 2"))
          .filteredOn(cell -> cell.startsWith("o"))
          .containsExactly("o>9", "o>z");
      assertThat(Links.linked(work, "p.csv", "links: nearest, k: 2, ties: all"))
          .filteredOn(cell -> cell.startsWith("o"))
          .hasSize(4);
    }
  }

  @Test
  void shouldMakeNeighboursOfTwoUnitsAtOnePointAndRefuseTheirInverseDistance() {
    Workspace work = places("a,10,180 b,10,-180 c,11,180");

    assertThat(Links.linked(work, "p.csv", "links: nearest, k: 1"))
        .containsExactly("a>b", "b>a", "c>a");
    assertThat(Links.of(work, "p.csv", "links: band, within: 1m"))
        .isEqualTo(Map.of("a>b", 1.0, "b>a", 1.0, "c>c", 0.0));
    assertThat(Links.of(work, "p.csv", "links: distance")).containsEntry("a>b", 0.0);
    assertThat(Links.of(work, "p.csv", "links: inverse-distance, min_distance: 500m"))
        .containsEntry("a>b", 2.0);
    assertThatThrownBy(() -> Links.of(work, "p.csv", "links: inverse-distance"))
        .hasMessageContainingAll(
            "p.csv:3: 'b' is at the same point as 'a' on line 2", "min_distance");
  }

  @Test
  void shouldMeasureFromTheCentreOfAreaOnTheSphere() {
    Workspace work =
        new Workspace(directory)
            .write(
                "m.geojson",
                Links.map(
                    "pole", "{'type':'Point','coordinates':[0,90]}",
                    "octant", Links.polygon("0 0,0 90,90 0"),
                    "cap", Links.polygon("0 -70,120 -70,-120 -70"),
                    "split", Links.box(170, -5, 180, 5),
                    "split", Links.box(-180, -5, -170, 5),
                    "bowtie", Links.polygon("-5 -5,5 5,5 -5,-5 5"),
                    "holed",
                        Links.polygon(
                            "0 0,0.004 0,0.004 0.004,0 0.004",
                            "0 0.002,0.004 0.002,0.004 0.004,0 0.004")));
    Map<String, Double> km = Links.of(work, "m.geojson", "links: distance");

    assertThat(km.get("pole>octant") / DEGREE)
        .isCloseTo(Math.toDegrees(Math.acos(1 / Math.sqrt(3))), within(1e-9));
    assertThat(km.get("pole>cap") / DEGREE).isCloseTo(180, within(1e-9));
    assertThat(km.get("split>bowtie") / DEGREE).isCloseTo(180, within(1e-9));
    assertThat(km.get("pole>holed") / DEGREE).isCloseTo(89.999, within(1e-8));
  }
}
