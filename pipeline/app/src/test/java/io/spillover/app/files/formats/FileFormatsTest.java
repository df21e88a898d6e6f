package io.spillover.app.files.formats;

import static io.spillover.app.files.formats.Tables.zip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, saved in many ways, gives one result. */
class FileFormatsTest {
  private static final String CLEAN =
      """
      unit,date,x,note
      Côte,2020-01-07,1234.5,a
      NA,2020-03-04,-0.25,b
      004,2020-12-25,,c
      B,2020-12-25,1234567,d
      """;
  private static final List<String> TABLE =
      List.of(
          "2020-01-07,Côte,,,1234.5",
          "2020-03-04,NA,,,-0.25",
          "2020-12-25,004,,,",
          "2020-12-25,B,,,1234567");
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work = new Workspace(directory);
  }

  private Workspace.Outcome fit(byte[] file, String keys) throws IOException {
    Files.write(work.path("x"), file);
    return work.study(
            """
            study: s
            period: day
            series:
              x: {shape: unit, kind: value, file: x, time: date\
            """
                + keys
                + "}")
        .fit();
  }

  private void assertReads(byte[] file, String keys) throws IOException {
    Workspace.Outcome outcome = fit(file, keys);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(work.lines("tables.csv", "x,")).isEqualTo(TABLE);
  }

  private void assertStops(byte[] file, String keys, String... words) throws IOException {
    Workspace.Outcome outcome = fit(file, keys);
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(words).doesNotContain("\tat ");
  }

  private static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }

  private static String dated(String first, String second, String third) {
    return CLEAN
        .replace("2020-01-07", first)
        .replace("2020-03-04", second)
        .replace("2020-12-25", third);
  }

  static Stream<Arguments> savedForms() {
    String semicolons = CLEAN.replace(',', ';');
    Map<String, byte[]> forms = new LinkedHashMap<>();
    forms.put("clean", utf8(CLEAN));
    forms.put("byte-order mark", utf8("\uFEFF" + CLEAN));
    forms.put("UTF-16", CLEAN.getBytes(StandardCharsets.UTF_16));
    forms.put("UTF-16 without a mark", CLEAN.getBytes(StandardCharsets.UTF_16LE));
    forms.put("Windows-1252", CLEAN.getBytes(WINDOWS));
    forms.put(
        "Windows-1252 far down",
        CLEAN.replace("note\n", "note" + "\n".repeat(300_000)).getBytes(WINDOWS));
    forms.put("semicolons", utf8(semicolons));
    forms.put("Excel's hint", utf8("sep=;\n" + semicolons));
    forms.put("tabs", utf8(CLEAN.replace(',', '\t')));
    forms.put("decimal commas", utf8(semicolons.replace('.', ',')));
    forms.put(
        "grouped by points",
        utf8(
            semicolons
                .replace('.', ',')
                .replace("1234,", "1.234,")
                .replace("1234567", "1.234.567")));
    forms.put(
        "grouped by commas",
        utf8(CLEAN.replace("1234.5", "\"1,234.5\"").replace("1234567", "\"1,234,567\"")));
    forms.put(
        "grouped by spaces",
        utf8(CLEAN.replace("1234567", "1\u202f234\u202f567").replace("-0.", "−0.")));
    forms.put("CRLF", utf8(CLEAN.replace("\n", "\r\n")));
    forms.put("CR", utf8(CLEAN.replace('\n', '\r')));
    forms.put("empty rows", utf8("\n,,,\n" + CLEAN.replace("\n", "\n\n ,,,\n")));
    forms.put("title", utf8("Table 1, by day, revised, again\nSource: us;;;\n\n" + semicolons));
    forms.put(
        "header's case and spaces", utf8(CLEAN.replace("unit,date,x", " UNIT\u00a0,\"Date \", X")));
    forms.put("line breaks in quotes", utf8(CLEAN.replace(",a\n", ",\"a,\r\n\"\"b\"\"\n\"\n")));
    forms.put("NA", utf8(CLEAN.replace(",,c", ",NA,c")));
    forms.put("Stata's dot", utf8(CLEAN.replace(",,c", ",.,c")));
    forms.put("timestamps", utf8(CLEAN.replaceAll("(2020-..-..)", "$1 00:00:00.000")));
    forms.put("months by name", utf8(dated("07 January 2020", "\"Mar 4, 2020\"", "25dec2020")));
    forms.put("day first", utf8(dated("07/01/2020", "04/03/2020", "25/12/2020")));
    forms.put("month first", utf8(dated("1/7/2020", "3/4/2020 1:30 PM", "12/25/2020")));
    return forms.entrySet().stream().map(form -> Arguments.of(form.getKey(), form.getValue()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("savedForms")
  void shouldReadCsvAsItIsSaved(String name, byte[] file) throws IOException {
    assertReads(file, "");
  }

  @Test
  void shouldSayThatACodePageWasGuessedAndTakeAnother() throws IOException {
    assertThat(fit(CLEAN.getBytes(WINDOWS), "").err()).contains("Windows-1252", "'encoding'");
    assertReads(CLEAN.getBytes(Charset.forName("IBM850")), ", encoding: cp850");
    assertReads(
        utf8("unit date x\n" + CLEAN.replace(",,", ",NA,").replace(',', ' ')),
        ", delimiter: space, header: 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "A;03/04/2020;1 | dates: day-first | 2020-04-03,A,,,1",
        "A;03/04/2020;1 | dates: month-first | 2020-03-04,A,,,1",
        "A;03/04/2020;1 B;13/04/2020;1 C;04/14/2020;1 | dates: day-first | 2020-04-03,A,,,1",
        "A;2020-01-01;1,234 B;2020-01-01;7 | decimal: comma | 2020-01-01,A,,,1.234",
        "A;2020-01-01;1,234 | decimal: point | 2020-01-01,A,,,1234",
        "A;2020-01-01;1.234 B;2020-01-01;987 | decimal: comma | 2020-01-01,A,,,1234",
        "A;2020-01-01;1.234 B;2020-01-01;2.345 C;2020-01-01;1,5 | decimal: point |"
            + " 2020-01-01,A,,,1.234",
        "A;2020-01-01;1,234 B;2020-01-01;2,345 C;2020-01-01;1.5 | decimal: comma |"
            + " 2020-01-01,A,,,1.234",
        "A;2020-01-01;1,234 B;2020-01-01;1,5 C;2020-01-01;1.5 | decimal: point |"
            + " 2020-01-01,A,,,1234",
      })
  void shouldStopAtAnAmbiguousCellAndNameTheKeyThatResolvesIt(String rows, String key, String first)
      throws IOException {
    byte[] file = utf8("unit;date;x\n" + rows.replace(' ', '\n'));
    assertStops(file, "", "x:2: in column", "'" + key + "'");
    fit(file, ", " + key);
    assertThat(work.lines("tables.csv", "x,")).first().isEqualTo(first);
  }

  @Test
  void shouldInferTheDecimalMarkFromALaterNumberButNotFromAnIsolatedOne() throws IOException {
    fit(utf8("unit;date;x\nA;2020-01-01;1,234\nB;2020-01-01;0,5"), "");
    assertThat(work.lines("tables.csv", "x,2020-01-01,")).containsExactly("A,,,1.234", "B,,,0.5");
    assertStops(utf8("unit\tdate\tx\tshare\nA\t2020-01-01\t1.234\t0,5"), "", "'1.234' could be");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "; | 1.234 2.500 | 1.234 2.5 | 0 | read with a decimal point",
        "; | 1.234 12345 7 | 1.234 12345 7 | 0 | ``",
        "; | 1.234;0.5 7 | 1.234 7 | 0 | ``",
        "; | 1.234e5 7 | 123400 7 | 0 | ``",
        "; | 1,234E+05 7 | 123400 7 | 0 | ``",
        "; | 1.234 2.345 1.000,5 | 1234 2345 1000.5 | 0 | ``",
        "; | 1.234 0.5 2.25 1,5 | 1.234 0.5 2.25 | 1 | another decimal mark",
        ", | 1.234 2.345 \"1,5\" | 1.234 2.345 | 1 | another decimal mark",
        ", | 0.5 \"1,234\" 2.25 | 0.5 1234 2.25 | 0 | ``",
        ", | 5 \"1,234\" 7 | 5 7 | 1 | 'decimal: point'",
        ", | 0.5 \"1,234\" 2.25 \"1,5\" 3.5 | 0.5 2.25 3.5 | 1 | 'decimal: point'",
      })
  void shouldNotStopForAnIsolatedNumberNorForUncontradictedPoints(
      String delimiter, String cells, String read, int status, String said) throws IOException {
    StringBuilder file = new StringBuilder("unit,date,x,other\n".replace(",", delimiter));
    char unit = 'A';
    for (String cell : cells.split(" ", -1)) {
      file.append(String.join(delimiter, "U" + unit++, "2020-01-01", cell))
          .append(cell.contains(";") ? "" : delimiter)
          .append('\n');
    }
    Workspace.Outcome outcome = fit(utf8(file.toString()), "");
    assertThat(outcome.status()).as(outcome.err()).isEqualTo(status);
    assertThat(outcome.err()).contains(said).matches(err -> err.isEmpty() == said.isEmpty());
    assertThat(work.lines("tables.csv", "x,").stream().map(line -> line.replaceAll(".*,", "")))
        .containsExactly(read.split(" ", -1));
  }

  @Test
  void shouldRejectAnIsolatedAmbiguousDateAndKeepTheRest() throws IOException {
    Workspace.Outcome outcome = fit(utf8(CLEAN + "C,03/04/2020,1,\n"), "");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("x:6", "'dates: day-first'");
    assertThat(work.lines("tables.csv", "x,")).isEqualTo(TABLE);
  }

  @Test
  void shouldGiveFileLineColumnAndValueOfEachBadRow() throws IOException {
    String bad =
        """
        C,2020-01-01,=SUM(A1),
        D,07/01/20,1,
        ,2020-01-01,1,
        E,2999-01-01,1,
        F,2020-01-01,\"1,5\",
        G
        """;
    Workspace.Outcome outcome = fit(utf8(CLEAN + bad + "H,-3,1,\n".repeat(5)), "");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(work.lines("tables.csv", "x,")).isEqualTo(TABLE);
    assertThat(work.read("fit/rejects.csv"))
        .startsWith("series,origin,reason,file,line,column,value\n");
    assertThat(
            work.lines("rejects.csv", "").stream()
                .map(
                    line ->
                        line.substring(line.lastIndexOf(work.path("x") + ",")).split(",", 2)[1]))
        .startsWith(
            "6,x,'=SUM(A1)",
            "7,date,07/01/20",
            "8,unit,",
            "9,date,2999-01-01",
            "10,x,\"1,5\"",
            "11,,",
            "12,date,-3");
    assertThat(outcome.err())
        .contains("century", "11 rejected records", "7 in " + work.path("x") + ", column 'date'");
  }

  @Test
  void shouldFindTheTableInAZipOrAskForIt() throws IOException {
    assertReads(
        zip(
            Map.of(
                "v1/data.csv",
                utf8(CLEAN),
                "v1/other.csv",
                utf8("a,b\n1,2"),
                "read.txt",
                utf8("\"Hi\" there"),
                "__MACOSX/._data.csv",
                new byte[9])),
        "");
    byte[] two =
        zip(Map.of("v1/new.csv", utf8(CLEAN), "v1/old.csv", utf8(CLEAN.replace("B,", "C,"))));
    assertStops(two, "", "set 'entry' to one of: 'v1/new.csv', 'v1/old.csv'");
    assertReads(two, ", entry: new*");
    assertReads(zip(Map.of("book.xlsx", workbook())), "");
    assertStops(Arrays.copyOf(two, two.length / 2), "", "cannot be read");
  }

  private static byte[] workbook() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      book.newWorksheet("Notes").value(0, 0, "About these data");
      Worksheet sheet = book.newWorksheet("Data");
      sheet.value(0, 1, "A title");
      List<String> header = List.of("Unit", "date", "x", "note");
      IntStream.range(0, 4).forEach(column -> sheet.value(2, column + 1, header.get(column)));
      sheet.value(3, 1, "Côte");
      sheet.inlineString(4, 1, "NA");
      sheet.value(5, 1, 4);
      sheet.style(5, 1).format("000").set();
      sheet.value(7, 1, "B");
      sheet.value(3, 2, LocalDate.of(2020, 1, 7));
      sheet.value(4, 2, LocalDateTime.of(2020, 3, 4, 23, 59));
      sheet.value(5, 2, LocalDate.of(2020, 12, 25));
      sheet.range(3, 2, 5, 2).style().format("m/d/yy").set();
      sheet.value(7, 2, "25 Dec 2020");
      sheet.value(3, 3, 1234.5);
      sheet.style(3, 3).format("#,##0 \"days\"").set();
      sheet.value(4, 3, -0.25);
      sheet.value(4, 7, "a note beside the table");
      sheet.value(7, 3, 1234567);
    }
    return bytes.toByteArray();
  }

  @Test
  void shouldReadAWorkbookByItsValuesAndFormats() throws IOException {
    assertReads(workbook(), "");
    assertReads(workbook(), ", sheet: data, decimal: comma");
    assertStops(workbook(), ", sheet: Dta", "set 'sheet' to one of: 'Notes', 'Data'");
    assertStops(HexFormat.of().parseHex("d0cf11e0a1b11ae1"), "", ".xls workbook");
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "deflate", "snappy"})
  void shouldReadAvroByItsLogicalTypesAndRefuseItCutShort(String codec) throws IOException {
    Schema schema =
        new Schema.Parser()
            .parse(
                """
                {"type": "record", "name": "Row", "fields": [
                  {"name": "unit", "type": "string"},
                  {"name": "date", "type": [{"type": "int", "logicalType": "date"},
                                            {"type": "long", "logicalType": "timestamp-micros"}]},
                  {"name": "x", "type": ["null", "double",
                    {"type": "bytes", "logicalType": "decimal", "precision": 9, "scale": 2}]}]}
                """);
    Schema decimal = schema.getField("x").schema().getTypes().get(2);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataFileWriter<GenericRecord> writer =
        new DataFileWriter<>(new GenericDatumWriter<>(schema))) {
      writer.setCodec(CodecFactory.fromString(codec)).create(schema, bytes);
      GenericRecordBuilder row = new GenericRecordBuilder(schema);
      writer.append(row.set("unit", "Côte").set("date", 18_268).set("x", 1234.5).build());
      ByteBuffer quarter =
          new Conversions.DecimalConversion()
              .toBytes(new BigDecimal("-0.25"), decimal, decimal.getLogicalType());
      writer.append(
          row.set("unit", "NA").set("date", 1_583_300_000_000_000L).set("x", quarter).build());
      writer.sync();
      writer.append(row.set("unit", "004").set("date", 18_621).set("x", null).build());
      writer.append(row.set("unit", "B").set("x", 1234567.0).build());
    }
    assertReads(bytes.toByteArray(), "");
    assertStops(
        Arrays.copyOf(bytes.toByteArray(), bytes.size() - 20), "", "cannot be read as Avro");
  }
}
