package io.spillover.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.spillover.app.service.EmbeddedBroker;
import io.spillover.streams.Failures;
import io.spillover.streams.client.Connection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.commonmark.node.FencedCodeBlock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows the how-to from an existing topic to a consumer of refits, with its own message, study
 * and commands.
 */
class OwnTopicsPageTest {
  private final ManualPage page = ManualPage.read("docs/how-to/read-your-own-topics.md");

  @Test
  void shouldLeadFromATopicToRefits(@TempDir Path directory) throws Exception {
    Workspace work =
        new Workspace(directory).study(blocks("yaml").findFirst().orElseThrow().getLiteral());
    try (EmbeddedBroker broker = Brokers.start(work.path("broker"), 0, Map.of())) {
      fill(new Connection(broker.address(), Map.of()));
      Map<String, List<String>> commands = new HashMap<>();
      blocks("sh")
          .flatMap(ManualPage::commands)
          .map(
              line ->
                  ManualPage.words(line.replace("localhost:9092", broker.address())).stream()
                      .skip(1)
                      .map(word -> word.endsWith(".yaml") ? work.path(word).toString() : word)
                      .toList())
          .forEach(words -> commands.put(words.get(0), words));
      assertThat(commands).containsOnlyKeys("init", "validate", "run", "tail");

      succeed(commands.get("init"));
      assertThat(work.read("draft.yaml"))
          .contains("topic: events.raw", "format: json", "location.admin1");
      assertThat(succeed(commands.get("validate"))).containsPattern("deaths +events.raw +120 +120");
      try (RunningService service =
          new RunningService(
              work,
              RunningService.freePort(),
              Stream.concat(
                      commands.get("run").stream(),
                      Stream.of("--data-dir", work.path("data").toString()))
                  .toArray(String[]::new))) {
        service.awaitReady();
        await()
            .atMost(Duration.ofMinutes(2))
            .untilAsserted(
                () ->
                    assertThat(succeed(commands.get("tail")))
                        .containsPattern("\"key\":\"memory/2024-03\".*\"status\":\"ok\""));
        assertThat(service.get("/metrics").body()).contains("spillover_source_lag{");
      }
    }
  }

  /** The page's message, for ten places in each of three months. */
  private void fill(Connection connection) {
    String example = blocks("json").findFirst().orElseThrow().getLiteral().strip();
    Random random = new Random(1);
    try (Admin admin = connection.admin();
        Producer<byte[], byte[]> producer = connection.rawProducer()) {
      Failures.await(admin.createTopics(List.of(new NewTopic("events.raw", 3, (short) 1))).all());
      IntStream.range(0, 120)
          .mapToObj(
              event ->
                  example
                      .replace("e17", "e" + event)
                      .replace("2024-03", "2024-0" + (1 + event % 3))
                      .replace("Kano", "Place " + random.nextInt(10)))
          .map(json -> producer.send(new ProducerRecord<>("events.raw", json.getBytes(UTF_8))))
          .toList()
          .forEach(Failures::await);
    }
  }

  private Stream<FencedCodeBlock> blocks(String language) {
    return page.nodes(FencedCodeBlock.class).filter(block -> block.getInfo().equals(language));
  }

  private static String succeed(List<String> words) {
    Workspace.Outcome outcome = Workspace.spillover(words.toArray(String[]::new));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome.out();
  }
}
