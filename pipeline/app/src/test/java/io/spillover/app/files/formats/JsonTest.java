package io.spillover.app.files.formats;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.Workspace;
import io.spillover.app.files.json.JsonFields;
import io.spillover.study.UserError;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  private static final String FIRST =
      json(
          "{'id': 12345678901234567890, 'at': {'name': ' Côte ', 'point': [1.50, -2e0]}, 'x':"
              + " null}");
  private static final String SECOND = json("{'x': NaN, 'late': true, 'at': null, 'id': 2.0}");
  private static final List<String> ROWS =
      List.of("Côte|1.5|-2|12345678901234567890||", "|||2|true|");

  private Tables tables;
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    tables = new Tables(directory);
    work = new Workspace(directory);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@1\n@2\n",
        "\uFEFF\r\n@1\r\n\r\n{}\r\n@2",
        "[@1,@2]",
        "[\n @1,\n @2\n]\n[]",
        "{'status': 200, 'messages': [], 'data': [@1, @2], 'next': {'page': 2}}",
        "{'result': {'fields': [{'type': 'int'}], 'records': [@1, @2]}}",
        "[{'page': 1}, [@1, @2]]"
      })
  void shouldFindTheRecordsAndFlattenThem(String layout) throws IOException {
    String text = json(layout).replace("@1", FIRST).replace("@2", SECOND);
    byte[] bytes = text.getBytes(UTF_8);
    for (byte[] stored :
        List.of(
            bytes,
            text.replace("\uFEFF", "").getBytes(UTF_16),
            Tables.gzip(bytes),
            Tables.zip(
                Map.of("a.json", bytes, "about.json", json("{'by': 'us'}").getBytes(UTF_8))))) {
      Tables.Read table = tables.read(stored, "", "id", "at.name");
      assertThat(table.header()).isEqualTo("at.name|at.point.0|at.point.1|id|late|x");
      assertThat(table.rows()).isEqualTo(ROWS);
    }
  }

  @Test
  void shouldNumberLinesInJsonLinesAndItemsInAList() throws IOException {
    assertThat(tables.read("\n" + FIRST + "\n\n" + SECOND, "").places())
        .containsExactly(":2", ":4");
    assertThat(tables.read("[" + FIRST + "," + SECOND + "]", "").places())
        .containsExactly(":1", ":2");
  }

  @Test
  void shouldAskWhichListIsMeantAndReadItFromEveryPage() throws IOException {
    String page = json("{'new': [{'x': 1}], 'old': [{'x': 2}], 'n': 1}\n");
    assertThatThrownBy(() -> tables.read(page, "", "x"))
        .hasMessageContaining("set 'records' to one of: 'new', 'old'");
    assertThat(tables.read(page + page, "records: old", "x").rows()).containsExactly("2", "2");
    assertThat(tables.read(page, "", "n").rows()).containsExactly("1|1|2");
    assertThatThrownBy(() -> tables.read(page, "records: n"))
        .hasMessageContaining("'n' is not a list");
    assertThatThrownBy(() -> tables.read(page, "records: m"))
        .hasMessageContaining("there is no 'm'");
  }

  @Test
  void shouldRejectARowWhoseFieldIsNoSingleValueRatherThanTakeItForMissing() {
    work.write(
        "a.jsonl",
        json(
            """
            {'unit': 'A', 'x': 1, 'other': [[1], {'a': 1, 'a': 2}]}
            {'unit': 'B', 'x': [2]}
            {'unit': {'name': 'C'}, 'x': 3}
            {'unit': 'D', 'x': 4, 'x': 5}
            """));
    Workspace.Outcome outcome =
        work.study("{study: s, series: {x: {shape: unit, kind: value, file: a.jsonl}}}").fit();
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err())
        .contains("a.jsonl:2", "a list", "a.jsonl:3", "an object", "a.jsonl:4", "given twice");
    assertThat(work.lines("tables.csv", "x,")).singleElement().asString().endsWith("A,,,1");
  }

  @Test
  void shouldKeepTheColumnsFewWhereKeysAreData() throws IOException {
    String lines =
        IntStream.range(0, 3000)
            .mapToObj(i -> json("{'by': {'k%d': %1$d}}\n").formatted(i))
            .collect(Collectors.joining());
    assertThat(tables.read(lines, "", "by.k2999").header().split("\\|", -1))
        .contains("by.k2999")
        .hasSizeLessThan(1002);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'x': 1};{'x': 2 | :2: cannot be read as JSON (it is cut short",
        "[{'x': 1},;{'x': 2} | :2: cannot be read as JSON (it is cut short",
        "{'x': 1};{'x' 2};{'x': 3} | :2: cannot be read as JSON (Unexpected character",
        "{'x': 1};7 | :2: cannot be read as JSON (a record starts with '7'",
        "[['x'], [1]] | a record starts with '['"
      })
  void shouldStopAtTheLineThatIsNotJson(String text, String message) {
    assertThatThrownBy(() -> tables.read(json(text).replace(';', '\n'), ""))
        .isInstanceOf(UserError.class)
        .hasMessageContaining(message);
  }

  @Test
  void shouldTakeTextThatStartsWithABracketForCsv() throws IOException {
    assertThat(tables.read("[id],{x}\n1,2", "").rows()).containsExactly("1|2");
  }

  @Test
  void shouldUnwrapKafkaConnectsEnvelopeInAMessageAndInAFileAlike() throws IOException {
    String schema =
        "'schema': {'type': 'struct', 'fields': ["
            + "{'field': 'unused'},".repeat(12)
            + """
            {'field': 'day', 'name': 'org.apache.kafka.connect.data.Date'},
            {'field': 'after', 'fields': [{'field': 'at', 'name': 'io.debezium.time.MicroTimestamp'}]},
            {'field': 'costs', 'items':
              {'name': 'org.apache.kafka.connect.data.Decimal', 'parameters': {'scale': '2'}}}]}
            """;
    // In base64, 1234 is the bytes D7 6D F8.
    String payload =
        "'payload': {'day': 18268, 'after': {'at': 1500000}, 'costs': ['1234', 1234, null]}";
    for (String text :
        List.of(
            json("{" + schema + "," + payload + "}"), json("{" + payload + "," + schema + "}"))) {
      assertThat(message(text))
          .containsEntry("day", "2020-01-07")
          .containsEntry("costs.0", "-26588.24");
      Tables.Read table = tables.read(text, "");
      assertThat(table.header()).isEqualTo("after.at|costs.0|costs.1|costs.2|day");
      assertThat(table.rows())
          .containsExactly("1970-01-01T00:00:01.500Z|-26588.24|1234||2020-01-07");
    }
    assertThat(message("{" + schema + ", 'payload': null}")).isEmpty();
    assertThat(message("{'schema': null, 'payload': {'a': 1}}")).isEqualTo(Map.of("a", "1"));
    assertThat(message("{'schema': 'v2', 'payload': {'a': 1}}")).containsEntry("payload.a", "1");
    assertThat(message("{" + schema + ", 'payload': {'a': 1}, 'id': 2}"))
        .containsEntry("payload.a", "1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "7", "[{}]", "{} {}", "{'a': 1", "{'a': 1}x"})
  void shouldRefuseAMessageThatIsNotOneObject(String text) {
    assertThatThrownBy(() -> message(text)).isInstanceOf(IOException.class);
  }

  private static Map<String, String> message(String text) throws IOException {
    return JsonFields.ofMessage(json(text).getBytes(UTF_8), FileFormat.DETECTED);
  }

  private static String json(String text) {
    return text.replace('\'', '"');
  }
}
