package io.spillover.app.files.formats;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.app.Fuzzer;
import io.spillover.study.series.FileFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No damage to a file gives anything but rows or a {@code UserError}. See {@link Fuzzer}. */
class FormatsFuzzTest {
  private static final String CSV =
      "Title\nunit,date,x\n#adm1,#date,\n\"A, \"\"b\"\"\n\",2020-01-07,1.5\r\nB,,\n";

  private Tables tables;

  @BeforeEach
  void open(@TempDir Path directory) {
    tables = new Tables(directory);
  }

  @Test
  void shouldSurviveDamagedText() {
    List<byte[]> seeds =
        List.of(
            CSV.getBytes(UTF_8),
            ("sep=;\n" + CSV.replace(',', ';')).getBytes(UTF_16),
            "unit\tname\tx\nA\t\"Red\t1\nB\t\"Free\" men\t2\nC\t\"a\nb\"\t3".getBytes(UTF_8));
    Fuzzer.ofBytes("csv", seeds).withTokens(";", "|", "#a+b").run(400, this::read);
    FileFormat headless = Tables.format("columns: [unit, name, x], quote: none");
    Fuzzer.ofText("headless", "A\t\"\t1\nB\t\t2\n")
        .run(100, bytes -> tables.read(bytes, headless, "x"));
  }

  @Test
  void shouldSurviveDamagedJson() {
    String record =
        "{\"unit\": \"A\\u00e9\", \"x\": 1.5e3, \"at\": {\"p\": [1, [2], {\"q\": null}]}}";
    String envelope =
        ("{'schema':{'type':'struct','fields':[{'field':'x','name':'io.debezium.time.Date'},{'field':'y',"
             + "'name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}}]},'payload':{'x':1,'y':'AQ=='}}")
            .replace('\'', '"');
    Fuzzer.ofText(
            "json",
            envelope,
            record + "\n" + record,
            "[{}, [" + record + "]]",
            "{\"n\": [], \"a\": {\"data\": [" + record + "]}}")
        .withTokens("{", "}", "[", "]", "{\"a\":", "null", "\\")
        .run(500, this::read);
  }

  @Test
  void shouldSurviveADamagedWorkbook() throws IOException {
    byte[] book =
        Tables.workbook(
            "<row r='1'><c r='A1' t='s'><v>0</v></c><c"
                + " t='inlineStr'><is><t>x</t></is></c></row><row><c s='1'><v>43837.5</v></c><c"
                + " r='B2' s='2'><f>1+3</f><v>4</v></c><c t='b'><v>1</v></c></row>",
            "<si><r><t>un</t></r><r><t>it&amp;</t></r><rPh><t>u</t></rPh></si>");
    Fuzzer.ofBytes("xlsx", List.of(book))
        .insideZip()
        .withTokens(
            "<c>",
            "</c>",
            "<row>",
            "<v>",
            "<si>",
            "&#0;",
            "ZZZZZZZ",
            "<![CDATA[",
            "<?a?>",
            "<!DOCTYPE a>")
        .run(400, this::read);
  }

  @Test
  void shouldSurviveADamagedArchive() throws IOException {
    byte[] csv = CSV.getBytes(UTF_8);
    byte[] inner = Tables.zip(Map.of("a.csv.gz", Tables.gzip(csv), "b.txt", new byte[1]));
    Fuzzer.ofBytes("archive", List.of(Tables.gzip(csv), inner, Tables.zip(Map.of("a.zip", inner))))
        .run(400, this::read);
  }

  @Test
  void shouldSurviveADamagedStataFile() {
    Fuzzer.ofBytes(
            "dta",
            samples(
                "haven-8.dta",
                "haven-13.dta",
                "haven-15.dta",
                "pandas-114-big.dta",
                "pandas-117-little.dta"))
        .withTokens("GSO", "<lbl>", "<ch>", "%tC", "%tw")
        .run(800, this::read);
  }

  @Test
  void shouldSurviveADamagedParquetFile() throws IOException {
    Fuzzer.ofBytes(
            "parquet",
            samples("duckdb-types.parquet", "duckdb-plain.parquet", "duckdb-plain-v2.parquet"))
        .run(600, this::read);
    Fuzzer.ofBytes("parquet-pages", List.of(ParquetTest.secondVersion(), ParquetTest.prefixed()))
        .run(300, this::read);
  }

  @Test
  void shouldSurviveADamagedAvroFile() throws IOException {
    Schema schema =
        SchemaBuilder.record("Row")
            .fields()
            .requiredString("unit")
            .optionalDouble("x")
            .name("tags")
            .type()
            .array()
            .items()
            .intType()
            .noDefault()
            .endRecord();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataFileWriter<GenericRecord> writer =
        new DataFileWriter<>(new GenericDatumWriter<>(schema))) {
      writer.create(schema, bytes, new byte[16]);
      for (int i = 0; i < 12; i++) {
        writer.append(
            new GenericRecordBuilder(schema)
                .set("unit", "A")
                .set("x", 1.5)
                .set("tags", List.of(i))
                .build());
      }
    }
    Fuzzer.ofBytes("avro", List.of(bytes.toByteArray())).run(400, this::read);
  }

  private void read(byte[] file) throws IOException {
    tables.read(file, FileFormat.DETECTED, "unit", "x");
  }

  private static List<byte[]> samples(String... names) {
    return Stream.of(names).map(Tables::sample).toList();
  }
}
