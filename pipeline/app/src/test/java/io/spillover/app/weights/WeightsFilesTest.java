package io.spillover.app.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.Workspace;
import io.spillover.study.UserError;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeightsFilesTest {
  @TempDir Path directory;
  private Workspace work;

  @BeforeEach
  void start() {
    work = new Workspace(directory).csv("ids.csv", "name,x c,1 a,2 b,3");
  }

  /** A slash stands for a line break. */
  private Map<String, Double> read(String file, String text, String keys) {
    return Links.of(
        work.write(file, text.replace('/', '\n')), file, keys == null ? "absent: zero" : keys);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          w.gal | 3/a 1/b/c 0//b 1/a/ |
          w.GAL | 0 3 "my layer" ID/a  1/b/c 0/b 1/a |
          w.gal | 3/1 0//2 1/3/3 1/2 | ids_from: ids.csv, unit_id: name
          w.txt | 3/0 0//1 1/2/2 1/1 | links: gal, ids_from: ids.csv, unit_id: name
          w.gwt | 0 3 Unknown Unknown/a b   1/b a 1.0/c c 0 |
          w.gwt | 3/2 3 41.5/3 2 0 | binary: true, ids_from: ids.csv, unit_id: name
          """)
  void shouldReadEachProgramsFormOfHeaderAndIds(String file, String text, String keys) {
    assertThat(read(file, text, keys)).isEqualTo(Map.of("a>b", 1.0, "b>a", 1.0, "c>c", 0.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ,a,b,c/a,0,2,0/b,0,0,3/c,0.5,0,0 |
          unit;c;b;a/b;3;0;0/a;0;2;0/c;0;0;0.5 |
          a,b,c/a,0,2,0/b,0,0,3/c,0.5,0,0 |
          a,b,c/0,2,0/0,0,3/0.5,0,0 |
          "","V1","V2","V3"/"a",0,2,0/"b",0,0,3/"c",0.5,0,0 |
          0,0.5,0/0,0,2/3,0,0 | , ids_from: ids.csv, unit_id: name
          ,0,1,2/0,0,0.5,0/1,0,0,2/2,3,0,0 | , ids_from: ids.csv, unit_id: name
          """)
  void shouldReadAMatrixWithTheRowAsSource(String text, String keys) {
    assertThat(read("w.csv", text, "links: matrix, absent: zero" + Objects.toString(keys, "")))
        .isEqualTo(Map.of("a>b", 2.0, "b>c", 3.0, "c>a", 0.5, "a>a", 0.0, "b>b", 0.0, "c>c", 0.0));
  }

  @Test
  void shouldTakeOneTriangleOfAnUndirectedMatrixAndKeepZerosThatWouldElseBeMissing() {
    assertThat(read("w.csv", ",a,b,c/a,,,/b,7,,/c,0,NA,", "links: matrix, shape: undirected"))
        .containsEntry("a>b", 7.0)
        .containsEntry("a>c", 0.0)
        .containsEntry("b>c", Double.NaN);
  }

  @Test
  void shouldReadAGzippedFileInUtf16WithWindowsLineEnds() throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(work.path("w.gal.gz")))) {
      out.write(
          "2\r\nCôte 1\r\n\"New York\"\r\n\"New York\" 0\r\n\r\n"
              .getBytes(StandardCharsets.UTF_16));
    }
    assertThat(Links.linked(work, "w.gal.gz", "absent: zero")).containsExactly("Côte>New York");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          w.gal | 3/a 1/b/b 1/a | | lists 2 units and its header says 3
          w.gal | 2/a 2/b/b 1/a | | w.gal:3: 'b' is not the 2 neighbours of 'a'
          w.gal | 2/a 1/z/b 1/a | | w.gal:2: the neighbour 'z'
          w.gal | 2/a 0/a 0 | | also on line 2
          w.gal | 2/1 0/2 0 | ids_from: ids.csv, unit_id: name | 'ids_from' has 3
          w.gal | 3/a 0/b 0/c 0 | ids_from: ids.csv, unit_id: name | no record number
          w.gwt | 3/1 2 1 | ids_from: ids.csv, unit_id: name | from 0 or from 1
          w.gwt | 0 1 0.5/1 0 0.5 | | is no header
          w.gwt | 2/a b x | | w.gwt:2: as a weight, 'x'
          w.gwt | 2/a b 1/a b 2 | | another weight on line 2
          w.gwt | 2/a b 1/b a 0.5 | shape: undirected | write shape: directed
          w.csv | ,a,b/a,0,1/b,0,0 | links: matrix, shape: undirected | write shape: directed
          w.csv | ,a,b/a,0,1/z,1,0 | links: matrix | w.csv:3: the unit 'z' has no column
          w.csv | ,a,b/a,0,1/b,1 | links: matrix | w.csv:3: the row has 1 value for 2
          w.csv | ;a;b/a;0;0,5/b;1.234;0 | links: matrix | 'decimal: comma'
          w.csv | 0,1,1/1,0,1/1,1,0 | links: matrix | 'ids_from'
          w.csv | unit,lat,lon/a,95,0 | links: distance | w.csv:2: in column 'lat', '95' is not from -90
          w.csv | unit,lat,lon/a,,0 | links: distance | the coordinate is missing
          w.csv | unit,lat,lon/a,1,0/a,2,0 | links: distance | other coordinates on line 2
          w.csv | iso,lat,lon/a,1,0 | links: distance | name one with 'unit_id'
          w.csv | unit,lat,lon/a,1,0/b,2,0 | links: nearest, k: 2 | lower 'k'
          w.csv | x | links: band | the key 'within' is missing
          w.csv | x | links: band, within: 5 leagues | no distance above 0
          w.csv | x | links: queen, k: 3 | take only unit_id, crs, snap
          w.csv | x | k: 3 | goes with 'links'
          w.csv | x | links: matrix, time: year | hold in every period
          w.json | {"features": [ | links: rook | is not JSON
          w.json | {"features": [{"properties": {"ISO": 1}}]} | links: rook | 'unit_id'
          w.json | {"features": [{"id": 1, "geometry": {"type": "Point", "coordinates": [5e5, 0]}}]} | links: distance | WGS 84
          """)
  void shouldStopAtAnyFault(String file, String text, String keys, String message) {
    assertThatThrownBy(() -> read(file, text, keys))
        .isInstanceOf(UserError.class)
        .hasMessageContaining(message);
  }
}
