package io.spillover.app.geo;

import static io.spillover.app.weights.Links.box;
import static io.spillover.app.weights.Links.polygon;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import io.spillover.app.weights.Links;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContiguityTest {
  @TempDir Path directory;

  private List<String> linked(String keys, String... features) {
    return Links.linked(
        new Workspace(directory).write("m.geojson", Links.map(features)),
        "m.geojson",
        "shape: undirected, links: " + keys);
  }

  private String contact(String a, String b, String keys) {
    return linked("queen" + keys, "a", a, "b", b).isEmpty()
        ? "none"
        : linked("rook" + keys, "a", a, "b", b).isEmpty() ? "point" : "edge";
  }

  /** Boxes cut at random are full of T-junctions; whole numbers say exactly how they meet. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void shouldAgreeWithArithmeticOnBoxesThatAreTurnedAndRounded(int seed) {
    Random random = new Random(seed);
    List<int[]> boxes = new ArrayList<>(List.of(new int[] {0, 0, 16, 16}));
    while (boxes.size() < 70) {
      int[] box = boxes.get(random.nextInt(boxes.size()));
      int axis = random.nextInt(2);
      if (box[axis + 2] - box[axis] > 1) {
        int[] rest = box.clone();
        rest[axis] = random.nextInt(box[axis] + 1, box[axis + 2]);
        box[axis + 2] = rest[axis];
        boxes.add(rest);
      }
    }
    List<String> features = new ArrayList<>();
    List<String> queen = new ArrayList<>();
    List<String> rook = new ArrayList<>();
    for (int i = 0; i < boxes.size(); i++) {
      int[] a = boxes.get(i);
      features.addAll(List.of(Integer.toString(i), turned(a, seed, i % 3 == 0 ? 12 : 1)));
      for (int j = i + 1; j < boxes.size(); j++) {
        int[] b = boxes.get(j);
        int wide = Math.min(a[2], b[2]) - Math.max(a[0], b[0]);
        int high = Math.min(a[3], b[3]) - Math.max(a[1], b[1]);
        if (wide >= 0 && high >= 0) {
          queen.add(i + ">" + j);
          if (wide + high > 0) {
            rook.add(i + ">" + j);
          }
        }
      }
    }

    assertThat(queen).hasSizeGreaterThan(rook.size());
    assertThat(linked("queen", features.toArray(String[]::new))).hasSameElementsAs(queen);
    assertThat(linked("rook", features.toArray(String[]::new))).hasSameElementsAs(rook);
  }

  private static String turned(int[] box, double angle, int edgesPerSide) {
    int[] x = {box[0], box[2], box[2], box[0], box[0]};
    int[] y = {box[1], box[1], box[3], box[3], box[1]};
    List<String> ring = new ArrayList<>();
    for (int side = 0; side < 4; side++) {
      for (int step = 0; step < edgesPerSide; step++) {
        double share = (double) step / edgesPerSide;
        double east = x[side] + share * (x[side + 1] - x[side]);
        double north = y[side] + share * (y[side + 1] - y[side]);
        ring.add(
            String.format(
                Locale.ROOT,
                "%.6f %.6f",
                east * Math.cos(angle) - north * Math.sin(angle),
                east * Math.sin(angle) + north * Math.cos(angle)));
      }
    }
    return polygon(String.join(",", ring));
  }

  @Test
  void shouldCloseSliversUpToTheSnapAndCountOverlapsAsEdges() {
    String square = box(0, 0, 1, 1);
    assertThat(contact(square, box(1.001, 0, 2, 1), "")).isEqualTo("none");
    assertThat(contact(square, box(1.001, 0, 2, 1), ", snap: 0.002")).isEqualTo("edge");
    assertThat(contact(square, box(0.999, 0.999, 2, 2), ", snap: 0.002")).isEqualTo("point");
    assertThat(contact(square, box(0.9, 0.2, 2, 0.8), "")).isEqualTo("edge");
    assertThat(contact(square, box(-1, 0.4, 2, 0.6), "")).isEqualTo("edge");
  }

  @Test
  void shouldFindEnclavesWithOrWithoutAHole() {
    String holed = polygon("0 0,9 0,9 9,0 9,0 0", "3 3,6 3,6 6,3 6,3 3");
    assertThat(contact(holed, box(3, 3, 6, 6), "")).isEqualTo("edge");
    assertThat(contact(holed, box(4, 4, 5, 5), "")).isEqualTo("none");
    assertThat(contact(holed, box(1, 1, 2, 2), "")).isEqualTo("edge");
  }

  @Test
  void shouldTakeInvalidRingsAndNotTwoPointsForAnEdge() {
    assertThat(contact(polygon("0 0,1 1,1 0,0 1"), box(1, 0, 2, 1), "")).isEqualTo("edge");
    assertThat(contact(polygon("0 0,1 0,0.5 0.5,1 1,0 1"), box(1, 0, 2, 1), "")).isEqualTo("point");
    assertThat(contact(polygon("1 1"), box(1, 0, 2, 1), "")).isEqualTo("point");
  }

  @Test
  void shouldJoinAUnitsPartsAndKeepThoseWithoutAShapeAsIslands() {
    String parts =
        "{'type':'MultiPolygon','coordinates':[[[[5,5],[6,5],[6,6]]],[[[1,0],[2,0],[1,1]]]]}";
    Workspace work =
        new Workspace(directory)
            .write(
                "m.json",
                Links.map(
                    "a",
                    box(0, 0, 1, 1),
                    "b",
                    parts,
                    "c",
                    box(9, 9, 10, 10),
                    "d",
                    "null",
                    "c",
                    box(6, 5, 7, 6)));

    assertThat(Links.of(work, "m.json", "links: rook"))
        .isEqualTo(Map.of("a>b", 1.0, "b>a", 1.0, "b>c", 1.0, "c>b", 1.0, "d>d", 0.0));
  }

  @Test
  void shouldWrapAtTheAntimeridian() {
    assertThat(contact(box(170, 0, 180, 5), box(-180, 0, -170, 5), "")).isEqualTo("edge");
    assertThat(contact(box(350, 0, 360, 5), box(0, 5, 10, 9), "")).isEqualTo("point");
    assertThat(contact(box(170, 0, -170, 5), box(-170, 0, -160, 5), "")).isEqualTo("edge");
    assertThat(contact(box(170, 0, -170, 5), box(0, 1, 1, 2), "")).isEqualTo("none");
    assertThat(contact(box(-180, 0, 180, 5), box(0, 5, 1, 6), "")).isEqualTo("edge");
    String cap = polygon("0 -70,120 -70,-120 -70,0 -70");
    assertThat(contact(cap, box(-170, -70, -160, -60), "")).isEqualTo("edge");
    assertThat(contact(box(170, 1000, 180, 1005), box(-180, 1000, -170, 1005), ""))
        .isEqualTo("none");
  }
}
