package io.spillover.app.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.spillover.app.Jvm;
import io.spillover.app.RunningService;
import io.spillover.app.Workspace;
import io.spillover.streams.topology.Pipeline;
import io.spillover.streams.wire.WireFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.apache.kafka.connect.cli.ConnectStandalone;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A real worker of Kafka Connect on both sides of a study. It runs with the fault test, since it
 * starts processes.
 */
@Tag("chaos")
class KafkaConnectTest {
  @Test
  @SuppressWarnings("try")
  void shouldReadChangeEventsWithAndWithoutTheEnvelopeAndFeedASink(@TempDir Path directory)
      throws Exception {
    Workspace work =
        new Workspace(directory)
            .study(
                """
                study: connected
                period: month
                units: [A, B, C]
                series:
                  bare: {shape: unit, kind: sum, topic: db.bare, dates: epoch-days, %1$s}
                  enveloped: {shape: unit, kind: sum, topic: db.enveloped, %1$s}
                models:
                  mean: {estimator: ols, formula: enveloped ~ 1}
                """
                    .formatted(
                        "format: json, id: $key, time: after.day, unit: after.region, value:"
                            + " after.deaths"));
    try (UserTopics topics = new UserTopics(work.path("broker"))) {
      topics.create("db.bare", 2);
      topics.create("db.enveloped", 2);
      try (Pipeline pipeline = topics.start(work, false, WireFormat.JSON)) {
        Process worker = startWorker(work, topics.broker.address());
        try {
          await()
              .atMost(Duration.ofMinutes(3))
              .failFast(() -> assertThat(worker.isAlive()).as(work.read("worker.log")).isTrue())
              .untilAsserted(
                  () -> {
                    assertThat(work.read("worker.log"))
                        .contains("sink mean/2020-03 3.3333", "sink mean/2020-04 0.6667");
                    assertThat(topics.exported(work, "tables.csv"))
                        .containsExactly(
                            "bare,2020-03,A,,,3",
                            "bare,2020-03,B,,,7",
                            "bare,2020-04,C,,,2",
                            "enveloped,2020-03,A,,,3",
                            "enveloped,2020-03,B,,,7",
                            "enveloped,2020-04,C,,,2");
                  });
          assertThat(topics.exported(work, "rejects.csv")).isEmpty();
        } finally {
          worker.destroyForcibly().onExit().join();
        }
      }
    }
  }

  private static Process startWorker(Workspace work, String broker) throws IOException {
    String json = "value.converter=org.apache.kafka.connect.json.JsonConverter\n";
    String source = "connector.class=" + ChangeEventConnector.class.getName() + "\n" + json;
    work.write(
            "worker.properties",
            """
            bootstrap.servers=%s
            listeners=http://127.0.0.1:%d
            plugin.discovery=service_load
            offset.storage.file.filename=%s
            key.converter=org.apache.kafka.connect.json.JsonConverter
            consumer.isolation.level=read_committed
            """
                    .formatted(broker, RunningService.freePort(), work.path("offsets"))
                + json)
        .write("enveloped.properties", source + "name=enveloped\ntopic=db.enveloped")
        .write(
            "bare.properties",
            source
                + "name=bare\n"
                + "topic=db.bare\n"
                + "value.converter.schemas.enable=false\n"
                + "value.converter.decimal.format=NUMERIC")
        .write(
            "sink.properties",
            json
                + """
                name=sink
                connector.class=%s
                topics=connected.refits
                key.converter=org.apache.kafka.connect.storage.StringConverter
                value.converter.schemas.enable=false
                """
                    .formatted(EstimateSinkConnector.class.getName()));
    return Jvm.start(
        work,
        "worker.log",
        ConnectStandalone.class,
        Stream.of("worker", "enveloped", "bare", "sink")
            .map(name -> work.path(name + ".properties").toString())
            .toList());
  }
}
