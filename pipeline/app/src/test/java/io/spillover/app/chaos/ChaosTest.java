package io.spillover.app.chaos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.spillover.app.Brokers;
import io.spillover.app.Jvm;
import io.spillover.app.RunningService;
import io.spillover.app.Workspace;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.streams.Directories;
import io.spillover.streams.Failures;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Three instances and a broker, each a process, under a live producer and one fault after another.
 * By default the first four kinds come once; {@code -Dfaults=N -Dseed=S} runs more, and {@code
 * -DfirstFault=K} starts at a later kind.
 */
@Tag("chaos")
class ChaosTest {
  private static final Duration SESSION = Duration.ofSeconds(6);
  private static final int SHORT_RUN = 4;
  private static final String MODEL_FITS = "spillover_fit_seconds_count{kind=\"model\"";

  private static final List<String> STORE_TOPICS =
      Stream.of(
              "admit-changelog",
              "ledger-changelog",
              "tables-changelog",
              "planner-changelog",
              "published-changelog",
              "ledger-repartition",
              "tables-repartition",
              "planner-repartition",
              "manifest")
          .map(topic -> "chaos-" + topic)
          .toList();
  private static final List<String> OUTPUT_TOPICS =
      Stream.of("refits", "impacts", "tables", "lags", "moran", "alerts", "status")
          .map(topic -> "chaos." + topic)
          .toList();

  private enum Fault {
    KILL_DURING_A_FIT,
    FREEZE,
    RESTART_BROKER,
    REFUSE_WRITES,
    WIPE_STATE,
    ADD_AND_REMOVE,
    KILL,
    KILL_BROKER,
    LOSE_STORE_TOPIC,
    LOSE_OUTPUT_TOPIC,
    GROW_TOPIC
  }

  private final long seed = Long.getLong("seed", 1);
  private final Random random = new Random(seed);
  private final int brokerPort = RunningService.freePort();
  private final String address = EmbeddedBroker.address(brokerPort);
  private final List<Instance> instances = new ArrayList<>();
  private Workspace work;
  private Process broker;
  private int named;

  @AfterEach
  void endProcesses() {
    Stream.concat(instances.stream().map(Instance::process), Stream.ofNullable(broker))
        .forEach(ChaosTest::kill);
  }

  @Test
  void shouldEqualFitAndPublishNothingTwice(
      @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path directory) throws Exception {
    work =
        new Workspace(directory)
            .study(LiveProducer.STUDY)
            .write(
                "kafka.properties",
                "bootstrap.servers=%s%nsession.timeout.ms=%d%nheartbeat.interval.ms=1000%ntransaction.timeout.ms=10000%ndefault.api.timeout.ms=60000%n"
                    .formatted(address, SESSION.toMillis()));
    startBroker();
    for (int i = 0; i < 3; i++) {
      add();
    }
    awaitReady();
    try (LiveProducer producer = new LiveProducer(address, seed);
        OutputChecker checker = new OutputChecker(work.study(), address)) {
      assertThatAllShareTheWork();
      int faults = Integer.getInteger("faults", SHORT_RUN);
      int firstFault = Integer.getInteger("firstFault", 0);
      for (int turn = 0; turn < faults; turn++) {
        Fault fault = Fault.values()[(turn + firstFault) % Fault.values().length];
        Instance victim = inflict(fault, instances.get(random.nextInt(instances.size())));
        Instant mended = Instant.now();
        awaitReady();
        Instant ready = Instant.now();
        patiently().until(() -> checker.lastRefit().isAfter(ready));
        System.out.printf(
            Locale.ROOT,
            "fault %d, %s of %s: next refit after %.1f s%n",
            turn + 1,
            fault,
            victim,
            Duration.between(mended, Instant.now()).toMillis() / 1000.0);
      }
      assertThatLagsAreKnown();
      long rows = producer.finish(work);
      Workspace.Outcome export = work.export(address);
      assertThat(export.status()).as(export.err()).isLessThan(2);
      work.assertEqualsFit("export");
      System.out.println(rows + " records; the consumer saw " + checker.assertAllWasWell());
    }
  }

  /** Injects a fault, repairs it, and returns the instance that it affected. */
  private Instance inflict(Fault fault, Instance victim) throws Exception {
    Failures.pause(Duration.ofMillis(random.nextInt(1000)));
    switch (fault) {
      case KILL_DURING_A_FIT -> {
        Instance fitting =
            patiently()
                .until(
                    () ->
                        instances.stream()
                            .filter(one -> one.metric("spillover_fit_progress") < 0.8)
                            .findAny(),
                    Optional::isPresent)
                .orElseThrow();
        return inflictKill(fitting);
      }
      case KILL -> inflictKill(victim);
      case FREEZE -> {
        command("kill", "-STOP", "" + victim.process().pid());
        Failures.pause(SESSION.plusSeconds(2));
        command("kill", "-CONT", "" + victim.process().pid());
      }
      case RESTART_BROKER -> {
        broker.destroy();
        broker.waitFor();
        startBroker();
      }
      case KILL_BROKER -> {
        kill(broker);
        startBroker();
      }
      case LOSE_STORE_TOPIC -> delete(pick(STORE_TOPICS));
      case LOSE_OUTPUT_TOPIC -> delete(pick(OUTPUT_TOPICS));
      case GROW_TOPIC -> {
        String topic = pick(List.of("chaos.tables", "chaos.refits", "chaos.input"));
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", address))) {
          int partitions =
              admin
                  .describeTopics(List.of(topic))
                  .allTopicNames()
                  .get()
                  .get(topic)
                  .partitions()
                  .size();
          Runnable grow =
              () ->
                  Failures.await(
                      admin
                          .createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions + 1)))
                          .all());
          if (topic.equals("chaos.input")) {
            awaitRepairOf(topic, grow);
          } else {
            grow.run();
          }
        }
      }
      case WIPE_STATE -> {
        kill(victim.process());
        Directories.delete(victim.directory());
        victim.start();
      }
      case REFUSE_WRITES -> {
        // As on a full disk, no file can grow.
        command("prlimit", "--pid", "" + victim.process().pid(), "--fsize=1");
        await().atMost(Duration.ofMinutes(3)).until(() -> victim.status("/health/live") == 503);
        assertThat(victim.process().waitFor()).isOne();
        victim.start();
      }
      case ADD_AND_REMOVE -> {
        Instance newcomer = add();
        awaitReady();
        victim.process().destroy();
        assertThat(victim.process().waitFor()).as(victim::log).isZero();
        instances.remove(victim);
        return newcomer;
      }
    }
    return victim;
  }

  private void delete(String topic) {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", address))) {
      awaitRepairOf(topic, () -> Failures.await(admin.deleteTopics(List.of(topic)).all()));
    }
  }

  /** Returns once every instance has stopped its pipeline to mend a change. */
  private void awaitRepairOf(String topic, Runnable change) {
    System.out.println("changing " + topic);
    List<Long> before = instances.stream().map(Instance::repairs).toList();
    change.run();
    patiently()
        .until(
            () ->
                IntStream.range(0, before.size())
                    .allMatch(index -> instances.get(index).repairs() > before.get(index)));
  }

  private String pick(List<String> options) {
    return options.get(random.nextInt(options.size()));
  }

  private static Instance inflictKill(Instance victim) throws IOException {
    kill(victim.process());
    victim.start();
    return victim;
  }

  private void assertThatAllShareTheWork() {
    for (String metric : List.of("spillover_records_in_total", MODEL_FITS)) {
      patiently().until(() -> instances.stream().allMatch(instance -> instance.metric(metric) > 0));
      System.out.println(
          metric + ": " + instances.stream().map(instance -> instance.metric(metric)).toList());
    }
  }

  /** An instance that is still copying stores has no tasks, so only the sums must move. */
  private void assertThatLagsAreKnown() {
    instances.forEach(
        instance -> assertThat(instance.metric("spillover_stage_lag_records")).isNotNaN());
    for (String metric :
        List.of("spillover_stage_lag_records", "spillover_watermark_lag_seconds")) {
      patiently().until(() -> instances.stream().anyMatch(instance -> instance.metric(metric) > 0));
    }
  }

  private Instance add() throws IOException {
    instances.add(new Instance(work, "instance-" + named++));
    return instances.get(instances.size() - 1);
  }

  private void startBroker() throws IOException {
    broker =
        Jvm.start(
            work,
            "broker.log",
            Brokers.class,
            List.of(work.path("broker").toString(), "" + brokerPort));
    patiently().until(() -> work.read("broker.log").contains(Brokers.UP));
  }

  private void awaitReady() {
    patiently()
        .until(
            () -> instances.stream().allMatch(instance -> instance.status("/health/ready") == 200));
  }

  /** An instance may exit only because of an injected fault. */
  private ConditionFactory patiently() {
    return await()
        .atMost(Duration.ofMinutes(4))
        .pollInterval(Duration.ofMillis(250))
        .failFast(
            () ->
                instances.forEach(
                    one -> assertThat(one.process().isAlive()).as(one::log).isTrue()));
  }

  private static void kill(Process process) {
    process.destroyForcibly().onExit().join();
  }

  private static void command(String... words) throws Exception {
    assertThat(new ProcessBuilder(words).start().waitFor()).as(words[0]).isZero();
  }
}
