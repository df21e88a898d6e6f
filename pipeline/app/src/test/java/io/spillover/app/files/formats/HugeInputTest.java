package io.spillover.app.files.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.files.Expansion;
import io.spillover.app.files.TableLimits;
import io.spillover.study.UserError;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.NullInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Input beyond the limits is refused before it is held. */
class HugeInputTest {
  private Tables tables;

  @BeforeEach
  void open(@TempDir Path directory) {
    tables = new Tables(directory);
  }

  @Test
  void shouldRefuseARowThatIsTooLongInEveryKindOfText() throws IOException {
    String cell = "a".repeat(TableLimits.MAX_ROW_CHARACTERS + (1 << 20));
    assertRefused(
        utf8("unit,x\nA,1\nB,\"" + cell), ":3: the row has more than 16,000,000 characters");
    assertRefused(utf8("unit\tx\nA\t" + cell), ":2: the row has more than 16,000,000 characters");
    assertRefused(utf8("{\"x\": \"" + cell + "\"}"), ":1: cannot be read as JSON", "16000000");
    assertThat(tables.read("unit,x\nA," + "1".repeat(1 << 20), "", "x").rows()).hasSize(1);
  }

  @Test
  void shouldRefuseTooManyColumns() throws IOException {
    for (int columns : new int[] {TableLimits.MAX_COLUMNS + 1, 3_000_000}) {
      assertRefused(
          utf8("x" + ",".repeat(columns - 1) + "\n"), ":1: there are more than 120,000 columns");
    }
    String records =
        IntStream.rangeClosed(0, TableLimits.MAX_COLUMNS)
            .mapToObj(i -> "{\"k" + i + "\":1}")
            .collect(Collectors.joining());
    assertRefused(utf8(records), "more than 120,000 columns");
    assertRefused(utf8("{\"a\":".repeat(100_000)), "nesting depth");
  }

  /** A gzip file may have many members, which makes a bomb quick to build. */
  @Test
  void shouldRefuseAGzipFileThatExpandsEnormouslyAlsoInsideAZip() throws IOException {
    ByteArrayOutputStream bomb = new ByteArrayOutputStream();
    bomb.writeBytes(
        Tables.gzip(
            utf8(
                new Random(1)
                    .ints(20_000)
                    .mapToObj(i -> "A," + i)
                    .collect(Collectors.joining("\n", "unit,x\n", "\n")))));
    byte[] member = Tables.gzip(utf8("\n".repeat(4 << 20)));
    IntStream.range(0, 1000).forEach(i -> bomb.writeBytes(member));
    assertRefused(bomb.toByteArray(), "expands to more than", "unpack it");
    assertRefused(
        Tables.zip(Map.of("a.csv.gz", bomb.toByteArray())), "a.csv.gz", "expands to more than");
  }

  @Test
  void shouldRefuseAnEntryByItsStatedSizeAndCountItsBytesToo() throws IOException {
    for (String entry : new String[] {"a.csv", "xl/t.xml"}) {
      byte[] zip =
          entry.equals("a.csv") ? Tables.zip(Map.of(entry, utf8("x\n1"))) : Tables.workbook("", "");
      // In the central directory, the size lies 22 bytes before the name.
      int size = new String(zip, ISO_8859_1).lastIndexOf(entry) - 22;
      assertRefused(
          ByteBuffer.wrap(zip)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putInt(size, Integer.MAX_VALUE)
              .array(),
          entry + " expands");
    }
    byte[] understated = Tables.zip(Map.of("a.csv", utf8("x\n1\n2\n")));
    ByteBuffer.wrap(understated)
        .put(new String(understated, ISO_8859_1).lastIndexOf("a.csv") - 22, (byte) 4);
    assertRefused(understated, "Checksum");
    Expansion expansion = new Expansion(1000);
    for (int pass = 0; pass < 3; pass++) {
      IOUtils.consume(expansion.limit("a", new NullInputStream(200 << 20), 500));
    }
    InputStream second = expansion.limit("b", new NullInputStream(200 << 20), 500);
    assertThatThrownBy(() -> IOUtils.consume(second)).hasMessageContaining("b expands");
    assertThat(
            IOUtils.consume(
                new Expansion(4 << 20).limit("a", new NullInputStream(700 << 20), 4 << 20)))
        .isEqualTo(700 << 20);
  }

  @Test
  void shouldRefuseAnArchiveOfTooManyTables() throws IOException {
    Map<String, byte[]> entries = new HashMap<>();
    IntStream.rangeClosed(0, 1000).forEach(i -> entries.put(i + ".csv", utf8("x\n" + i)));
    byte[] zip = Tables.zip(entries);
    assertRefused(zip, "more than 1,000 tables", "'entry'");
    assertThat(tables.read(zip, "entry: 7.csv").rows()).containsExactly("7");
  }

  @Test
  void shouldRefuseAWorkbookWhoseSharedStringsAreTooLongOrRepeatedTooOften() throws IOException {
    String cell = "<c t='s'><v>0</v></c>";
    String text = "<t>" + "a".repeat(200_000) + "</t>";
    assertRefused(
        Tables.workbook("", "<si>" + text + text + "</si>"), "more than 250,000 characters");
    assertRefused(
        Tables.workbook("<row>" + cell.repeat(100) + "</row>", "<si>" + text + "</si>"),
        "more than 16,000,000 characters");
    byte[] repeated =
        Tables.workbook(("<row>" + cell + "</row>").repeat(10_000), "<si>" + text + "</si>");
    assertThatThrownBy(() -> tables.read(repeated, "header: 9000"))
        .hasMessageContaining("expands to more than");
  }

  @Test
  void shouldRefuseAnAvroFileThatMisstatesItsSizesOrNestsEndlessly() throws IOException {
    assertRefused(avro("\"null\"", 1, 2_000_000_000, new byte[1]), "larger than 200 MiB");
    assertRefused(avro("\"null\"", 1, 100_000_000, new byte[1]), "cut short");
    assertRefused(avro("\"null\"", 1L << 40, 0, new byte[0]), "expands to more than");
    byte[] branches = utf8("\2".repeat(200_000));
    assertRefused(avro("[\"null\", \"R\"]", 1, branches.length, branches), "nests too deeply");
  }

  /** One block of a record R with a field x. */
  private static byte[] avro(String type, long count, long size, byte[] block) throws IOException {
    Schema schema =
        new Schema.Parser()
            .parse(
                "{'type': 'record', 'name': 'R', 'fields': [{'name': 'x', 'type': %s}]}"
                    .replace('\'', '"')
                    .formatted(type));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] marker = new byte[16];
    new DataFileWriter<>(new GenericDatumWriter<>(schema)).create(schema, bytes, marker).close();
    BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
    out.writeLong(count);
    out.writeLong(size);
    out.writeFixed(block);
    out.writeFixed(marker);
    return bytes.toByteArray();
  }

  private void assertRefused(byte[] file, String... words) {
    assertThatThrownBy(() -> tables.read(file, "", "x"))
        .isInstanceOf(UserError.class)
        .hasMessageContainingAll(words);
  }

  private static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }
}
