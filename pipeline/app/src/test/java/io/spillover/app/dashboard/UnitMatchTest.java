package io.spillover.app.dashboard;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.drawing.MapShapes;
import io.spillover.app.drawing.UnitMatch;
import io.spillover.study.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitMatchTest {
  private static final MapShapes WORLD = MapShapes.read(null, null, null);
  private static final String DISTRICTS =
      """
      {"type": "FeatureCollection", "features": [
        {"id": 1, "properties": {"fips": "01001", "NAME": "Upper", "label": "North", "secret": "x"},
         "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 0]]]}},
        {"id": 2, "properties": {"fips": "01003", "NAME": "Lower", "label": "South"},
         "geometry": {"type": "Point", "coordinates": [2, 2]}},
        {"id": 3, "properties": {"fips": "01005"}, "geometry": null}]}
      """;

  @TempDir private Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          AUS DEU        | iso3        | Australia, Germany
          AUS GMY        | cow         | Austria, Germany
          NA de          | iso2        | Namibia, Germany
          4 036 276      | iso_numeric | Afghanistan, Australia, Germany
          2 255 840      | cow_number  | United States, Germany, Philippines
          Burma türkiye  | name        | Myanmar, Turkey
          GDR GMY SWZ    | cow         | GDR, Germany, Switzerland
          CA DE NY TX    |             | CA, DE, NY, TX
          """)
  void shouldReadAllIdsByTheSchemeThatFitsBest(String ids, String scheme, String names) {
    UnitMatch match = UnitMatch.of(WORLD, List.of(ids.split(" ", -1)));
    assertThat(match.scheme()).isEqualTo(scheme);
    assertThat(match.rivals()).isEmpty();
    assertThat(names(match)).isEqualTo(names);
  }

  @Test
  void shouldLeaveAmbiguousIdsUnplacedUntilTheOptionSettlesThem() {
    List<String> ids = List.of("AUS", "USA");
    UnitMatch open = UnitMatch.of(WORLD, ids);
    assertThat(open.rivals()).containsExactly("iso3", "cow");
    assertThat(names(open)).isEqualTo("AUS, United States");
    assertThat(open.units().get(0).shapes()).isEmpty();
    assertThat(names(UnitMatch.of(MapShapes.read(null, "cow", null), ids)))
        .isEqualTo("Austria, United States");
  }

  @Test
  void shouldUseTheUsersMapAndKeepItsOtherPropertiesBack() throws IOException {
    Path file = Files.writeString(directory.resolve("map.json"), DISTRICTS);
    List<String> ids = List.of("1001", "1003", "1005", "2");
    assertThat(names(UnitMatch.of(MapShapes.read(file, null, null), ids)))
        .isEqualTo("2, Upper, Lower, 1005");
    assertThat(names(UnitMatch.of(MapShapes.read(file, "id", "label"), ids)))
        .isEqualTo("South, 1001, 1003, 1005");
    assertThat(Responses.JSON.writeValueAsString(MapShapes.read(file, null, null).drawing()))
        .contains("Upper")
        .doesNotContain("secret");
  }

  @Test
  void shouldSayWhatIsWrongWithAMap() throws IOException {
    Path file = directory.resolve("map.json");
    assertThatThrownBy(() -> MapShapes.read(file, null, null))
        .hasMessageContaining("cannot be read");
    Files.writeString(file, "id,wkt");
    assertThatThrownBy(() -> MapShapes.read(file, null, null)).hasMessageContaining("is not JSON");
    Files.writeString(file, "{\"type\": \"Topology\"}");
    assertThatThrownBy(() -> MapShapes.read(file, null, null)).hasMessageContaining("no polygons");
    Files.writeString(file, DISTRICTS);
    assertThatThrownBy(() -> MapShapes.read(file, "fisp", null))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("did you mean 'fips'");
  }

  private static String names(UnitMatch match) {
    return match.units().stream().map(UnitMatch.Unit::name).collect(joining(", "));
  }
}
