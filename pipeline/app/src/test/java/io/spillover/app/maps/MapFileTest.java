package io.spillover.app.maps;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.Fuzzer;
import io.spillover.app.geo.Rings;
import io.spillover.study.UserError;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapFileTest {
  private static final long HEAP = 16 << 20;

  /** Two unit squares that share arc 0, and a point, on a grid of half units from (10, 20). */
  private static final String TOPOLOGY =
      """
      {"type": "Topology", "objects": {
        "land": {"type": "MultiLineString", "arcs": [[0]]},
        "areas": {"type": "GeometryCollection", "geometries": [
          {"type": "Polygon", "arcs": [[0, 1]], "id": 7},
          {"type": "MultiPolygon", "arcs": [[[2, -1]]], "id": "east"},
          {"type": "Point", "coordinates": [1, 3]}, {"type": null}]}},
       "arcs": [[[2, 0], [0, 2]], [[2, 2], [-2, 0], [0, -2], [2, 0]], [[2, 0], [2, 0], [0, 2], [-2, 0]]],
       "transform": {"scale": [0.5, 0.5], "translate": [10, 20]}}
      """;

  @TempDir Path directory;

  @BeforeEach
  void unpack() throws IOException {
    GdalMaps.unpack(directory);
  }

  private MapLayer read(String file, @Nullable String layer) {
    return MapFile.read(
        file, directory.resolve(file), FileFormat.ofTable(null, layer), "key", HEAP);
  }

  private MapLayer read(String file, byte[] bytes, @Nullable String layer) throws IOException {
    Files.write(directory.resolve(file), bytes);
    return read(file, layer);
  }

  private byte[] bytes(String file) throws IOException {
    return Files.readAllBytes(directory.resolve(file));
  }

  private static List<List<String>> properties(MapLayer map) {
    return map.features().stream()
        .map(
            feature ->
                Stream.of("code", "name", "pop", "share", "founded")
                    .map(column -> feature.cells().get(map.columns().indexOf(column)))
                    .toList())
        .toList();
  }

  /** Each polygon with its holes, however its rings wind. */
  private static List<List<String>> polygons(MapLayer map) {
    return map.features().stream()
        .map(
            feature ->
                feature.shape().polygons().stream()
                    .map(polygon -> polygon.norm().toText())
                    .sorted()
                    .toList())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "degrees.shp,",
    "layers.gpkg,degrees",
    "degrees.*,",
    "'*.{shp,dbf,cpg}',DEGREES",
    "layers.gpkg*,degrees"
  })
  void shouldReadWhatGdalWritesAsTheGeoJsonFromWhichItWasMade(String file, @Nullable String layer)
      throws IOException {
    MapLayer source = read("districts.geojson", null);
    MapLayer map =
        file.contains("*")
            ? read("a.zip", GdalMaps.zip(directory, file), layer)
            : read(file, layer);

    assertThat(properties(map))
        .isEqualTo(properties(source))
        .contains(List.of("02", "Îles", "", "1", ""));
    assertThat(polygons(map)).isEqualTo(polygons(source));
    assertThat(polygons(map).get(1)).hasSize(2);
  }

  @Test
  void shouldTakeTheEncodingFromTheCpgOrElseSayThatItIsAGuess() throws IOException {
    assertThat(read("utm.shp", null).guessedEncoding()).isFalse();
    Files.delete(directory.resolve("utm.cpg"));
    Files.delete(directory.resolve("degrees.cpg"));

    assertThat(properties(read("utm.shp", null))).isEqualTo(properties(read("degrees.shp", null)));
    assertThat(read("utm.shp", null).guessedEncoding()).isTrue();
    assertThat(read("degrees.shp", null).guessedEncoding()).isFalse();
    assertThat(Stream.of("ANSI 1251", "88592", "65001", "utf8", "936").map(MapFileTest::charset))
        .containsExactly("windows-1251", "ISO-8859-2", "UTF-8", "UTF-8", "GBK");
  }

  private static String charset(String codePage) {
    try {
      return DbfTable.charset(codePage).name();
    } catch (MapException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void shouldDecodeQuantisedAndReversedArcs() throws IOException {
    MapLayer map = read("t.json", TOPOLOGY.getBytes(UTF_8), "areas");

    assertThat(map.features())
        .map(feature -> feature.cells().get(0))
        .containsExactly("7", "east", "", "");
    assertThat(Rings.vertices(map.features().get(1).shape().polygons().get(0)).get(0))
        .containsExactly(11, 20, 12, 20, 12, 21, 11, 21, 11, 20);
    assertThat(map.features().get(2).shape().points()).hasToString("[(10.5, 21.5, NaN)]");
    assertThat(read("t.json", "land").features().get(0).fault()).contains("'MultiLineString'");
  }

  @Test
  void shouldSayWhatIsWrongAndHowToMendIt() throws IOException {
    assertThatThrownBy(() -> read("layers.gpkg", null))
        .hasMessageContaining("set 'layer' to one of: 'degrees', 'mercator'");
    assertThatThrownBy(() -> read("layers.gpkg", "utm")).hasMessageContaining("has no layer 'utm'");
    byte[] whole = bytes("utm.shp");
    assertThatThrownBy(() -> read("utm.shp", Arrays.copyOf(whole, whole.length - 20), null))
        .hasMessage(
            "key: utm.shp is damaged (its .shp ends too soon); download or export the map again");
    Files.delete(directory.resolve("degrees.dbf"));
    assertThatThrownBy(() -> read("degrees.shp", null)).hasMessageContaining("has no .dbf");
    assertThatThrownBy(() -> read("a.zip", GdalMaps.zip(directory, "*.prj"), null))
        .hasMessageContaining("holds no map");
  }

  @Test
  void shouldRefuseASmallFileThatWouldMakeAHugeMap() {
    String topology =
        "{'type':'Topology','arcs':[[%s[0,0]]],'objects':{'a':{'type':'Polygon','arcs':[[%s0]]}}}"
            .formatted("[0,1],".repeat(10_000), "0,".repeat(100_000));
    String ring =
        "{'type':'Polygon','coordinates':[[%s[0,0]]]}".formatted("[0,1],".repeat(600_000));
    String features = "{'features':[%s{}]}".formatted("{},".repeat(100_000));

    for (String json : List.of(topology, ring, features)) {
      assertThatThrownBy(() -> read("m.json", json.replace('\'', '"').getBytes(UTF_8), null))
          .isInstanceOf(UserError.class)
          .hasMessageContaining("is too large");
    }
  }

  @ParameterizedTest
  @CsvSource({"*, is too large", "max(n), cannot be read as a GeoPackage"})
  void shouldStopAtALayerThatIsAnEndlessView(String columns, String message) throws SQLException {
    try (Connection database =
            DriverManager.getConnection("jdbc:sqlite:" + directory.resolve("layers.gpkg"));
        Statement statement = database.createStatement()) {
      statement.execute("DROP TABLE degrees");
      statement.execute(
          "CREATE VIEW degrees AS WITH RECURSIVE t(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t)"
              + " SELECT "
              + columns
              + " FROM t");
    }

    assertThatThrownBy(() -> read("layers.gpkg", "degrees")).hasMessageContaining(message);
  }

  @Test
  void shouldReadOrRefuseMutatedMaps() throws IOException {
    Fuzzer.ofBytes(
            "json-map",
            List.of(
                bytes("districts.geojson"), bytes("projected.geojson"), TOPOLOGY.getBytes(UTF_8)))
        .withTokens("[", "]", "[]", "{}", "null", "\"geometry\":", "\"type\":\"Point\",", "-3,")
        .run(300, bytes -> read("m.json", bytes, "areas"));
    Fuzzer.ofBytes("shapefile", List.of(GdalMaps.zip(directory, "utm.*")))
        .insideZip()
        .run(200, bytes -> read("m.zip", bytes, null));
    Fuzzer.ofBytes("zipped-map", List.of(GdalMaps.zip(directory, "degrees.*")))
        .run(100, bytes -> read("m.zip", bytes, null));
    Fuzzer.ofBytes("geopackage", List.of(bytes("layers.gpkg")))
        .run(100, bytes -> read("m.gpkg", bytes, "mercator"));
  }
}
