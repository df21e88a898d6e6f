package io.spillover.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.spillover.schemas.CellBlock;
import io.spillover.schemas.DyadRecord;
import io.spillover.schemas.Reject;
import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import io.spillover.schemas.WriterSchema;
import io.spillover.streams.Topic;
import io.spillover.streams.wire.FakeRegistry;
import io.spillover.streams.wire.Formats;
import io.spillover.streams.wire.RegistrySettings;
import io.spillover.streams.wire.SchemaRegistry;
import io.spillover.streams.wire.WireFormat;
import io.spillover.study.result.ResultKind;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 3, unit = TimeUnit.MINUTES)
class WireFormatsTest {
  private static final Instant DAY = Instant.parse("2001-05-05T00:00:00Z");

  /** Fewer fields than ours, one more, and another order. */
  private static final Schema FOREIGN =
      SchemaBuilder.record("UnitRecord")
          .namespace("com.example")
          .fields()
          .requiredString("unit")
          .requiredString("note")
          .requiredString("series")
          .requiredLong("time")
          .endRecord();

  private final AtomicLong skipped = new AtomicLong();
  private Study study;
  private FakeRegistry registry;

  @BeforeEach
  void prepare() throws IOException {
    study =
        SimulatedCluster.read(
            """
            study: wired
            period: year
            series:
              x: {shape: unit, kind: sum}
              flow: {shape: directed, kind: sum}
            """);
    registry = new FakeRegistry(null);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  private SimulatedCluster cluster(WireFormat input, WriterSchema... writers) {
    // The first address is one of ours that nothing listens on.
    String urls = "http://127.0.0.1:" + closedPort() + "," + registry.url() + "/";
    SchemaRegistry client =
        new SchemaRegistry(
            RegistrySettings.of(urls, Map.of("basic.auth.user.info", FakeRegistry.USER_INFO)),
            () -> System.nanoTime() + skipped.get());
    return new SimulatedCluster(
        study, 2, 1, new Formats(input, WireFormat.SINGLE_OBJECT, client, List.of(writers)));
  }

  private static int closedPort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] plain(SpecificRecord message) {
    return body(Wire.encode(message));
  }

  private static byte[] body(byte[] singleObject) {
    return Arrays.copyOfRange(singleObject, 10, singleObject.length);
  }

  private static UnitRecord event(String unit) {
    return new UnitRecord("x", null, DAY, unit, null, false, null, false, null);
  }

  private static byte[] foreign(String unit) throws IOException {
    GenericRecord record =
        new GenericRecordBuilder(FOREIGN)
            .set("unit", unit)
            .set("note", "n")
            .set("series", "x")
            .set("time", DAY.toEpochMilli())
            .build();
    return new BinaryMessageEncoder<>(GenericData.get(), FOREIGN).encode(record).array();
  }

  private List<String> tables(SimulatedCluster cluster) {
    cluster.settle();
    return cluster.results("tables,").stream().map(line -> line.replaceFirst("\\.0$", "")).toList();
  }

  @Test
  void shouldReadEveryFormatAndWriterOnOneTopic() throws Exception {
    int ours = registry.add("a", FakeRegistry.entry(UnitRecord.getClassSchema().toString()));
    int theirs = registry.add("b", FakeRegistry.entry(FOREIGN.toString()));
    registry.add(
        "some/tag", FakeRegistry.entry("{\"type\":\"enum\",\"name\":\"Tag\",\"symbols\":[\"T\"]}"));
    ObjectNode referring =
        FakeRegistry.entry(
            UnitRecord.getClassSchema()
                .toString()
                .replaceFirst("]}$", ",{\"name\":\"tag\",\"type\":\"com.example.Tag\"}]}"));
    referring
        .putArray("references")
        .addObject()
        .put("name", "com.example.Tag")
        .put("subject", "tag")
        .put("version", 1);
    registry.add(
        "tag",
        FakeRegistry.entry("{\"type\":\"enum\",\"name\":\"com.example.Tag\",\"symbols\":[\"T\"]}"));
    int tagged = registry.add("c", referring);
    try (SimulatedCluster cluster = cluster(WireFormat.PLAIN, WriterSchema.of(FOREIGN))) {
      cluster.send(event("A"));
      cluster.send(1, foreign("B"), 1);
      cluster.send(0, FakeRegistry.frame(ours, plain(event("C"))), 1);
      cluster.send(1, FakeRegistry.frame(ours, plain(event("C"))), 1);
      cluster.send(1, FakeRegistry.frame(theirs, body(foreign("D"))), 1);
      cluster.send(
          0,
          FakeRegistry.frame(
              tagged, Arrays.copyOf(plain(event("E")), plain(event("E")).length + 1)),
          1);
      cluster.send(
          0,
          body(foreign("F")),
          "__value_schema_id",
          ByteBuffer.allocate(17).put((byte) 1).putLong(9).putLong(theirs).array());
      cluster.send(1, plain(event("G")), "spillover.schema", "UnitRecord".getBytes(UTF_8));
      cluster.send(0, plain(event("H")), 1);
      // With a target of six letters and no value, these bytes are a UnitRecord too.
      cluster.send(
          0,
          plain(new DyadRecord("flow", null, DAY, "A", "Sweden", null, false, null, false, null)),
          1);
      cluster.send(1, plain(new Watermark("x", Instant.parse("2002-01-01T00:00:00Z"), false)), 1);
      assertThat(tables(cluster))
          .containsExactly(
              "flow,2001,,A,Sweden,1",
              "x,2001,A,,,1",
              "x,2001,B,,,1",
              "x,2001,C,,,2",
              "x,2001,D,,,1",
              "x,2001,E,,,1",
              "x,2001,F,,,1",
              "x,2001,G,,,1",
              "x,2001,H,,,1");
      assertThat(cluster.messages(Topic.REJECTS, Reject.class)).isEmpty();
      assertThat(cluster.messages(Topic.of(ResultKind.TABLES), CellBlock.class))
          .anyMatch(block -> "final".contentEquals(block.getStamp().getState()));
      assertThat(registry.requests()).containsOnlyOnce("/schemas/ids/" + ours);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 503, 404, 401, 200})
  void shouldHoldInputInOrderThroughAnOutageAndARestart(int failure) {
    int id = registry.add("a", FakeRegistry.entry(UnitRecord.getClassSchema().toString()));
    registry.fail(failure);
    try (SimulatedCluster cluster = cluster(WireFormat.CONFLUENT)) {
      cluster.send(0, FakeRegistry.frame(id, plain(event("A"))), 1);
      cluster.send(1, Wire.encode(event("B")), 1);
      cluster.send(
          1, Wire.encode(new Watermark("x", Instant.parse("2002-01-01T00:00:00Z"), false)), 1);
      await()
          .pollInSameThread()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                cluster.pass(Duration.ofSeconds(1));
                return !cluster.warnings().isEmpty()
                    && !cluster.messages(Topic.of(ResultKind.TABLES), CellBlock.class).isEmpty();
              });
      assertThat(cluster.registry().get("spillover.registry.waiting").gauge().value()).isOne();
      assertThat(cluster.registry().get("spillover.registry.failures").functionCounter().count())
          .isPositive();
      assertThat(cluster.warnings())
          .singleElement()
          .asString()
          .contains("input waits")
          .doesNotContain("w0rd");
      assertThat(cluster.messages(Topic.of(ResultKind.TABLES), CellBlock.class))
          .allMatch(block -> "provisional".contentEquals(block.getStamp().getState()));
      cluster.restart(study);
      registry.fail(0);
      assertThat(tables(cluster)).containsExactly("x,2001,A,,,1", "x,2001,B,,,1");
      assertThat(cluster.messages(Topic.REJECTS, Reject.class)).isEmpty();
      assertThat(cluster.registry().get("spillover.registry.waiting").gauge().value()).isZero();
    }
  }

  @Test
  void shouldRejectWhatTheRegistryItselfRulesOut() {
    int json = registry.add("a", FakeRegistry.entry("{}").put("schemaType", "JSON"));
    int other = registry.add("b", FakeRegistry.entry("\"string\""));
    int broken = registry.add("c", FakeRegistry.entry("{"));
    try (SimulatedCluster cluster = cluster(WireFormat.CONFLUENT)) {
      cluster.send(0, Wire.encode(event("A" + " ".repeat(600_000))), 1);
      IntStream.of(99, json, other, broken, -1)
          .forEach(id -> cluster.send(0, FakeRegistry.frame(id, plain(event("A"))), 1));
      cluster.send(0, plain(event("A")), 1);
      cluster.send(0, plain(event("A")), "spillover.schema", "Order".getBytes(UTF_8));

      assertThat(tables(cluster)).isEmpty();
      assertThat(cluster.messages(Topic.REJECTS, Reject.class))
          .zipSatisfy(
              List.of(
                  "at most 512 KiB",
                  "no schema at ids/99",
                  "send Avro",
                  "not one of Spillover's",
                  "not valid Avro",
                  "id is damaged",
                  "single-object",
                  "names 'Order'"),
              (reject, reason) -> assertThat(reject.getReason().toString()).contains(reason));
    }
  }

  private static void awaitRejects(SimulatedCluster cluster, int count) {
    await()
        .pollInSameThread()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              cluster.pass(Duration.ofSeconds(1));
              return cluster.messages(Topic.REJECTS, Reject.class).size() == count;
            });
  }

  @Test
  void shouldRejectAForbiddenIdOnceOneBehindItIsReadAndAskAgainLater() throws Exception {
    int ours = registry.add("a", FakeRegistry.entry(UnitRecord.getClassSchema().toString()));
    int theirs = registry.add("b", FakeRegistry.entry(FOREIGN.toString()));
    registry.fail(theirs, 403);
    try (SimulatedCluster cluster = cluster(WireFormat.CONFLUENT)) {
      cluster.send(0, FakeRegistry.frame(theirs, body(foreign("A"))), 1);
      cluster.send(0, FakeRegistry.frame(ours, plain(event("B"))), 1);
      awaitRejects(cluster, 1);
      assertThat(cluster.messages(Topic.REJECTS, Reject.class).get(0).getReason())
          .contains("answers 403", "--rebuild");
      assertThat(tables(cluster)).containsExactly("x,2001,B,,,1");
      registry.fail(theirs, 0);
      skipped.addAndGet(Duration.ofMinutes(1).toNanos());
      cluster.send(0, FakeRegistry.frame(theirs, body(foreign("A"))), 1);
      assertThat(tables(cluster)).containsExactly("x,2001,A,,,1", "x,2001,B,,,1");
    }
  }

  @Test
  void shouldRejectWhatIsOversizeWhileOtherInputWaitsAndKeepEveryRejectSmall() {
    int id = registry.add("a", FakeRegistry.entry(UnitRecord.getClassSchema().toString()));
    int longName =
        registry.add(
            "b",
            FakeRegistry.entry(
                SchemaBuilder.record("N".repeat(2_000_000)).fields().endRecord().toString()));
    registry.fail(503);
    try (SimulatedCluster cluster = cluster(WireFormat.CONFLUENT)) {
      cluster.send(0, FakeRegistry.frame(id, plain(event("A"))), 1);
      cluster.send(0, new byte[2_000_000], 1);
      cluster.send(0, plain(event("B")), "spillover.schema", new byte[2_000_000]);
      cluster.send(0, plain(event("B")), "__value_schema_id", new byte[2_000_000]);
      awaitRejects(cluster, 3);
      registry.fail(0);
      cluster.send(0, FakeRegistry.frame(longName, new byte[500_000]), 1);
      // Unicode normalisation takes quadratic time on marks that are out of order.
      String marks = "a" + "\u0301\u0316".repeat(120_000);
      cluster.send(event(marks));
      cluster.send(new Watermark(marks, DAY, false));
      assertThat(tables(cluster)).containsExactly("x,2001,A,,,1");
      assertThat(cluster.messages(Topic.REJECTS, Reject.class))
          .hasSize(6)
          .allMatch(reject -> Wire.encode(reject).length < 512 << 10);
    }
  }

  @Test
  void shouldReadOrRejectAnyBytesInAnyFormat() {
    int id = registry.add("a", FakeRegistry.entry(UnitRecord.getClassSchema().toString()));
    Random random = new Random(3);
    try (SimulatedCluster cluster = cluster(WireFormat.PLAIN)) {
      for (int trial = 0; trial < 6000; trial++) {
        byte[] bytes = plain(event("Côte"));
        bytes[random.nextInt(bytes.length)] = (byte) (1 + random.nextInt(255));
        bytes = Arrays.copyOf(bytes, random.nextBoolean() ? bytes.length : random.nextInt(30));
        cluster.send(trial % 2, random.nextBoolean() ? bytes : FakeRegistry.frame(id, bytes), 1);
      }
      cluster.settle();
      double admitted =
          cluster.registry().get("spillover.records.in").tag("series", "x").counter().count();
      assertThat(admitted).isGreaterThan(100);
      assertThat(cluster.messages(Topic.REJECTS, Reject.class)).hasSize(6000 - (int) admitted);
    }
  }
}
