package io.spillover.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.RandomStudy;
import io.spillover.app.Workspace;
import io.spillover.schemas.Alert;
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
  void shouldEqualFitWhateverTheOrderThePartitionsTheRestartsAndTheEdits(
      long seed, @TempDir Path directory) {
    Workspace work = new Workspace(directory);
    RandomStudy study = new RandomStudy(seed, work);
    Random random = new Random(~seed * 104_729);
    int partitions = 1 + random.nextInt(4);
    List<RandomStudy.Sent> messages = new ArrayList<>(study.records());
    // Watermarks that come early make the records after them late.
    messages.addAll(
        random.nextBoolean() ? messages.size() : random.nextInt(messages.size()),
        study.watermarks());
    try (SimulatedCluster cluster = new SimulatedCluster(work.study(), partitions, seed)) {
      cluster.restartTasksAtRate(0.002);
      for (RandomStudy.Sent sent : messages) {
        cluster.send(random.nextInt(partitions), sent.value(), sent.time());
        cluster.step(random.nextInt(20));
        if (random.nextInt(60) == 0) {
          cluster.settle();
        }
      }
      for (int edits = 0; edits < 2; edits++) {
        cluster.settle();
        cluster.export(work);
        work.assertEqualsFit("export");
        work.lines("fits.csv", "")
            .forEach(line -> OUTCOMES.merge(line.split(",", -1)[2], 1, Integer::sum));
        Stream.of("alerts", "scores", "scenarios", "moran")
            .filter(file -> !work.lines(file + ".csv", "").isEmpty())
            .forEach(file -> OUTCOMES.merge(file, 1, Integer::sum));
        study.edit(work);
        cluster.restart(work.study());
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
