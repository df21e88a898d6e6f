package io.spillover.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.spillover.app.console.Terminal;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.app.service.Webhook;
import io.spillover.app.service.WebhookRequests;
import io.spillover.schemas.Alert;
import io.spillover.schemas.Wire;
import io.spillover.streams.RandomStudy;
import io.spillover.streams.SentMessage;
import io.spillover.streams.Topic;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.client.AlertSubscription;
import io.spillover.streams.client.Connection;
import io.spillover.streams.topology.Pipeline;
import io.spillover.study.spec.Study;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 10, unit = TimeUnit.MINUTES)
class RealBrokerTest {
  private static final int PARTITIONS = 3;
  private static EmbeddedBroker broker;

  @TempDir private Path directory;

  @BeforeAll
  static void startBroker(@TempDir Path data) {
    broker =
        EmbeddedBroker.start(
            data,
            0,
            new Terminal(new PrintWriter(new StringWriter()), new PrintWriter(new StringWriter())));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private Pipeline start(Study study, String instance) {
    Connection connection = new Connection(broker.address(), Map.of());
    return new Pipeline(
        study,
        new PipelineSettings(
            connection, directory.resolve(instance), instance, PARTITIONS, null, false),
        new SimpleMeterRegistry(),
        warning -> {});
  }

  private static Producer<byte[], byte[]> producer() {
    return new KafkaProducer<>(
        Map.of("bootstrap.servers", broker.address()),
        new ByteArraySerializer(),
        new ByteArraySerializer());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void shouldGetWhatFitGetsFromShuffledDuplicatedAndCorrectedRecordsUnderAnyKeys(long seed)
      throws Exception {
    Workspace work = new Workspace(directory);
    RandomStudy random = new RandomStudy(seed, work.path(""));
    String input = Topic.INPUT.in(work.study());
    Random keys = new Random(seed);
    List<SentMessage> records = random.records();
    try (Producer<byte[], byte[]> producer = producer()) {
      Consumer<List<SentMessage>> send =
          batch -> {
            for (SentMessage sent : batch) {
              byte[] key = keys.nextBoolean() ? null : new byte[] {(byte) keys.nextInt()};
              var unused =
                  producer.send(
                      new ProducerRecord<>(
                          input,
                          key == null ? Integer.valueOf(keys.nextInt(PARTITIONS)) : null,
                          sent.time(),
                          key,
                          sent.value()));
            }
            producer.flush();
          };
      try (Pipeline first = start(work.study(), "first")) {
        send.accept(records.subList(0, records.size() / 2));
        send.accept(List.of(new SentMessage("not Avro".getBytes(UTF_8), 1)));
        export(work);
        first.checkLive();
      }
      // Another instance, with no local state, takes over.
      try (Pipeline second = start(work.study(), "second")) {
        send.accept(records.subList(records.size() / 2, records.size()));
        send.accept(random.watermarks());
        export(work);
        second.checkLive();
      }
    }

    work.assertEqualsFit("export");
    assertThat(work.read("export/rejects.csv").lines())
        .hasSize(2)
        .last()
        .asString()
        .contains(input + "/", "single-object");
  }

  private static void export(Workspace work) {
    Workspace.Outcome outcome = work.export(broker.address());
    assertThat(outcome.err()).contains("1 rejected record");
  }

  @Test
  void shouldCreateTopicsThatLoseNothingAndRefuseOneThatWould() throws Exception {
    Workspace work =
        new Workspace(directory).study("study: policies\nseries:\n  x: {shape: unit, kind: sum}");
    assertThat(work.run("tail", "refits", "--bootstrap-servers", broker.address()).err())
        .contains("start 'spillover run'");
    start(work.study(), "only").close();

    try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
      for (Topic topic : Topic.all()) {
        ConfigResource resource =
            new ConfigResource(ConfigResource.Type.TOPIC, topic.in(work.study()));
        Config config = admin.describeConfigs(List.of(resource)).all().get().get(resource);
        boolean log = topic == Topic.INPUT || topic == Topic.REJECTS || topic == Topic.HISTORY;
        assertThat(config.get("cleanup.policy").value()).isEqualTo(log ? "delete" : "compact");
        assertThat(config.get("retention.ms").value().equals("-1")).isEqualTo(log);
      }
      admin.createTopics(List.of(new NewTopic("other.refits", 1, (short) 1))).all().get();
    }
    Study other = work.study("study: other\nseries:\n  x: {shape: unit, kind: sum}").study();
    assertThatThrownBy(() -> start(other, "only"))
        .hasMessageContaining("other.refits has cleanup.policy=delete");
  }

  @Test
  void shouldLoseNoLiveAlertWhileTheWebhookOrTheServiceIsDown() throws Exception {
    Study study =
        new Workspace(directory)
            .study("study: hooked\nseries: {x: {shape: unit, kind: sum}}")
            .study();
    start(study, "only").close();
    try (Producer<byte[], byte[]> producer = producer()) {
      for (long revision = 1; revision <= 4; revision++) {
        Alert alert =
            new Alert(
                "s/2020/Côte",
                "s",
                "surge",
                "updated",
                revision,
                "2020",
                "Côte",
                null,
                null,
                "warning",
                9.0,
                1.0,
                "m",
                revision != 2,
                Instant.EPOCH);
        byte[] key = alert.getId().toString().getBytes(UTF_8);
        // Neither text nor an alert under another's key is posted, or holds up what follows.
        producer.send(new ProducerRecord<>("hooked.alerts", key, "hello".getBytes(UTF_8))).get();
        producer.send(new ProducerRecord<>("hooked.alerts", new byte[1], Wire.encode(alert))).get();
        producer.send(new ProducerRecord<>("hooked.alerts", key, Wire.encode(alert))).get();
      }
    }
    List<String> keys = new CopyOnWriteArrayList<>();
    List<String> taken = new CopyOnWriteArrayList<>();
    AtomicInteger room = new AtomicInteger(1);
    HttpServer receiver =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/",
        exchange -> {
          String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          boolean accepted = taken.size() < room.get() && taken.add(body);
          keys.add(exchange.getRequestHeaders().getFirst("Idempotency-Key"));
          exchange.sendResponseHeaders(accepted ? 204 : 503, -1);
          exchange.close();
        });
    receiver.start();
    StringWriter log = new StringWriter();
    Webhook webhook =
        new Webhook(
            new WebhookRequests(
                "http://127.0.0.1:" + receiver.getAddress().getPort() + "/secret",
                null,
                null,
                study.name()),
            new Terminal(new PrintWriter(log), new PrintWriter(log)));
    Connection connection = new Connection(broker.address(), Map.of());
    try {
      MeterRegistry meters = new SimpleMeterRegistry();
      double start = System.currentTimeMillis() / 1000.0;
      try (AlertSubscription subscription =
          new AlertSubscription(study, connection, "only", webhook, warning -> {})) {
        subscription.bindTo(meters);

        await().atMost(Duration.ofMinutes(1)).until(() -> keys.size() >= 4);
        assertThat(meters.get("spillover.webhook.failing").gauge().value()).isEqualTo(1);
        assertThat(meters.get("spillover.webhook.failing.since").gauge().value())
            .isBetween(start, System.currentTimeMillis() / 1000.0);
      }

      try (AlertSubscription subscription =
          new AlertSubscription(study, connection, "only", webhook, warning -> {})) {
        meters.clear();
        subscription.bindTo(meters);
        Gauge failing = meters.get("spillover.webhook.failing").gauge();
        await().atMost(Duration.ofMinutes(1)).until(() -> failing.value() == 1);
        room.set(9);
        await()
            .atMost(Duration.ofMinutes(1))
            .until(() -> taken.size() >= 3 && failing.value() == 0);
        assertThat(meters.get("spillover.webhook.failing.since").gauge().value()).isNaN();
      }
    } finally {
      receiver.stop(0);
    }

    assertThat(taken)
        .map(body -> body.replaceAll(".*\"revision\":(\\d).*\"unit\":\"Côte\".*", "$1"))
        .containsExactly("1", "3", "4");
    assertThat(new HashSet<>(keys)).hasSize(3);
    assertThat(log.toString())
        .contains("answers 503", "takes alerts again")
        .doesNotContain("secret");
  }

  @Test
  void shouldKeepAFilesWatermarkThroughARebuildOnMorePartitionsAndRefuseToWaitForNobody()
      throws Exception {
    Workspace work =
        new Workspace(directory)
            .csv("x.csv", "unit,t A,2000-01 A,2000-03 A,2000-03 B,2000-03 B,2000-01 B,2000-07")
            .study(
                """
                study: grown
                period: month
                series:
                  x: {shape: unit, kind: sum, file: x.csv, time: t}
                models:
                  m: {estimator: ols, formula: x ~ 1}\
                """);
    String[] cluster = {"--bootstrap-servers", broker.address(), "--wait"};
    try (Pipeline unused = start(work.study(), "only")) {
      assertThat(work.run("ingest", cluster).status()).isZero();
    }
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
      admin
          .createPartitions(Map.of("grown.input", NewPartitions.increaseTo(PARTITIONS + 1)))
          .all()
          .get();
    }
    assertThat(work.run("ingest", cluster).err()).contains("no instance of 'grown' is running");
    Study edited = work.study(work.read("study.yaml").replace("month", "quarter")).study();
    assertThatThrownBy(() -> start(edited, "only")).hasMessageContaining("--rebuild");

    PipelineSettings rebuild =
        new PipelineSettings(
            new Connection(broker.address(), Map.of()),
            directory.resolve("only"),
            "only",
            PARTITIONS,
            null,
            true);
    try (Pipeline unused =
        new Pipeline(edited, rebuild, new SimpleMeterRegistry(), warning -> {})) {
      work.run("ingest", cluster);
      work.run("export", "--out", work.path("export").toString(), cluster[0], cluster[1]);
    }
    work.assertEqualsFit("export");
    assertThat(
            work.run("tail", "refits", cluster[0], cluster[1])
                .out()
                .lines()
                .filter(line -> line.contains("\"m/2000-Q1\"")))
        .as("published once, from whole tables")
        .hasSize(1);
  }
}
