package io.spillover.app.files.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.study.series.FileFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Headers, tags, quotation marks and sheets as publishers lay them out. */
class TableLayoutsTest {
  private Tables tables;

  @BeforeEach
  void open(@TempDir Path directory) {
    tables = new Tables(directory);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "#adm1+name,#date +start, | 1",
        "#adm1,,#date | 1",
        ",#affected+killed, | 1",
        "#metoo,, | 2",
        "#N/A,#N/A,#N/A | 2",
        "#one,#two,3 | 2"
      })
  void shouldSkipHxlTagsButNoRecord(String second, int rows) throws IOException {
    assertThat(tables.read("a,b,c\n" + second + "\n1,2,3", "", "a").rows())
        .hasSize(rows)
        .endsWith("1|2|3");
    assertThat(tables.read("a,b,c\n1,2,3\n" + second, "", "a").rows()).hasSize(2);
  }

  @Test
  void shouldNameTheColumnsOfAFileWithoutAHeader() throws IOException {
    String keys = "columns: [id, place, x]";
    assertThat(tables.read("1\tGao, Mali, Africa, Earth\t\n2\ta, b, c, d\t5\n", keys, "id").rows())
        .containsExactly("1|Gao, Mali, Africa, Earth|", "2|a, b, c, d|5");
    assertThat(tables.read("ID,Place,X\n1,Gao,5", keys, "id").rows()).containsExactly("1|Gao|5");
    assertThat(tables.read("Title\nn,,value\n1,Gao,5", keys + ", header: 2", "id").rows())
        .containsExactly("1|Gao|5");
    assertThat(
            tables
                .read(
                    workbook("A:n,m,value,note/1,Gao/2"),
                    "columns: [id, place, x, note], header: 1",
                    "id")
                .rows())
        .containsExactly("1|Gao||", "2|||");
    for (String rows : List.of("1,Gao\n2,Mopti", "1,Gao,5,6\n2,Mopti,7,8")) {
      assertThatThrownBy(() -> tables.read(rows, keys, "id"))
          .hasMessageContaining("'columns' has 3 names, but the rows");
    }
    assertThatThrownBy(() -> tables.read("{\"a\": 1}", keys))
        .hasMessageContaining("names its own columns");
    assertThatThrownBy(() -> Tables.format("header: 0")).hasMessageContaining("'columns: [");
  }

  @Test
  void shouldReadEveryRowOfATabFileThatDoesNotQuote() throws IOException {
    List<String> texts =
        List.of("a", "", "\"Red Hand", "Hand\"", "\"Free\" Militia", "5\" gun", "\"");
    FileFormat unquoted = Tables.format("quote: none");
    Random random = new Random(1);
    for (int run = 0; run < 200; run++) {
      List<String> rows = new ArrayList<>();
      for (int i = 0; i < 6; i++) {
        rows.add(
            i
                + "|"
                + random
                    .ints(3, 0, texts.size())
                    .mapToObj(texts::get)
                    .collect(Collectors.joining("|")));
      }
      String end = List.of("\n", "\r\n", "\r").get(run % 3);
      byte[] file =
          ("id|a|b|c" + end + String.join(end, rows)).replace('|', '\t').getBytes(ISO_8859_1);
      Tables.Read guessed = tables.read(file, FileFormat.DETECTED, "id");
      assertThat(guessed.rows()).isEqualTo(rows);
      assertThat(guessed.warnings()).contains("'quote: none'");
      assertThat(tables.read(file, unquoted, "id"))
          .isEqualTo(new Tables.Read("id|a|b|c", rows, guessed.places(), ""));
    }
  }

  @Test
  void shouldStillReadATabFileThatQuotes() throws IOException {
    List<String> texts =
        List.of("a", "", "\"Red Hand", "two\nlines", "a\r\n\r\n\"b\"", "a\tb", "\"");
    Random random = new Random(2);
    for (int run = 0; run < 200; run++) {
      List<String> rows = new ArrayList<>();
      StringBuilder file = new StringBuilder("id\ta\tb\tc\n");
      for (int i = 0; i < 6; i++) {
        List<String> cells =
            Stream.concat(Stream.of("n" + i), random.ints(3, 0, texts.size()).mapToObj(texts::get))
                .toList();
        rows.add(String.join("|", cells));
        CSVFormat.TDF.printRecord(file, cells.toArray());
      }
      Tables.Read table =
          tables.read(file.toString().getBytes(ISO_8859_1), FileFormat.DETECTED, "id");
      assertThat(table.rows()).as(file.toString()).isEqualTo(rows);
      assertThat(table.warnings()).isEmpty();
    }
  }

  @Test
  void shouldWarnWhereQuotesMayHaveSwallowedRows() throws IOException {
    String commas = "id,name,a,b,c\n1,\"Red,1,1,1\n2,Army,2,2,2\n3,Hand\",3,3,3\n";
    assertThat(tables.read(commas, "", "id").warnings())
        .contains("2 lines", "line 2", "'quote: none'");
    assertThat(tables.read(commas, "quote: double", "id").warnings()).isEmpty();
    assertThat(tables.read(commas, "quote: none", "id").rows()).hasSize(3);
    String ragged = "id\tname\tx\n1\t\"Red\t1\n2\tArmy\n3\tHand\"\t3\n";
    assertThat(tables.read(ragged, "", "id").warnings()).contains("2 lines");
  }

  @Test
  void shouldJoinTheSheetsThatAreNamedByTheirColumns() throws IOException {
    byte[] book =
        workbook(
            "P1:unit,x/#adm1,#value/A,1",
            "Other:unit,x/Z,9",
            "P2:Continued/X,note,Unit/2,late,B/3,,A",
            "P3:unit,y/C,4",
            "P4:");
    Tables.Read table = tables.read(book, "sheet: 'P*'", "unit", "x");
    assertThat(table.header()).isEqualTo("unit|x|note");
    assertThat(table.rows()).containsExactly("A|1|", "B|2|late", "A|3|");
    assertThat(table.places()).containsExactly("!P1:3", "!P2:3", "!P2:4");
    assertThat(table.warnings()).contains("1 of the 4 sheets", "'P3'");
    assertThat(tables.read(book, "sheet: [Other, P1]", "unit", "x").rows())
        .containsExactly("Z|9", "A|1");
    assertThatThrownBy(() -> tables.read(book, "sheet: [P1, P9]", "unit"))
        .hasMessageContaining("no such table");
    assertThatThrownBy(() -> tables.read(book, "", "unit", "x"))
        .hasMessageContaining("a list or a pattern");
  }

  @ParameterizedTest
  @CsvSource({
    "d0cf11e0a1b11ae1, xls, .xls workbook, .xlsx",
    "580a00000003, rds, .rds, readRDS",
    "524458330a580a, RData, .RData, load()",
    "24464c324028, sav, SPSS, read_sav",
    "000000000000000000000000c2ea8160, sas7bdat, SAS, read_sas",
    "fd377a585a00, xz, xz, unpack"
  })
  void shouldNameAFormatThatIsNotReadAndSayHowToConvertIt(
      String hex, String extension, String name, String remedy) throws IOException {
    byte[] file = HexFormat.of().parseHex(hex);
    byte[] archive =
        Tables.zip(Map.of("data." + extension, file, "readme.txt", "About".getBytes(ISO_8859_1)));
    for (byte[] stored : List.of(file, Tables.gzip(file), archive)) {
      assertThatThrownBy(() -> tables.read(stored, "", "x"))
          .hasMessageContainingAll(name, "is not read", remedy);
    }
    assertThat(
            tables
                .read(
                    Tables.zip(
                        Map.of("data." + extension, file, "data.txt", "x\n1".getBytes(ISO_8859_1))),
                    "",
                    "x")
                .rows())
        .containsExactly("1");
  }

  @Test
  void shouldPreferCsvWhereAnArchiveHasATableInSeveralFormats() throws IOException {
    byte[] csv = "unit\nZ".getBytes(ISO_8859_1);
    byte[] json = "{\"unit\": \"Y\"}".getBytes(ISO_8859_1);
    byte[] zip =
        Tables.zip(Map.of("a.csv", csv, "a.dta", Tables.sample("haven-14.dta"), "a.json", json));
    assertThat(tables.read(zip, "", "unit").rows()).containsExactly("Z");
    assertThat(tables.read(zip, "").rows()).containsExactly("Z");
    assertThat(tables.read(zip, "", "unit", "regime").rows()).hasSize(4);
  }

  @Test
  void shouldRefuseAnArchiveWithAZeroInAName() throws IOException {
    byte[] zip = Tables.zip(Map.of("a\0.csv", new byte[1]));
    assertThatThrownBy(() -> tables.read(zip, "")).hasMessageContaining("entry is damaged");
  }

  /** Each sheet is its name, a colon, and rows with slashes between them. */
  private static byte[] workbook(String... sheets) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      for (String text : sheets) {
        Worksheet sheet = book.newWorksheet(text.substring(0, text.indexOf(':')));
        String[] rows = text.substring(text.indexOf(':') + 1).split("/", -1);
        for (int row = 0; row < rows.length; row++) {
          String[] cells = rows[row].split(",", -1);
          for (int column = 0; column < cells.length; column++) {
            sheet.value(row, column, cells[column]);
          }
        }
      }
    }
    return bytes.toByteArray();
  }
}
