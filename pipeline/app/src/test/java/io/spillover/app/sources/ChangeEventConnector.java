package io.spillover.app.sources;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;

/**
 * A source for Kafka Connect that gives a table's changes once, in the form that Debezium
 * documents.
 */
public final class ChangeEventConnector extends SourceConnector {
  private Map<String, String> settings;

  @Override
  public String version() {
    return "1";
  }

  @Override
  public void start(Map<String, String> given) {
    settings = given;
  }

  @Override
  public Class<? extends Task> taskClass() {
    return Changes.class;
  }

  @Override
  public List<Map<String, String>> taskConfigs(int most) {
    return List.of(settings);
  }

  @Override
  public void stop() {}

  @Override
  public ConfigDef config() {
    return new ConfigDef();
  }

  /** Leaves A with 3 and B with 7 in March 2020, and C with 2 in April. */
  public static final class Changes extends SourceTask {
    private static final Schema KEY =
        SchemaBuilder.struct().field("id", Schema.INT32_SCHEMA).build();
    private static final Schema ROW =
        SchemaBuilder.struct()
            .optional()
            .field("id", Schema.INT32_SCHEMA)
            .field("day", SchemaBuilder.int32().name("io.debezium.time.Date").build())
            .field("region", Schema.STRING_SCHEMA)
            .field("deaths", Decimal.schema(1))
            .build();
    private static final Schema ENVELOPE =
        SchemaBuilder.struct()
            .field("before", ROW)
            .field("after", ROW)
            .field("op", Schema.STRING_SCHEMA)
            .build();

    private String topic;
    private boolean done;

    @Override
    public String version() {
      return "1";
    }

    @Override
    public void start(Map<String, String> settings) {
      topic = settings.get("topic");
    }

    @Override
    public List<SourceRecord> poll() throws InterruptedException {
      if (done) {
        Thread.sleep(200);
        return List.of();
      }
      done = true;
      Struct wrong = row(2, "2020-03-09", "A", 5);
      Struct mistaken = row(3, "2020-03-11", "C", 9);
      return List.of(
          change(1, "r", null, row(1, "2020-03-05", "A", 3)),
          change(2, "c", null, wrong),
          change(3, "c", null, mistaken),
          change(2, "u", wrong, row(2, "2020-03-09", "B", 7)),
          change(3, "d", mistaken, null),
          record(3, null),
          change(4, "c", null, row(4, "2020-04-01", "C", 2)));
    }

    @Override
    public void stop() {}

    private static Struct row(int id, String day, String region, int deaths) {
      return new Struct(ROW)
          .put("id", id)
          .put("day", (int) LocalDate.parse(day).toEpochDay())
          .put("region", region)
          .put("deaths", BigDecimal.valueOf(10L * deaths, 1));
    }

    private SourceRecord change(int id, String operation, Struct before, Struct after) {
      return record(
          id, new Struct(ENVELOPE).put("before", before).put("after", after).put("op", operation));
    }

    private SourceRecord record(int id, Struct value) {
      return new SourceRecord(
          Map.of("table", topic),
          Map.of("id", id),
          topic,
          KEY,
          new Struct(KEY).put("id", id),
          value == null ? null : ENVELOPE,
          value);
    }
  }
}
