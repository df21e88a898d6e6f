package io.spillover.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Guards the promise that what was written with a released schema stays readable, both ways. */
class CompatibilityTest {
  static List<Schema> released() throws IOException {
    List<Schema> schemas = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("released"))) {
      for (Path file : files.toList()) {
        Files.readAllLines(file).forEach(line -> schemas.add(new Schema.Parser().parse(line)));
      }
    }
    return schemas;
  }

  @ParameterizedTest
  @MethodSource("released")
  void shouldReadEachOthersMessages(Schema released) throws Exception {
    Schema current = Wire.blank(released.getName()).getSchema();
    assertThat(SchemaCompatibility.checkReaderWriterCompatibility(released, current).getType())
        .isEqualTo(SchemaCompatibilityType.COMPATIBLE);
    WriterSchema.of(released);
    for (Object datum : new RandomData(released, 20, 1)) {
      assertThat(Wire.decode(encode(released, datum)).getSchema()).isEqualTo(current);
    }
  }

  @Test
  void shouldHaveEveryCurrentSchemaAmongTheReleased() throws Exception {
    assertThat(released().stream().map(SchemaNormalization::toParsingForm))
        .containsAll(Wire.schemas().stream().map(SchemaNormalization::toParsingForm).toList());
  }

  @Test
  void shouldResolveAnOlderAndANewerWriter() throws Exception {
    Schema older =
        SchemaBuilder.record("UnitRecord")
            .namespace("com.example")
            .fields()
            .requiredString("unit")
            .requiredString("series")
            .requiredInt("value")
            .endRecord();
    assertThat(read(older, Map.of("unit", "A", "series", "x", "value", 3)))
        .isEqualTo(new UnitRecord("x", null, null, "A", 3.0, false, null, false, null));
    Schema newer =
        SchemaBuilder.record("Watermark")
            .fields()
            .requiredString("series")
            .name("tags")
            .type()
            .array()
            .items()
            .stringType()
            .noDefault()
            .optionalLong("time")
            .endRecord();
    assertThat(read(newer, Map.of("series", "x", "tags", List.of("a", "b"), "time", 5L)))
        .isEqualTo(new Watermark("x", Instant.ofEpochMilli(5), false));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          UnitRecord | {'name':'unit','type':'string'} | READER_FIELD_MISSING_DEFAULT_VALUE
          UnitRecord | {'name':'series','type':'string'},{'name':'value','type':'string'} | MISSING_UNION_BRANCH
          UnitRecord | {'name':'series','type':'string'},{'name':'time','type':{'type':'int','logicalType':'date'}} | time is a date
          UnitRecord | {'name':'series','type':'string'},{'name':'time','type':['null',{'type':'long','logicalType':'timestamp-micros'}]} | time is a timestamp-micros
          UnitRecord | {'name':'series','type':'string'},{'name':'TIME','type':{'type':'long','connect.name':'io.debezium.time.MicroTimestamp'}} | time is a io.debezium.time.MicroTimestamp
          UnitRecord | {'name':'series','type':'string'},{'name':'time','type':'long','logicalType':'timestamp-micros'} | time is a timestamp-micros
          UnitRecord | {'name':'series','type':'string'},{'name':'time','type':['int','null']} | time is an int
          UnitRecord | {'name':'series','type':'string'},{'name':'VALUE','type':['null','string']} | in the field value
          UnitRecord | {'name':'series','type':'string'},{'name':'VALUE','type':'int'},{'name':'Value','type':'int'} | two fields are called value
          Events | {'name':'series','type':'string'},{'name':'time','type':'long'} | Events is not one of
          Events | {'name':'series','type':'string'},{'name':'unit','type':'string'},{'name':'source','type':'string'},{'name':'target','type':'string'} | Events is not one of
          Order | {'name':'series','type':'string'} | Order is not one of
          """)
  void shouldRefuseAWriterThatWouldBeMisread(String name, String fields, String reason) {
    assertThatThrownBy(() -> WriterSchema.of(record(name, fields))).hasMessageContaining(reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'type':'array','items':'null'} | feffffffffffffff7f00
          {'type':'array','items':'double'} | fdffffff070000
          {'type':'array','items':'string'} | 010a808080800e00
          {'type':'map','values':'null'} | fdffffff070000
          'bytes' | 808080800e
          """)
  void shouldRefuseACountThatItsBytesCannotHold(String type, String hex) throws Exception {
    WriterSchema writer =
        WriterSchema.of(
            record("Probe", "{'name':'token','type':'long'},{'name':'more','type':" + type + "}"));
    assertThatThrownBy(() -> writer.read(HexFormat.of().parseHex("02" + hex), 0))
        .hasMessageContaining("cut short or damaged");
  }

  @Test
  void shouldRefuseEndlessNesting() throws Exception {
    WriterSchema writer =
        WriterSchema.of(
            record(
                "Probe", "{'name':'token','type':'long'},{'name':'next','type':['null','Probe']}"));
    assertThat(writer.read(HexFormat.of().parseHex("0e020400"), 0)).isEqualTo(new Probe(7L));
    assertThatThrownBy(
            () -> writer.read(HexFormat.of().parseHex("0202".repeat(100_000) + "0200"), 0))
        .hasMessageContaining("cut short or damaged");
  }

  @Test
  void shouldAllocateInProportionToAnyDamagedMessage() throws Exception {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    Random random = new Random(2);
    int read = 0;
    for (Schema schema : released()) {

      for (Object datum : new RandomData(schema, 30, 3)) {
        byte[] whole = encode(schema, datum);
        Wire.decode(whole);
        for (int trial = 0; trial < 100; trial++) {
          byte[] bytes = whole.clone();
          // Long varints, of either sign, are what turn into lengths and counts.
          int at = 10 + random.nextInt(bytes.length - 10);
          for (int end = Math.min(bytes.length, at + random.nextInt(6)); at < end; at++) {
            bytes[at] = (byte) (random.nextInt(128) | (at < end - 1 ? 0x80 : 0));
          }
          long before = threads.getCurrentThreadAllocatedBytes();
          try {
            Wire.decode(bytes);
            read++;
          } catch (UnreadableMessageException e) {
            assertThat(e.getMessage()).contains(schema.getName());
          }
          assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(16 << 20);
        }
      }
    }
    // Of each schema's 3,000 damaged messages, some must still be read and some refused.
    assertThat(read / released().size()).isBetween(300, 2_820);
  }

  @Test
  void shouldReadWhatKsqlWritesAndRejectOnlyANullThatIsRequired() throws Exception {
    Schema ksql =
        record(
            "KsqlDataSourceSchema",
            """
            {'name':'SERIES','type':['null','string'],'default':null},
            {'name':'UNIT','type':['null','string'],'default':null},
            {'name':'SOURCE','type':['null','string'],'default':null},
            {'name':'TIME','type':['null',{'type':'long','connect.version':1,
              'connect.name':'org.apache.kafka.connect.data.Timestamp',
              'logicalType':'timestamp-millis'}],'default':null},
            {'name':'VALUE','type':['null','float'],'default':null},
            {'name':'VERSION','type':['null','int'],'default':null},
            {'name':'DELETED','type':['null','boolean'],'default':null}
            """);
    assertThat(
            read(
                ksql,
                Map.of(
                    "SERIES", "x", "UNIT", "A", "TIME", -5L, "VALUE", 2.5f, "VERSION", 7, "DELETED",
                    true)))
        .isEqualTo(
            new UnitRecord("x", null, Instant.ofEpochMilli(-5), "A", 2.5, false, 7L, true, null));
    assertThat(read(ksql, Map.of("SERIES", "x")))
        .isEqualTo(new UnitRecord("x", null, null, null, null, false, null, false, null));
    assertThatThrownBy(() -> read(ksql, Map.of("UNIT", "A")))
        .hasMessageContaining("the field series is null");
  }

  @Test
  void shouldReadWhatConnectWritesWithNullLast() throws Exception {
    Schema dyads =
        record(
            "ConnectDefault",
            """
            {'name':'target','type':['string','null']},
            {'name':'source','type':[{'type':'string','avro.java.string':'String'},'null']},
            {'name':'series','type':['string','null']},
            {'name':'VALUE','type':'string'},
            {'name':'value','type':[{'type':'int','connect.type':'int16'},'null']},
            {'name':'missing','type':['boolean','null']}
            """);
    GenericRecord record = new GenericData.Record(dyads);
    Map.of("target", "B", "source", "A", "series", "x", "VALUE", "other", "value", 3)
        .forEach(record::put);
    assertThat(WriterSchema.of(dyads).read(encode(dyads, record), 10))
        .isEqualTo(new DyadRecord("x", null, null, "A", "B", 3.0, false, null, false, null));
    Schema watermarks =
        record(
            "ConnectDefault",
            """
            {'name':'series','type':['null','string']},
            {'name':'time','type':['null','long']},
            {'name':'partition_only','type':['null','boolean'],'default':null}
            """);
    assertThat(read(watermarks, Map.of("series", "x", "time", 5L)))
        .isEqualTo(new Watermark("x", Instant.ofEpochMilli(5), false));
  }

  private static Schema record(String name, String fields) {
    return new Schema.Parser()
        .parse(
            "{'type':'record','name':'%s','fields':[%s]}"
                .formatted(name, fields)
                .replace('\'', '"'));
  }

  private static SpecificRecord read(Schema writer, Map<String, Object> fields) throws Exception {
    GenericRecordBuilder record = new GenericRecordBuilder(writer);
    fields.forEach(record::set);
    return WriterSchema.of(writer).read(encode(writer, record.build()), 10);
  }

  private static byte[] encode(Schema schema, Object datum) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new BinaryMessageEncoder<>(GenericData.get(), schema).encode(datum, bytes);
    return bytes.toByteArray();
  }
}
