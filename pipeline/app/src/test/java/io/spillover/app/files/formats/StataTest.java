package io.spillover.app.files.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.Workspace;
import io.spillover.study.UserError;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The samples are from pandas 1.5.3 and haven 2.5.1, by stata.py and stata.R. */
class StataTest {
  private Tables tables;
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    tables = new Tables(directory);
    work = new Workspace(directory);
  }

  @ParameterizedTest
  @ValueSource(ints = {114, 117, 118, 119})
  void shouldReadEveryTypeInBothByteOrders(int release) throws IOException {
    for (String order : new String[] {"little", "big"}) {
      Tables.Read table =
          tables.read(Tables.sample("pandas-" + release + "-" + order + ".dta"), "labels: regime");
      assertThat(table.header())
          .isEqualTo("unit|tiny|small|whole|single|x|regime|note|tc|td|tw|tm|tq|th|ty");
      assertThat(table.rows())
          .containsExactly(
              "Côte|100|32740|2147483620|0.1|1234.5|junta|a"
                  + " note|2020-01-07T14:30:00.250Z|2020-01-07|2020-01-01|2020-01|2020-Q1|2020-01-01|2020",
              "NA|-127|-32767|-2147483647|16777216|-0.25|élue||1959-12-30T23:59:59Z|1959-12-30|1959-12-24|1959-12|1959-Q4|1959-07-01|1959",
              "004|0|0|0|||junta|a note|||||||");
      assertThat(table.warnings().contains("Windows-1252")).isEqualTo(release < 118);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 10, 12, 13, 14, 15})
  void shouldReadExtendedMissingValuesLeapSecondsAndLongStrings(int stata) throws IOException {
    String note = stata < 13 ? "short" : "long ".repeat(500).strip();
    assertThat(tables.read(Tables.sample("haven-" + stata + ".dta"), "").rows())
        .containsExactly(
            "A|1.5|1|20|2020-01-07|1960-01-01T00:00:00Z|" + note,
            "B||2|10|1959-12-31|2016-12-31T23:59:59Z|",
            "C||3|30|2020-02-29|2017-01-01T00:00:00Z|" + note,
            "D||||||other");
  }

  /**
   * Neither writer makes one, so a strL is put into a big-endian file as the format describes it.
   */
  @ParameterizedTest
  @CsvSource({
    "117, 0000000800000001, 0000000800000001",
    "118, 0008000000000001, 000000080000000000000001",
    "119, 0000080000000001, 000000080000000000000001"
  })
  void shouldReadABigEndianLongString(int release, String reference, String key)
      throws IOException {
    String file = new String(Tables.sample("pandas-" + release + "-big.dta"), ISO_8859_1);
    int type = file.indexOf("<variable_types>") + "<variable_types>".length() + 2 * 7;
    int rows = file.indexOf("<data>") + "<data>".length();
    int width = (file.indexOf("</data>") - rows) / 3;
    int note = file.indexOf("a note", rows);
    String edited =
        (file.substring(0, type)
                + latin("8000")
                + file.substring(type + 2, note + width)
                + "a note"
                + file.substring(note + width + 6))
            .replace("a note", latin(reference))
            .replace("<strls>", "<strls>GSO" + latin(key + "8200000004") + "far\0");
    assertThat(tables.read(edited.getBytes(ISO_8859_1), "").rows())
        .hasSize(3)
        .allMatch(row -> row.contains("|far|"));
  }

  @Test
  void shouldReadItInsideGzipAndZip() throws IOException {
    byte[] file = Tables.sample("haven-14.dta");
    Tables.Read plain = tables.read(file, "");
    assertThat(tables.read(Tables.gzip(file), "")).isEqualTo(plain);
    assertThat(
            tables.read(Tables.zip(Map.of("a.dta", file, "codebook.pdf", new byte[9])), "").rows())
        .isEqualTo(plain.rows());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "unit: unit, where: {regime: junta} | B | false",
        "unit: unit, where: {regime: [10, elected]} | A B | false",
        "unit: unit, where: {regime: {not: [junta, 30]}} | A D | false",
        "unit: regime, where: {unit: [A, B]} | 10 20 | false",
        "unit: country, where: {unit: [A, B]} | 1 2 | true",
        "unit: country, labels: none, where: {unit: [A, B]} | 1 2 | false",
        "unit: country, labels: country, where: {country: [1, Niger]} | Chad Niger | false",
      })
  void shouldMatchNumbersOrLabelsAndWarnOfEncodedIds(String keys, String units, boolean warns)
      throws IOException {
    Files.write(work.path("a.dta"), Tables.sample("haven-14.dta"));
    Workspace.Outcome outcome =
        work.study("{study: s, series: {n: {shape: unit, kind: sum, file: a.dta, " + keys + "}}}")
            .fit();
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.err().contains("'labels: country'")).as(outcome.err()).isEqualTo(warns);
    assertThat(work.lines("tables.csv", "n,").stream().map(line -> line.split(",", -1)[1]))
        .containsExactly(units.split(" ", -1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"haven-14.dta", "haven-10.dta"})
  void shouldNeverTakeAPartOfTheRowsForTheWhole(String name) throws IOException {
    byte[] file = Tables.sample(name);
    int lastRow = new String(file, ISO_8859_1).indexOf("other");
    for (int length = 16; length < lastRow + 5; length += 37) {
      byte[] part = Arrays.copyOf(file, length);
      assertThatThrownBy(() -> tables.read(part, FileFormat.DETECTED))
          .isInstanceOf(UserError.class)
          .hasMessageContaining("cut short");
    }
  }

  @Test
  void shouldRefuseAHeaderThatMisstatesItsSizes() {
    byte[] file = Tables.sample("pandas-119-little.dta");
    String text = new String(file, ISO_8859_1);
    for (long rows : new long[] {2, 4, 1L << 40, Long.MAX_VALUE, -1}) {
      ByteBuffer edited =
          ByteBuffer.wrap(file.clone())
              .order(ByteOrder.LITTLE_ENDIAN)
              .putLong(text.indexOf("<N>") + 3, rows);
      assertThatThrownBy(() -> tables.read(edited.array(), ""))
          .hasMessageContaining("cannot be read as a Stata file");
    }
    byte[] wide = ByteBuffer.wrap(file.clone()).putInt(text.indexOf("<K>") + 3, -1).array();
    assertThatThrownBy(() -> tables.read(wide, ""))
        .hasMessageContaining("more than 120,000 columns");
    assertThatThrownBy(() -> tables.read(text.replace(">119<", ">120<").getBytes(ISO_8859_1), ""))
        .hasMessageContainingAll("format is 120", "saveold");
  }

  private static String latin(String hex) {
    return new String(HexFormat.of().parseHex(hex), ISO_8859_1);
  }
}
