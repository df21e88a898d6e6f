package io.spillover.tools;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapToolsTest {
  /**
   * In tenths of a degree. East shares an edge with West, whose south side has a tiny bend, and a
   * corner with Corner. Islet is tiny, and Dateline crosses the antimeridian. Their numbers are
   * those of Austria, Belgium, Bulgaria and two territories.
   */
  private static final String MAP =
      """
      {"type": "Topology", "transform": {"scale": [0.1, 0.1], "translate": [0, -1]},
       "arcs": [[[20,10],[0,20]],
                [[20,30],[-20,0],[0,-20],[10,0.1],[10,-0.1]],
                [[20,10],[20,0],[0,20],[-20,0]],
                [[40,30],[20,0],[0,20],[-20,0],[0,-20]],
                [[100,10],[2,0],[0,2],[-2,0],[0,-2]],
                [[1790,10],[-3580,0],[0,20],[3580,0],[0,-20]]],
       "objects": {"LAYER": {"geometries": [
         {"type": "Polygon", "id": "040", "properties": {"name": "West"}, "arcs": [[0,1]]},
         {"type": "Polygon", "id": "056", "properties": {"name": "East"}, "arcs": [[2,-1]]},
         {"type": "MultiPolygon", "id": "100", "properties": {"name": "Corner"}, "arcs": [[[3]]]},
         {"type": "Polygon", "id": "234", "properties": {"name": "Islet"}, "arcs": [[4]]},
         {"type": "Polygon", "id": "876", "properties": {"name": "Dateline"}, "arcs": [[5]]},
         {"type": "Polygon", "properties": {"name": "Disputed"}, "arcs": [[4]]}]}}}
      """;

  private static final String ISO =
      """
      {"3166-2": [{"code": "US-WW", "name": "West", "type": "State"},
                  {"code": "US-EE", "name": "East", "type": "State"},
                  {"code": "US-CC", "name": "Corner", "type": "State"},
                  {"code": "US-DC", "name": "Capital", "type": "District"}]}
      """;

  @TempDir Path directory;
  private final StringWriter messages = new StringWriter();

  @BeforeEach
  void writeSources() throws IOException {
    Files.writeString(directory.resolve("world.json"), MAP.replace("LAYER", "countries"));
    Files.writeString(directory.resolve("us-states.json"), MAP.replace("LAYER", "states"));
    Files.writeString(directory.resolve("iso.json"), ISO);
  }

  @Test
  void statesThatMeetAtACornerAreNeighbours() throws IOException {
    assertThat(run("us-states")).isZero();
    assertThat(lines("us-states.csv"))
        .containsExactly(
            "# Made from a sketch. The codes are those of ISO 3166-2.",
            "source,target",
            "CC,EE",
            "EE,WW");
  }

  @Test
  void countriesAreThePresentStatesAndNeedAnEdgeToBeNeighbours() throws IOException {
    assertThat(run("world")).isZero();
    assertThat(lines("countries.csv")).endsWith("unit", "AUT", "BEL", "BGR", "TUV");
    assertThat(lines("countries.csv").get(0)).contains("# Made from a sketch", "Correlates of War");
    assertThat(lines("borders.csv")).endsWith("source,target", "AUT,BEL");
    assertThat(messages.toString()).isEqualToIgnoringNewLines("Left out: Disputed");
  }

  @Test
  void theMapIsSimplifiedCutAndCredited() throws IOException {
    assertThat(run("world")).isZero();
    JsonNode map = Tools.JSON.readTree(directory.resolve("world.geojson").toFile());
    Map<String, String> drawn = new HashMap<>();
    map.get("features")
        .forEach(
            one ->
                drawn.put(
                    one.at("/properties/name").asText(),
                    one.at("/geometry/coordinates").toString()));
    assertThat(drawn)
        .containsEntry("Austria", "[[[[0,0],[2,0],[2,2],[0,2],[0,0]]]]")
        .containsEntry("Faroe Islands", "[10.1,0.1]")
        .containsEntry(
            "Wallis and Futuna Islands",
            "[[[[-180,0],[-179,0],[-179,2],[-180,2],[-180,0]]],[[[179,0],[180,0],[180,2],[179,2],[179,0]]]]");
    assertThat(map.at("/features/0/properties").toString().replace("\"", ""))
        .isEqualTo("{name:Austria,iso3:AUT,iso2:AT,iso_numeric:040,cow:AUS,cow_number:305}");
    assertThat(map.get("credit").asText()).contains("a sketch", "ISO 3166-1", "Correlates of War");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          world     | world.json     | "arcs":   | arcs      | cannot be read as JSON; give a TopoJSON file
          world     | world.json     | countries | land      | with the layer countries
          world     | world.json     | [0.1,     | [1000,    | give a map that is not projected
          world     | world.json     | [[2,-1]]  | [[2,9]]   | 'East' has the ring '[2,9]', but the arcs are 0 to 5
          world     | world.json     | [[[3]]]   | []        | 'Corner' has no polygon
          world     | world.json     | "876"     | "006"     | has no code '006', which 'Dateline' has
          us-states | us-states.json | "West"    | "Wset"    | has no state 'West'
          us-states | iso.json       | US-       | CA-       | no two US states
          """)
  void badInputIsExplained(String tool, String file, String right, String wrong, String message)
      throws IOException {
    Path path = directory.resolve(file);
    Files.writeString(path, Files.readString(path).replace(right, wrong));
    assertThat(run(tool)).isEqualTo(2);
    assertThat(messages.toString()).contains("error: ", message).doesNotContain("\tat ");
    assertThat(directory.toFile().list()).hasSize(3);
  }

  private int run(String tool) {
    List<String> words = new ArrayList<>(List.of(tool, "--credit=a sketch"));
    words.add("--map=" + directory.resolve(tool + ".json"));
    words.addAll(
        tool.equals("world")
            ? List.of("--out=" + directory)
            : List.of(
                "--iso=" + directory.resolve("iso.json"),
                "--out=" + directory.resolve("us-states.csv")));
    PrintWriter writer = new PrintWriter(messages, true);
    return Tools.run(writer, writer, words.toArray(String[]::new));
  }

  private List<String> lines(String file) throws IOException {
    return Files.readAllLines(directory.resolve(file));
  }
}
