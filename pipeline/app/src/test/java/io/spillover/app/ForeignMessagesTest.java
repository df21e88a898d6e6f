package io.spillover.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.spillover.app.console.Terminal;
import io.spillover.app.dashboard.Dashboard;
import io.spillover.app.drawing.MapShapes;
import io.spillover.app.service.DiskSpace;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.app.service.HttpEndpoint;
import io.spillover.app.service.Service;
import io.spillover.schemas.CellBlock;
import io.spillover.schemas.Layout;
import io.spillover.schemas.Refit;
import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.Wire;
import io.spillover.streams.Topic;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.wire.FakeRegistry;
import io.spillover.streams.wire.Formats;
import io.spillover.streams.wire.RegistrySettings;
import io.spillover.streams.wire.SchemaRegistry;
import io.spillover.streams.wire.WireFormat;
import io.spillover.study.result.ResultKind;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** No single message stops the service or a command, and none is skipped without a word. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class ForeignMessagesTest {
  private static final byte[] TEXT = "hello".getBytes(UTF_8);

  private static EmbeddedBroker broker;
  private static Producer<String, byte[]> producer;
  private static int studies;

  private Workspace work;
  private FakeRegistry registry;

  @BeforeAll
  static void startBroker(@TempDir Path data) {
    broker = Brokers.start(data, 0, Map.of("message.max.bytes", "5000000"));
    producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", broker.address(), "max.request.size", "5000000"),
            new StringSerializer(),
            new ByteArraySerializer());
  }

  @AfterAll
  static void stopBroker() {
    producer.close();
    broker.close();
  }

  @BeforeEach
  void prepare(@TempDir Path directory) throws IOException {
    registry = new FakeRegistry(null);
    work =
        new Workspace(directory)
            .study(
                """
                study: foreign%d
                period: year
                series:
                  y: {shape: unit, kind: value, file: data.csv, unit: unit, time: year, value: y}
                  x: {shape: unit, kind: value, file: data.csv, unit: unit, time: year, value: x}
                models:
                  m: {estimator: ols, formula: y ~ x}
                """
                    .formatted(++studies))
            .csv("data.csv", "unit,year,y,x a,2020,1,1 b,2020,3,2 c,2020,4,4 d,2020,9,5")
            .write(
                "kafka.properties",
                "bootstrap.servers=%s%nschema.registry.url=%s%nbasic.auth.user.info=%s%n"
                    .formatted(broker.address(), registry.url(), FakeRegistry.USER_INFO));
  }

  @AfterEach
  void stopRegistry() {
    registry.close();
  }

  private Service start() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    SchemaRegistry client =
        new SchemaRegistry(
            RegistrySettings.of(
                registry.url(), Map.of("basic.auth.user.info", FakeRegistry.USER_INFO)));
    Connection connection =
        new Connection(
            broker.address(),
            Map.of(),
            new Formats(WireFormat.SINGLE_OBJECT, WireFormat.SINGLE_OBJECT, client, List.of()));
    Service service =
        new Service(
            new HttpEndpoint("127.0.0.1", 0, null),
            new Dashboard(work.study(), MapShapes.read(null, null, null), work.path("dashboard")),
            new DiskSpace(Path.of("."), 0));
    service.startPipeline(
        work.study(),
        new PipelineSettings(connection, work.path("state"), "only", 1, null, false),
        refit -> {},
        new Terminal(nowhere, nowhere));
    return service;
  }

  private Workspace.Outcome run(String command, String... options) {
    return work.run(
        command,
        Stream.concat(
                Stream.of(options),
                Stream.of("--kafka-config", work.path("kafka.properties").toString()))
            .toArray(String[]::new));
  }

  private Workspace.Outcome export() {
    return run("export", "--wait", "--out", work.path("export").toString());
  }

  private void ingest() {
    Workspace.Outcome outcome = run("ingest", "--wait");
    assertThat(outcome.status()).as(outcome.err()).isZero();
  }

  private void send(Topic topic, String key, byte[] value) throws Exception {
    producer.send(new ProducerRecord<>(topic.in(work.study()), 0, key, value)).get();
  }

  private SpecificRecord last(Topic topic, String key) {
    Map<String, SpecificRecord> messages = new HashMap<>();
    try (TopicReader reader =
        new TopicReader(work.study(), new Connection(broker.address(), Map.of()), List.of(topic))) {
      reader.catchUp(delivery -> messages.put(delivery.key(), delivery.message()));
    }
    return messages.get(key);
  }

  private static HttpResponse<String> get(Service service, String route) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(service.address() + route)).build(),
            HttpResponse.BodyHandlers.ofString());
  }

  @Test
  void shouldSkipAndTellOfForeignMessagesOnEveryOutputTopic() throws Exception {
    try (Service unused = start()) {
      ingest();
    }
    Refit refit = (Refit) last(Topic.REFITS, "m/2020");
    List<Topic> outputs = Topic.all().stream().filter(topic -> topic != Topic.INPUT).toList();
    for (Topic topic : outputs) {
      // Kafka refuses a null key on a compacted topic.
      String noKey = topic == Topic.REJECTS ? null : "";
      send(topic, "test", TEXT);
      send(topic, noKey, new byte[0]);
      send(topic, noKey, null);
      send(topic, "a/b/c", null);
      send(topic, "a/b/c", FakeRegistry.frame(99, TEXT));
      send(topic, "m/2019", Wire.encode(refit));
      send(topic, "test", Wire.encode(new Layout(99, "g", 0L, 9, 9, Map.of())));
    }
    send(Topic.IMPACTS, "k".repeat(1_000_000), new byte[2_000_000]);
    send(Topic.STATUS, "layout", TEXT);
    refit.setStatus("splendid");
    send(Topic.REFITS, "m/2020", Wire.encode(refit));
    try (Service service = start()) {
      // The rejects are not followed.
      String counted = "spillover_foreign_messages_total " + (7 * (outputs.size() - 1) + 3) + ".0";
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(() -> assertThat(get(service, "metrics").body()).contains(counted));
      assertThat(get(service, "api/refits").body())
          .containsOnlyOnce("y ~ x")
          .doesNotContain("splendid");
      ingest();
      Workspace.Outcome export = export();
      assertThat(export.err())
          .contains(
              ".status/0/", "more messages are skipped", "'m/2020' on refits", "run --republish")
          .hasSizeLessThan(10_000);
      work.assertEqualsFit("export");
      registry.fail(503);
      assertThat(run("tail", "refits").out().lines().filter(line -> line.contains("\"error\"")))
          .hasSize(8);
      service.checkLive();
    }
  }

  @Test
  void shouldExportTheRestAndFailWhenAResultIsNotWhole() throws Exception {
    try (Service unused = start()) {
      ingest();
      Topic tables = Topic.of(ResultKind.TABLES);
      CellBlock block = (CellBlock) last(tables, "y/2020/0");
      block.setIndex(4);
      block.setCount(5);
      send(tables, "y/2020/4", Wire.encode(block));
      Workspace.Outcome export = export();
      assertThat(export.status()).isZero();
      assertThat(export.err()).contains("'y/2020/4' on tables");
      work.assertEqualsFit("export");

      send(Topic.IMPACTS, "m/2020", null);
      // What compaction leaves of a result under whose key text was sent.
      send(tables, "y/2019/0", TEXT);
      export = export();
      assertThat(export.status()).isOne();
      assertThat(export.err()).contains("the files lack 'm/2020' on refits, 'y/2019/0' on tables");
      assertThat(work.read("export/tables.csv")).isEqualTo(work.read("fit/tables.csv"));

      byte[] newer = Wire.encode(new Layout(9, "g", 0L, 1, 1, Map.of()));
      newer[2]++;
      send(Topic.STATUS, "layout", newer);
      assertThat(export().err()).contains("error: ", "run the newer Spillover");
    }
  }

  @Test
  void shouldStoreNoHugeKeyOrHeaderAndNotBeReadyWhileInputWaitsForTheRegistry() throws Exception {
    int id = registry.add("a", FakeRegistry.entry(UnitRecord.getClassSchema().toString()));
    byte[] record =
        Wire.encode(
            new UnitRecord(
                "y",
                null,
                Instant.parse("2021-05-05T00:00:00Z"),
                "a",
                7.0,
                false,
                null,
                false,
                null));
    try (Service service = start()) {
      registry.fail(403);
      send(
          Topic.INPUT, null, FakeRegistry.frame(id, Arrays.copyOfRange(record, 10, record.length)));
      ProducerRecord<String, byte[]> huge =
          new ProducerRecord<>(Topic.INPUT.in(work.study()), "k".repeat(2_000_000), TEXT);
      huge.headers().add("trace", new byte[2_000_000]);
      producer.send(huge).get();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> get(service, "health/ready").statusCode() == 503);
      service.checkLive();
      registry.fail(0);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> get(service, "health/ready").statusCode() == 200);
      export();
      assertThat(work.read("export/tables.csv")).contains("y,2021,a,,,7");
      assertThat(work.read("export/rejects.csv").lines()).hasSize(2);
      // A new client finds the id forbidden as it reads back what was sent.
      registry.fail(id, 403);
      ingest();
    }
  }
}
