package io.spillover.app;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.schemas.Refit;
import io.spillover.streams.RepairNeeded;
import io.spillover.streams.Topic;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.TopicFollower;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.streams.compute.Budget;
import io.spillover.streams.topology.Pipeline;
import io.spillover.study.ByteWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 5, unit = TimeUnit.MINUTES)
class LongFitTest {
  private static final String STUDY =
      """
      study: long
      series:
        y: {shape: directed, kind: value, file: dyads.csv}
        w: {shape: directed, kind: value, file: dyads.csv}
      models:
        endless: {estimator: od-probit, formula: y ~ w, weights: w, draws: 1000, burn_in: 1000000}
        quick: {estimator: ols, formula: y ~ w}
      """;

  @Test
  void shouldCauseNoRebalanceAndFailAloneAtItsBudget(@TempDir Path directory) {
    Random random = new Random(1);
    Workspace work =
        new Workspace(directory)
            .study(STUDY)
            .write(
                "dyads.csv",
                IntStream.range(0, 3600)
                    .mapToObj(
                        dyad ->
                            "u%d,u%d,%d,%d\n"
                                .formatted(
                                    dyad / 60,
                                    dyad % 60,
                                    random.nextInt(2),
                                    Math.abs(dyad / 60 - dyad % 60) == 1 ? 1 : 0))
                    .collect(joining("", "source,target,y,w\n", "")));
    MeterRegistry meters = new SimpleMeterRegistry();
    List<Refit> refits = new CopyOnWriteArrayList<>();
    try (EmbeddedBroker broker = Brokers.start(work.path("broker"), 0, Map.of())) {
      Connection connection =
          new Connection(
              broker.address(),
              Map.of(
                  "max.poll.interval.ms",
                  "7000",
                  "session.timeout.ms",
                  "7000",
                  "heartbeat.interval.ms",
                  "1000",
                  "transaction.timeout.ms",
                  "7000"));
      PipelineSettings settings =
          new PipelineSettings(
              connection,
              work.path("state"),
              "only",
              1,
              null,
              PipelineSettings.Requests.NONE,
              new Budget(Duration.ofSeconds(10), 1L << 40),
              false,
              Map.of());
      try (Pipeline pipeline = new Pipeline(work.study(), settings, meters, warning -> {});
          TopicFollower unused =
              new TopicFollower(
                  work.study(),
                  connection,
                  List.of(Topic.REFITS),
                  delivery -> refits.add((Refit) ResultDecoder.message(delivery.value())))) {
        assertThat(work.run("ingest", "--bootstrap-servers", broker.address()).status()).isZero();
        await()
            .atMost(Duration.ofMinutes(2))
            .until(() -> refits.stream().anyMatch(refit -> "ok".contentEquals(refit.getStatus())));
        double rebalances = meters.get("spillover.rebalances").counter().count();
        Refit failed =
            await()
                .atMost(Duration.ofMinutes(2))
                .until(
                    () ->
                        refits.stream()
                            .filter(refit -> "failed".contentEquals(refit.getStatus()))
                            .findFirst(),
                    Optional::isPresent)
                .orElseThrow();
        assertThat(failed.getStamp().getName() + ": " + failed.getMessage())
            .startsWith("endless: It passed its time budget of 10s");
        assertThat(meters.get("spillover.rebalances").counter().count())
            .isPositive()
            .isEqualTo(rebalances);
        assertThat(meters.get("spillover.fits.over.budget").tag("budget", "time").counter().count())
            .isPositive();
        assertThat(pipeline.isReady()).isTrue();
        await()
            .atMost(Duration.ofMinutes(1))
            .untilAsserted(
                () ->
                    assertThat(meters.getMeters())
                        .map(meter -> meter.getId().getName())
                        .anyMatch(name -> name.startsWith("kafka.stream.state."))
                        .noneMatch(name -> name.contains("uncommitted")));

        // A foreign message is skipped, and one that is out of sequence ends the stream thread.
        try (Producer<String, byte[]> producer =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.address()),
                new StringSerializer(),
                new ByteArraySerializer())) {
          for (ByteWriter message :
              List.of(
                  new ByteWriter().varLong(99),
                  new ByteWriter().varLong(3).varLong(0).varLong(77_777))) {
            var ignored =
                producer.send(new ProducerRecord<>("long-ledger-repartition", message.toBytes()));
          }
        }
        await().atMost(Duration.ofMinutes(1)).until(() -> !pipeline.isLive());
        assertThat(pipeline.isReady()).isFalse();
        assertThatThrownBy(pipeline::checkLive)
            .isInstanceOf(RepairNeeded.class)
            .hasMessageContaining("got 77777");
      }
    }
  }
}
