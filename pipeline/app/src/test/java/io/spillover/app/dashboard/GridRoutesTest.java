package io.spillover.app.dashboard;

import static io.spillover.app.dashboard.PlacedStudy.CELL;
import static io.spillover.app.dashboard.Site.items;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.spillover.app.Workspace;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The routes that keep a large grid quick, against the files of {@code fit}. */
class GridRoutesTest {
  private static final String COMING = "&name=ahead&period=2021-01";

  @TempDir private static Path directory;
  private static Workspace work;
  private static ViewedStudy viewed;

  @BeforeAll
  static void view() {
    // 2,400 cells are more than one block of a forecast holds.
    work = PlacedStudy.grid(directory, "-20, -10, 40, 30").fitted();
    viewed = new ViewedStudy(work);
  }

  @AfterAll
  static void stop() {
    viewed.close();
  }

  @Test
  void shouldSendAGridAsTheNumbersOfItsCellsAndNameThem() {
    JsonNode map = viewed.site.json("api/map");
    assertThat(map.get("shapes")).isEmpty();
    assertThat(map.at("/grid/size").asDouble()).isEqualTo(1);
    List<JsonNode> units = items(viewed.site.json("api/units").get("units"));
    assertThat(units)
        .hasSize(2400)
        .allMatch(
            unit ->
                map.at("/grid/cells/" + unit.at("/shapes/0")).asInt() + 1 == unit.get("id").asInt())
        .filteredOn(unit -> unit.get("id").asText().equals(CELL))
        .extracting(unit -> unit.get("name").asText())
        .containsExactly(PlacedStudy.CELL_NAME);
    assertThat(viewed.site.json("api/borders").findValuesAsText("name")).contains("Mali");
    assertThat(
            viewed
                .site
                .json("api/layer?kind=tables&name=deaths&period=2020-12")
                .get("existing")
                .isNull())
        .isTrue();
  }

  /** The first and the last cell lie in different blocks. */
  @ParameterizedTest
  @ValueSource(strings = {"28961", CELL, "43060"})
  void shouldFindOneUnitsRowsInWhicheverBlockHoldsThem(String unit) {
    List<JsonNode> fan =
        items(viewed.site.json("api/history?kind=forecasts&name=ahead&last=2&unit=" + unit));
    assertThat(fan).extracting(point -> point.get("variant").asText()).containsExactly("1", "2");
    assertThat(fan.get(1).at("/values/mean").asDouble())
        .isEqualTo(work.number("forecasts.csv", "ahead,2021-02,2," + unit + ","));
    assertThat(fan.get(1).get("observed").isNull()).isTrue();
    assertThat(
            items(
                viewed
                    .site
                    .json("api/layer?kind=tables&name=border&period=all&unit=" + unit)
                    .get("rows")))
        .hasSize(unit.equals(CELL) ? 8 : 3);

    JsonNode risk = viewed.site.json("api/layer?kind=exceedances" + COMING + "&unit=" + unit);
    assertThat(risk.get("columns").toString()).isEqualTo("[\"at_least_1\",\"at_least_25\"]");
    assertThat(risk.get("rows")).hasSize(1);
    assertThat(risk.at("/rows/0/values/1").asDouble())
        .isEqualTo(work.number("exceedances.csv", "ahead,2021-01,1," + unit + ",,,25,"));
  }

  @Test
  void shouldNarrowALayerToSomeColumnsAndTheirGreatestRows() {
    List<Double> means =
        work.lines("forecasts.csv", "ahead,2021-01,1,").stream()
            .map(line -> Double.valueOf(line.split(",", -1)[3]))
            .sorted(Comparator.reverseOrder())
            .toList();
    assertThat(
            items(
                viewed
                    .site
                    .json("api/layer?kind=forecasts&columns=mean&top=3" + COMING)
                    .get("rows")))
        .allMatch(row -> row.get("values").size() == 1)
        .extracting(row -> row.at("/values/0").asDouble())
        .containsExactlyInAnyOrderElementsOf(means.subList(0, 3));
    assertThat(viewed.site.get("api/layer?kind=forecasts&columns=maen" + COMING).body())
        .contains("did you mean 'mean'");
  }

  @Test
  void shouldKeepAPeriodWithoutEventsInAHistory() {
    for (String layer : List.of("kind=tables&name=deaths", "kind=forecasts&name=ahead")) {
      assertThat(items(viewed.site.json("api/history?unit=37618&" + layer)))
          .filteredOn(point -> point.get("period").asText().equals(PlacedStudy.EMPTY))
          .extracting(point -> point.get(layer.contains("tables") ? "value" : "observed").asText())
          .containsExactly("0.0");
    }
    assertThat(
            viewed
                .site
                .json("api/history?kind=tables&name=deaths&unit=37618&last=3")
                .findValuesAsText("period"))
        .hasSize(3)
        .startsWith(PlacedStudy.EMPTY);
  }

  @Test
  void shouldServeTheBinsOfCalibrationForOneHorizon() {
    List<JsonNode> bins = items(viewed.site.json("api/calibration?period=2020-12&horizon=2"));
    assertThat(bins).hasSameSizeAs(work.lines("calibration.csv", "ahead,2020-12,2,"));
    assertThat(bins).filteredOn(bin -> bin.get("threshold").isNull()).hasSize(10);
  }
}
