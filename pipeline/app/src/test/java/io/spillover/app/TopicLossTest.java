package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.streams.RepairNeeded;
import io.spillover.streams.Topic;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.admin.PipelineSettings.Requests;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.InputSender;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.streams.compute.Budget;
import io.spillover.streams.topology.Pipeline;
import io.spillover.study.result.ResultKind;
import io.spillover.study.table.InputRecord;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What operators and brokers do to a study's topics and offsets, against a real broker. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class TopicLossTest {
  private static final AtomicInteger STUDIES = new AtomicInteger();
  private static EmbeddedBroker broker;
  private static Admin admin;

  private final String name = "loss" + STUDIES.incrementAndGet();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final StringBuilder events = new StringBuilder("id,version,unit,t,y\n");
  private final StringBuilder tips = new StringBuilder("unit,t\n");
  private SimpleMeterRegistry registry;
  private Workspace work;
  private Pipeline pipeline;
  private long version;

  @BeforeAll
  static void startBroker(@TempDir Path data) {
    broker = Brokers.start(data, 0, Map.of());
    admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
  }

  @AfterAll
  static void stopBroker() {
    admin.close();
    broker.close();
  }

  @BeforeEach
  void run(@TempDir Path directory) {
    work =
        new Workspace(directory)
            .study(
                """
                study: %s
                period: year
                series:
                  y: {shape: unit, kind: sum, file: y.csv, id: id, version: version, time: t, value: y}
                  tips: {shape: unit, kind: sum, file: tips.csv, time: t}
                models:
                  m: {estimator: ols, formula: y ~ tips}
                """
                    .formatted(name));
    start(Requests.NONE);
    sendAndExpectFit();
  }

  @AfterEach
  void stop() {
    if (pipeline != null) {
      pipeline.close();
      pipeline = null;
    }
  }

  @Test
  void shouldMendEveryKindOfTopicThatIsLostWhileItIsStopped() throws Exception {
    for (String topic :
        List.of(
            "-ledger-changelog",
            "-published-changelog",
            ".refits",
            ".status",
            "-manifest",
            ".rejects")) {
      stop();
      delete(name + topic);
      start(Requests.NONE);
      sendAndExpectFit();
      assertThat(warnings)
          .as(topic)
          .filteredOn(warning -> warning.contains("deleted"))
          .hasSize(topic.equals("-manifest") ? 0 : 1);
    }
    assertRevisionsRise("tables");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-tables-repartition", ".tables"})
  void shouldNoticeATopicThatIsLostWhileItRuns(String topic) throws Exception {
    delete(name + topic);
    send();
    assertThat(awaitRepairNeeded()).contains(name + topic + " was deleted");
    stop();
    start(Requests.NONE);
    expectFit(0);
  }

  @Test
  void shouldPublishUnchangedResultsAgainAndTakeBackStaleOnesAfterLosingWhatItPublished()
      throws Exception {
    stop();
    delete(name + "-published-changelog");
    delete(name + ".impacts");
    work.study(work.read("study.yaml") + "from: 2001\n");
    start(Requests.NONE);
    expectFit(0);
    assertRevisionsRise("refits");
  }

  @Test
  void shouldGoOnWhenTopicsGainPartitionsEvenWithoutTheOldInput() throws Exception {
    stop();
    expireInput();
    admin
        .createPartitions(
            Map.of(
                name + ".input",
                NewPartitions.increaseTo(3),
                name + ".tables",
                NewPartitions.increaseTo(5)))
        .all()
        .get();
    start(Requests.NONE);
    sendAndExpectFit();
    assertThat(
            keys("tables")
                .map(key -> key.replaceFirst(" \\d+$", ""))
                .distinct()
                .map(key -> key.substring(2)))
        .as("no key is on two partitions")
        .doesNotHaveDuplicates();
  }

  @Test
  void shouldTakeItsOffsetsFromItsStoresWhenTheyAreLostOrReset() throws Exception {
    stop();
    expireInput();
    admin.deleteConsumerGroups(List.of(name)).all().get();
    start(Requests.NONE);
    sendAndExpectFit();

    stop();
    send();
    Map<TopicPartition, OffsetAndMetadata> latest = new HashMap<>();
    ends(Topic.INPUT)
        .forEach((partition, end) -> latest.put(partition, new OffsetAndMetadata(end)));
    for (String stage : List.of("ledger", "tables", "planner")) {
      IntStream.range(0, 2)
          .forEach(
              index ->
                  latest.put(
                      new TopicPartition(name + "-" + stage + "-repartition", index),
                      new OffsetAndMetadata(0)));
    }
    admin.alterConsumerGroupOffsets(name, latest).all().get();
    start(Requests.NONE);
    expectFit(0);
    assertThat(warnings).isEmpty();
  }

  @Test
  void shouldSayWhatExpiredUnreadUntilThatIsAccepted() throws Exception {
    stop();
    send();
    expireInput();
    // As an operator might, to get past the gap.
    Map<TopicPartition, OffsetAndMetadata> earliest = new HashMap<>();
    ends(Topic.INPUT)
        .forEach((partition, end) -> earliest.put(partition, new OffsetAndMetadata(end)));
    admin.alterConsumerGroupOffsets(name, earliest).all().get();
    for (int start = 0; start < 2; start++) {
      start(Requests.NONE);
      assertThat(warnings).singleElement().asString().contains("expired", name + ".input/0/");
      assertThat(registry.get("spillover.input.lost").gauge().value()).isGreaterThanOrEqualTo(30);
      assertThat(work.export(broker.address()).err()).contains("the results lack them");
      stop();
    }
    start(new Requests(false, false, true));
    assertThat(warnings).isEmpty();
    assertThat(registry.get("spillover.input.lost").gauge().value()).isZero();
  }

  @Test
  void shouldRebuildFromTrimmedInputOnlyWhenAskedAndNeeded() throws Exception {
    stop();
    expireInput();
    assertThatThrownBy(() -> start(new Requests(true, false, false)))
        .hasMessageContainingAll("would lose", "--accept-loss");
    delete(name + "-tables-changelog");
    assertThatThrownBy(() -> start(new Requests(true, false, false)))
        .hasMessageContainingAll("tables-changelog was deleted", "would lose", "--rebuild");
    start(new Requests(true, false, false));
    assertThat(warnings).anyMatch(warning -> warning.contains("the results lack them"));
    tips.setLength("unit,t\n".length());
    send();
    expectFit(1);
  }

  @Test
  void shouldKeepItsTablesOverANewInputTopicOnlyWhenAsked() throws Exception {
    stop();
    delete(name + ".input");
    assertThatThrownBy(() -> start(Requests.NONE))
        .hasMessageContainingAll(".input was deleted", "--rebuild", "--accept-loss");
    start(new Requests(false, false, true));
    sendAndExpectFit();
  }

  /** The steps of docs/how-to/back-up-and-restore.md for a cluster. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldComeBackFromABackupOfItsInput(boolean allIsLost) throws Exception {
    String file = work.path("input.avro").toString();
    Function<String, Workspace.Outcome> restore =
        from -> work.run("restore", from, "--bootstrap-servers", broker.address());
    assertThat(work.run("backup", "--out", file, "--bootstrap-servers", broker.address()).status())
        .isZero();
    stop();
    assertThat(restore.apply(file).err()).contains("is not empty");
    for (String topic : admin.listTopics().names().get()) {
      if (topic.equals(name + ".input") || (allIsLost && topic.matches(name + "[.-].*"))) {
        delete(topic);
      }
    }
    byte[] whole = Files.readAllBytes(Path.of(file));
    Path cut = Files.write(work.path("cut.avro"), Arrays.copyOf(whole, whole.length - 20));
    assertThat(restore.apply(cut.toString()).err()).contains("cut.avro", "whole");
    assertThat(restore.apply(work.path("y.csv").toString()).err())
        .contains("cannot be read as a backup");

    assertThat(restore.apply(file).status()).isZero();
    start(Requests.NONE);
    expectFit(0);
    sendAndExpectFit();
  }

  @Test
  void shouldRefillOutputTopicsThatWereEmptiedOrMadeAgainByTheBroker() throws Exception {
    stop();
    delete(name + ".refits");
    admin.createTopics(List.of(new NewTopic(name + ".refits", 1, (short) 1))).all().get();
    await().until(() -> admin.listTopics().names().get().contains(name + ".refits"));
    start(Requests.NONE);
    expectFit(0);

    setPolicy(name + ".tables", "delete");
    await().ignoreExceptions().untilAsserted(() -> trim(Topic.of(ResultKind.TABLES)));
    setPolicy(name + ".tables", "compact");
    assertThat(awaitRepairNeeded()).contains(".tables was deleted or trimmed");
    stop();
    start(Requests.NONE);
    expectFit(0);
  }

  private static void setPolicy(String topic, String policy) throws Exception {
    AlterConfigOp change =
        new AlterConfigOp(new ConfigEntry("cleanup.policy", policy), AlterConfigOp.OpType.SET);
    admin
        .incrementalAlterConfigs(
            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(change)))
        .all()
        .get();
  }

  @Test
  void shouldRefuseAnotherStudyOfTheSameName() {
    stop();
    String original = work.read("study.yaml");
    work.study(original.replace("tips", "trade"));
    assertThatThrownBy(() -> start(new Requests(true, false, false)))
        .hasMessageContainingAll("another study named", "tips", "trade");
    work.study(original.replaceFirst("(?s)  tips:.*", ""));
    assertThatThrownBy(() -> start(Requests.NONE)).hasMessageContaining("another study named");
    work.study(original);
    start(new Requests(false, true, false));
    expectFit(0);
  }

  private void start(Requests requests) {
    warnings.clear();
    registry = new SimpleMeterRegistry();
    Connection connection = new Connection(broker.address(), Map.of());
    pipeline =
        new Pipeline(
            work.study(),
            new PipelineSettings(
                connection,
                work.path("state"),
                "only",
                2,
                null,
                requests,
                Budget.NONE,
                false,
                Map.of()),
            registry,
            warnings::add);
  }

  private String awaitRepairNeeded() {
    return await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> catchThrowable(pipeline::checkLive), RepairNeeded.class::isInstance)
        .getMessage();
  }

  private void sendAndExpectFit() {
    send();
    expectFit(0);
  }

  /** Corrects every event, and adds tips, which have no ids. */
  private void send() {
    version++;
    try (InputSender sender =
        new InputSender(work.study(), new Connection(broker.address(), Map.of()))) {
      for (int row = 0; row < 15; row++) {
        String unit = "U" + row / 3;
        Instant time = Instant.parse((2000 + row % 3) + "-05-05T00:00:00Z");
        double value = row * (version + row) % 7;
        String tipped = "U" + row * row % 4;
        events.append("e%d,%d,%s,%s,%s\n".formatted(row, version, unit, time, value));
        tips.append(tipped + "," + time + "\n");
        long now = System.currentTimeMillis();
        sender.send(
            new InputRecord(
                "y",
                false,
                "e" + row,
                time.toEpochMilli(),
                unit,
                null,
                value,
                false,
                version,
                false,
                null),
            now);
        sender.send(
            new InputRecord(
                "tips",
                false,
                null,
                time.toEpochMilli(),
                tipped,
                null,
                null,
                false,
                null,
                false,
                null),
            now);
      }
      long end = Instant.parse("2003-01-01T00:00:00Z").toEpochMilli();
      sender.watermarks(Map.of(work.study().series("y"), end, work.study().series("tips"), end));
    }
    work.write("y.csv", events.toString()).write("tips.csv", tips.toString());
  }

  private void expectFit(int status) {
    Workspace.Outcome export = work.export(broker.address());
    assertThat(export.status()).as(export.err()).isEqualTo(status);
    pipeline.checkLive();
    work.assertEqualsFit("export");
  }

  /** The partition, the key and the revision of each message. */
  private Stream<String> keys(String topic) {
    List<String> keys = new ArrayList<>();
    try (TopicReader reader =
        new TopicReader(
            work.study(),
            new Connection(broker.address(), Map.of()),
            List.of(Topic.named(topic)))) {
      reader.catchUp(
          message -> {
            if (message.value() != null) {
              keys.add(
                  message.partition()
                      + " "
                      + message.key()
                      + " "
                      + ResultDecoder.stamp(ResultDecoder.message(message.value())).getRevision());
            }
          });
    }
    return keys.stream();
  }

  private void assertRevisionsRise(String topic) {
    assertThat(keys(topic)).hasSizeGreaterThan(3).doesNotHaveDuplicates();
  }

  private void delete(String topic) throws Exception {
    admin.deleteTopics(List.of(topic)).all().get();
    await().until(() -> !admin.listTopics().names().get().contains(topic));
  }

  private Map<TopicPartition, Long> ends(Topic topic) {
    return TopicReader.offsets(
        admin, TopicReader.partitions(admin, work.study(), List.of(topic)), OffsetSpec.latest());
  }

  private void expireInput() throws Exception {
    trim(Topic.INPUT);
  }

  private void trim(Topic topic) throws Exception {
    Map<TopicPartition, RecordsToDelete> all = new HashMap<>();
    ends(topic).forEach((partition, end) -> all.put(partition, RecordsToDelete.beforeOffset(end)));
    admin.deleteRecords(all).all().get();
  }
}
