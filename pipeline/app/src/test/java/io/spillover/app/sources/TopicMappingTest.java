package io.spillover.app.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.Workspace;
import io.spillover.app.console.Terminal;
import io.spillover.schemas.SourceMessage;
import io.spillover.streams.source.Mapping;
import io.spillover.streams.source.SourceMessages;
import io.spillover.streams.wire.Formats;
import io.spillover.study.UserError;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Rejection;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicMappingTest {
  private static final String FIELDS =
      "{'name':'day','type':{'type':'int','logicalType':'date'}},{'name':'unit','type':['null','string']},{'name':'deaths','type':['null','long']}";

  @TempDir private Path directory;

  private Mapping mapping(String keys) {
    Study study =
        new Workspace(directory)
            .study(
                "study: s\nperiod: month\nseries: {y: {shape: unit, kind: sum, topic: raw, "
                    + keys
                    + "}}")
            .study();
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return new TopicMapping(
        study, study.series("y"), Formats.DEFAULT, new Terminal(nowhere, nowhere));
  }

  private static SourceMessage message(byte[] value) {
    return new SourceMessage(
        "y",
        "raw",
        0,
        7L,
        1L,
        1L,
        ByteBuffer.wrap("k".getBytes(UTF_8)),
        value == null ? null : ByteBuffer.wrap(value),
        null,
        false);
  }

  private static SourceMessage json(String text) {
    return message(text.replace('\'', '"').getBytes(UTF_8));
  }

  private static String describe(Mapping.Mapped mapped) {
    return mapped.records().stream()
        .map(
            record ->
                record.deleted()
                    ? "withdraw " + record.id() + " " + record.version()
                    : record.source()
                        + " "
                        + Instant.ofEpochMilli(record.time()).toString().substring(0, 10)
                        + " "
                        + record.value())
        .collect(joining("; "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          time: t, value: n                          | {'unit':'A','t':202003,'n':2}             | A 2020-03-01 2.0
          time: t, value: n                          | {'UNIT':'A','T':20200305,'N':'2'}         | A 2020-03-05 2.0
          time: t, value: n                          | {'unit':'A','t':'2020-03-05'}             | A 2020-03-05 null
          time: t, dates: epoch-millis               | {'unit':'A','t':1583366400000}            | A 2020-03-05 null
          time: t, where: {k: x}                     | {'unit':'A','t':202003,'k':'z'}           | ``
          time: t, id: i, version: v, where: {k: x}  | {'i':1,'v':5,'unit':'A','t':202003,'k':'z'} | withdraw 1 4
          time: t, id: $key, where: {k: x}           | {'unit':'A','t':202003,'k':'z'}           | withdraw k null
          time: after.t, unit: after.u, id: after.i  | {'op':'d','before':{'i':3},'after':null}  | withdraw 3 null
          time: after.t, unit: after.u, id: $key     | {'op':'u','before':null,'after':{'u':'B','t':202004}} | B 2020-04-01 null
          """)
  void shouldMapJson(String keys, String message, String records) throws Exception {
    assertThat(describe(mapping("format: json, " + keys).read(json(message)))).isEqualTo(records);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'unit':'A','t':'03/04/2020','deaths':1}  | dates: day-first
          {'unit':'A','t':202003,'death':1}         | did you mean 'death'
          {'unit':'A','t':202003,'deaths':[1]}      | deaths
          {'unit':'A','t':202003} {}                | not one JSON object
          [1]                                       | not one JSON object
          """)
  void shouldRejectWhatItWouldHaveToGuess(String message, String remedy) {
    assertThatThrownBy(() -> mapping("format: json, time: t, value: deaths").read(json(message)))
        .isInstanceOf(Rejection.class)
        .hasMessageContaining(remedy);
  }

  @Test
  void shouldReadEachListedSchemaPlainOrAsASingleObjectAndOnlyRejectDamage() throws Exception {
    Schema older = schema("older", FIELDS);
    Schema newer = schema("newer", "{'name':'agency','type':'string'}," + FIELDS);
    Mapping mapping =
        mapping("format: avro, schema: [newer.avsc, older.avsc], time: day, value: deaths");
    Random random = new Random(1);
    for (Schema schema : List.of(older, newer)) {
      GenericRecordBuilder builder =
          new GenericRecordBuilder(schema).set("day", 18326).set("unit", "A").set("deaths", 4L);
      GenericRecord record =
          (schema.equals(newer) ? builder.set("agency", "wire") : builder).build();
      ByteArrayOutputStream plain = new ByteArrayOutputStream();
      new GenericDatumWriter<GenericRecord>(schema)
          .write(record, EncoderFactory.get().directBinaryEncoder(plain, null));
      for (byte[] value :
          List.of(
              plain.toByteArray(),
              SourceMessages.bytes(
                  new BinaryMessageEncoder<GenericRecord>(GenericData.get(), schema)
                      .encode(record)))) {
        assertThat(describe(mapping.read(message(value)))).isEqualTo("A 2020-03-05 4.0");
        int rejected = 0;
        for (int trial = 0; trial < 500; trial++) {
          byte[] damaged = value.clone();
          damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(256);
          try {
            mapping.read(message(damaged));
          } catch (Rejection expected) {
            rejected++;
          }
        }
        assertThat(rejected).isPositive();
      }
    }
  }

  @Test
  void shouldNameTheNearestFieldOfASchemaThatLacksOne() {
    schema("event", FIELDS);

    assertThatThrownBy(() -> mapping("format: avro, schema: event.avsc, time: day, value: death"))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("did you mean 'deaths'");
  }

  @Test
  void shouldChangeItsDigestOnlyWithWhatMapsAMessage() {
    String digest = mapping("format: json, time: t").digest();

    assertThat(mapping("time: t, format: json, gaps: [2020], idle: 1d").digest()).isEqualTo(digest);
    assertThat(
            Stream.of("time: u", "time: t, where: {k: x}", "time: t, recode: countries")
                .map(keys -> mapping("format: json, " + keys).digest()))
        .doesNotContain(digest)
        .doesNotHaveDuplicates();
  }

  private Schema schema(String file, String fields) {
    String text =
        "{'type':'record','name':'Event','fields':[%s]}".formatted(fields).replace('\'', '"');
    new Workspace(directory).write(file + ".avsc", text);
    return new Schema.Parser().parse(text);
  }
}
