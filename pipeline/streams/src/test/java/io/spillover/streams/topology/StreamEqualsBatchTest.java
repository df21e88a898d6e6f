package io.spillover.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.schemas.Alert;
import io.spillover.streams.RandomStudy;
import io.spillover.streams.SentMessage;
import io.spillover.streams.Topic;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.ResultDecoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(value = 5, unit = TimeUnit.MINUTES)
class StreamEqualsBatchTest {
  private static final Map<String, Integer> OUTCOMES = new HashMap<>();

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("studies", 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void shouldEqualTheBatchWhateverTheOrderThePartitionsTheRestartsAndTheEdits(
      long seed, @TempDir Path directory) {

    RandomStudy study = new RandomStudy(seed, directory);
    Random random = new Random(~seed * 104_729);
    int partitions = 1 + random.nextInt(4);
    List<SentMessage> messages = new ArrayList<>(study.records());
    // Watermarks that come early make the records after them late.
    messages.addAll(
        random.nextBoolean() ? messages.size() : random.nextInt(messages.size()),
        study.watermarks());
    try (SimulatedCluster cluster = new SimulatedCluster(study.study(), partitions, seed)) {
      cluster.restartTasksAtRate(0.002);
      for (SentMessage sent : messages) {
        cluster.send(random.nextInt(partitions), sent.value(), sent.time());
        cluster.step(random.nextInt(20));
        if (random.nextInt(60) == 0) {
          cluster.settle();
        }
      }
      for (int edits = 0; edits < 2; edits++) {
        cluster.settle();
        cluster.assertEqualsBatch(study.study());
        cluster
            .results("fits,")
            .forEach(line -> OUTCOMES.merge(line.split(",", -1)[2], 1, Integer::sum));
        Stream.of("alerts", "scores", "scenarios", "moran")
            .filter(
                kind ->
                    cluster.results(kind + ",").stream()
                        .anyMatch(
                            line -> kind.equals("alerts") || line.matches(".*,(-?\\d\\S*|NaN)")))
            .forEach(kind -> OUTCOMES.merge(kind, 1, Integer::sum));
        study.edit();
        cluster.restart(study.study());
      }
      assertRevisionsRise(cluster);
    }
  }

  private static void assertRevisionsRise(SimulatedCluster cluster) {
    Map<String, Long> revisions = new HashMap<>();
    for (TopicReader.Delivery delivery : cluster.output()) {
      if (delivery.value() != null && delivery.topic() != Topic.STATUS) {
        SpecificRecord message = ResultDecoder.message(delivery.value());
        long revision =
            message instanceof Alert alert
                ? alert.getRevision()
                : ResultDecoder.stamp(message).getRevision();
        assertThat(revision)
            .isGreaterThan(
                Objects.requireNonNullElse(
                    revisions.put(delivery.topic() + delivery.key(), revision), 0L));
      }
    }
  }

  @AfterAll
  static void shouldHaveMetEveryOutcome() {
    assertThat(OUTCOMES)
        .containsKeys("ok", "failed", "waiting", "alerts", "scores", "scenarios", "moran");
    assertThat(OUTCOMES.get("ok")).isGreaterThan(OUTCOMES.get("failed") / 2);
  }
}
