package io.spillover.app.files.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Test;

class AvroFieldsTest {
  private static final Schema EVENT =
      new Schema.Parser()
          .parse(
              """
              {"type": "record", "name": "Event", "fields": [
                {"name": "day", "type": {"type": "int", "connect.name": "io.debezium.time.Date"}},
                {"name": "at", "type": ["null", {"type": "record", "name": "Place", "fields": [
                  {"name": "name", "type": "string"}, {"name": "parent", "type": ["Place", "null"]}]}]},
                {"name": "cost", "type": {"type": "bytes", "connect.parameters": {"scale": "2"},
                                          "connect.name": "org.apache.kafka.connect.data.Decimal"}}]}
              """);

  @Test
  void shouldNameNestedFieldsWithDotsAndStopAtARecordInsideItself() {
    assertThat(AvroFields.names(EVENT)).containsExactly("day", "at.name", "at.parent", "cost");
  }

  @Test
  void shouldGiveEveryCellAlsoForANullRecordAndFollowConnectsTypes() throws IOException {
    assertThat(
            flatten(
                "{'day': 18268, 'at': {'Place': {'name': ' Gao', 'parent': null}}, 'cost': 'A'}"))
        .isEqualTo(Map.of("day", "2020-01-07", "at.name", "Gao", "at.parent", "", "cost", "0.65"));
    assertThat(flatten("{'day': 0, 'at': null, 'cost': 'd'}"))
        .isEqualTo(Map.of("day", "1970-01-01", "at.name", "", "at.parent", "", "cost", "1"));
  }

  private static Map<String, String> flatten(String json) throws IOException {
    GenericRecord record =
        new GenericDatumReader<GenericRecord>(EVENT)
            .read(null, DecoderFactory.get().jsonDecoder(EVENT, json.replace('\'', '"')));
    return AvroFields.flatten(record, FileFormat.DETECTED);
  }
}
