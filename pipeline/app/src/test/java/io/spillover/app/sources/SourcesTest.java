package io.spillover.app.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.spillover.app.Workspace;
import io.spillover.streams.Failures;
import io.spillover.streams.topology.Pipeline;
import io.spillover.streams.wire.WireFormat;
import io.spillover.study.UserError;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Series that read topics of the user's own, through a real broker. */
@SuppressWarnings("try")
class SourcesTest {
  private static UserTopics topics;
  @TempDir private Path directory;

  @BeforeAll
  static void startBroker(@TempDir Path data) {
    topics = new UserTopics(data);
  }

  @AfterAll
  static void stopBroker() {
    topics.close();
  }

  private Workspace study(String name, int partitions, String keys, String more) {
    topics.create("raw." + name, partitions);
    return new Workspace(directory)
        .study(
            "study: %s\nperiod: month\nunits: [A, B, C]\nseries:\n  y: {shape: unit, kind: sum, topic: raw.%1$s, %s}\n%s"
                .formatted(name, keys, more));
  }

  private static Pipeline start(Workspace work) {
    return topics.start(work, false, WireFormat.SINGLE_OBJECT);
  }

  @Test
  void shouldEqualTheSameMessagesAsAFileAndCloseNoPeriodEarly() {
    Workspace work =
        study(
            "uneven",
            3,
            "format: json, file: saved.jsonl, id: id, version: v, time: at.day, unit: at.unit,"
                + " value: n, where: {type: x}",
            "models: {m: {estimator: ols, formula: y ~ 1}}\nrefit: {quiet: 50ms, max_wait: 100ms}");
    Random random = new Random(1);
    StringBuilder saved = new StringBuilder();
    for (int message = 0; message < 30_000; message++) {
      // One partition is short and holds the latest month; another is long and holds the rest.
      boolean late = message < 20;
      String json =
          "{'id': %d, 'v': %d, 'type': '%s', 'n': %d, 'at': {'day': '2020-0%d-07', 'unit': '%s'}}"
              .formatted(
                  late ? -message - 1 : random.nextInt(20_000),
                  message,
                  random.nextInt(5) == 0 ? "z" : "x",
                  random.nextInt(9),
                  late ? 6 : 1 + random.nextInt(5),
                  "ABC".charAt(random.nextInt(3)));
      topics.send("raw.uneven", late ? 0 : 1, null, json);
      saved.append(json.replace('\'', '"')).append('\n');
    }
    work.write("saved.jsonl", saved.toString()).fitted();

    try (Pipeline pipeline = start(work)) {
      assertThat(topics.exported(work, "tables.csv"))
          .hasSize(18)
          .isEqualTo(work.lines("tables.csv", ""));
      assertThat(topics.exported(work, "coefficients.csv"))
          .isEqualTo(work.lines("coefficients.csv", ""));
    }

    List<String> history = topics.run(work, "tail", "history").out().lines().toList();
    assertThat(history)
        .filteredOn(line -> line.contains("\"state\":\"final\""))
        .as("each month turns final once, when it is whole")
        .hasSize(5);
  }

  @Test
  void shouldCountEachMessageOnceThroughAbortsGrowthAndExpiry() {
    Workspace work = study("once", 1, "format: json, time: day", "");
    String json = "{'day': '2020-01-05', 'unit': 'A'}";
    try (Producer<byte[], byte[]> producer =
        topics
            .connection(WireFormat.SINGLE_OBJECT)
            .rawProducer(Map.of("transactional.id", "user"))) {
      producer.initTransactions();
      for (boolean commits : List.of(true, false, true)) {
        producer.beginTransaction();
        Failures.await(
            producer.send(
                new ProducerRecord<>("raw.once", json.replace('\'', '"').getBytes(UTF_8))));
        if (commits) {
          producer.commitTransaction();
        } else {
          producer.abortTransaction();
        }
      }
    }
    try (Pipeline pipeline = start(work)) {
      assertThat(topics.exported(work, "tables.csv")).containsExactly("y,2020-01,A,,,2");
      Failures.await(
          topics.admin.createPartitions(Map.of("raw.once", NewPartitions.increaseTo(2))).all());
      topics.send("raw.once", 1, null, json);
      assertThat(topics.exported(work, "tables.csv")).containsExactly("y,2020-01,A,,,3");
    }

    IntStream.range(0, 3).forEach(more -> topics.send("raw.once", 1, null, json));
    topics.flush();
    Failures.await(
        topics
            .admin
            .deleteRecords(
                Map.of(new TopicPartition("raw.once", 1), RecordsToDelete.beforeOffset(3)))
            .all());
    try (Pipeline pipeline = start(work)) {
      assertThat(topics.exported(work, "tables.csv")).containsExactly("y,2020-01,A,,,4");
      assertThat(topics.exported(work, "rejects.csv"))
          .singleElement()
          .asString()
          .startsWith("y,raw.once/1/1-2,");
    }

    // The group's offsets expire, and the topic is read again.
    Failures.await(topics.admin.deleteConsumerGroups(List.of("once-source-y")).all());
    try (Pipeline pipeline = start(work)) {
      assertThat(topics.exported(work, "tables.csv")).containsExactly("y,2020-01,A,,,4");
    }
  }

  @Test
  void shouldRefuseAnEditedMappingUntilARebuildReadsEvenExpiredMessagesAgain() {
    Workspace work = study("edited", 1, "format: json, time: day, value: low", "");
    topics.send("raw.edited", 0, null, "{'day': '2020-01-05', 'unit': 'A', 'low': 1, 'high': 7}");
    try (Pipeline pipeline = start(work)) {
      assertThat(topics.exported(work, "tables.csv")).containsExactly("y,2020-01,A,,,1");
    }
    Failures.await(
        topics
            .admin
            .deleteRecords(
                Map.of(new TopicPartition("raw.edited", 0), RecordsToDelete.beforeOffset(1)))
            .all());
    work.study(work.read("study.yaml").replace("low", "high"));

    assertThatThrownBy(() -> start(work))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("--rebuild");
    try (Pipeline pipeline = topics.start(work, true, WireFormat.SINGLE_OBJECT)) {
      assertThat(topics.exported(work, "tables.csv")).containsExactly("y,2020-01,A,,,7");
    }
  }

  @Test
  void shouldAnswerAsOfAnInstantAndPublishAgainInAnotherFormat() {
    Workspace work =
        study(
            "then",
            2,
            "format: json, id: $key, time: day, value: n",
            "models: {m: {estimator: ols, formula: y ~ 1}}");
    topics.send("raw.then", 0, "a", "{'day': '2020-01-05', 'unit': 'A', 'n': 3}");
    topics.send("raw.then", 1, "b", "{'day': '2020-02-05', 'unit': 'B', 'n': 6}");
    Instant between;
    List<String> before;
    try (Pipeline pipeline = start(work)) {
      before =
          Stream.of("tables.csv", "fits.csv", "coefficients.csv")
              .flatMap(file -> topics.exported(work, file).stream())
              .toList();
      between = Instant.now();
      await().until(() -> Instant.now().isAfter(between.plusMillis(5)));
      topics.send("raw.then", 0, "a", null);
      assertThat(topics.exported(work, "tables.csv")).containsExactly("y,2020-02,B,,,6");
    }

    Workspace.Outcome asOf =
        topics.run(
            work, "export", "--as-of", between.toString(), "--out", work.path("then").toString());
    assertThat(asOf.status()).as(asOf.err()).isZero();
    assertThat(
            Stream.of("tables.csv", "fits.csv", "coefficients.csv")
                .flatMap(file -> work.read("then/" + file).lines().skip(1)))
        .isEqualTo(before);

    List<String> coefficients = work.read("export/coefficients.csv").lines().skip(1).toList();
    try (Pipeline pipeline = topics.start(work, false, WireFormat.JSON);
        KafkaConsumer<String, byte[]> consumer = topics.connection(WireFormat.JSON).consumer()) {
      assertThat(topics.exported(work, "coefficients.csv")).isEqualTo(coefficients);
      List<TopicPartition> refits =
          List.of(new TopicPartition("then.refits", 0), new TopicPartition("then.refits", 1));
      consumer.assign(refits);
      Map<String, byte[]> latest = new HashMap<>();
      topics
          .connection(WireFormat.JSON)
          .readTo(
              consumer,
              consumer.endOffsets(refits),
              record -> latest.put(record.key(), record.value()));
      assertThat(new String(latest.get("m/2020-02"), UTF_8))
          .startsWith("{\"stamp\":{\"name\":\"m\"");
    }

    Failures.await(
        topics
            .admin
            .deleteRecords(
                Map.of(new TopicPartition("then.input", 0), RecordsToDelete.beforeOffset(1)))
            .all());
    assertThat(
            topics
                .run(
                    work,
                    "export",
                    "--as-of",
                    between.toString(),
                    "--out",
                    work.path("then").toString())
                .err())
        .contains("has expired");
  }

  @Test
  void shouldTryAMappingOnTheMessagesAndNameAFieldThatNoneHas() {
    Workspace work = study("tried", 2, "format: json, time: day, value: deaths", "");
    topics.send("raw.tried", 0, null, "{'day': '2020-01-05', 'unit': 'A', 'fatalities': 3}");
    topics.send("raw.tried", 1, null, "{'day': 'soon', 'unit': 'A', 'fatalities': 3}");

    Workspace.Outcome outcome = topics.run(work, "validate");

    assertThat(outcome.status()).isOne();
    assertThat(outcome.out()).containsPattern("y +raw.tried +2 +1 +0 +0 +1");
    assertThat(outcome.err()).contains("raw.tried/1/0", "has the field 'deaths'", "fatalities");
  }
}
