package io.spillover.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.schemas.CategoryRecord;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Reject;
import io.spillover.schemas.UnitRecord;
import io.spillover.streams.Topic;
import io.spillover.study.spec.Study;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Labels, and a window that grows, through corrections, withdrawals and restarts. */
class CategoryStreamTest {
  private static final Study STUDY =
      SimulatedCluster.read(
          """
          study: s
          period: year
          from: 2003
          to: 2004
          series:
            y: {shape: unit, kind: value, time: t}
            bloc: {shape: unit, kind: category}
          models:
            m: {estimator: ols, formula: y ~ factor(bloc), window: all, fixed_effects: [period]}
          """);

  private static Instant time(int year) {
    return Instant.parse(year + "-01-01T00:00:00Z");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void shouldEqualTheBatchAfterEveryRoundOfChanges(long seed) {
    Random random = new Random(seed);
    List<String> labels = List.of("East", " East", "West", "7", "Süd", "");
    try (SimulatedCluster cluster = new SimulatedCluster(STUDY, 3, seed)) {
      cluster.restartTasksAtRate(0.01);
      for (int year : new int[] {2004, 2003, 2000, 2002}) {
        for (int unit = 0; unit < 12; unit++) {
          cluster.send(
              new UnitRecord(
                  "y",
                  null,
                  time(year),
                  "u" + unit,
                  random.nextDouble(),
                  false,
                  null,
                  false,
                  null));
          if (year > 2002) {
            boolean withdrawn = year == 2003 && unit % 5 == 0;
            cluster.send(
                new CategoryRecord(
                    "bloc",
                    "id" + unit,
                    null,
                    withdrawn ? null : "u" + unit,
                    null,
                    null,
                    labels.get(random.nextInt(labels.size())),
                    3000L - year,
                    withdrawn,
                    null));
          }
        }
        cluster.settle();
        cluster.assertEqualsBatch(STUDY);
      }
      assertThat(cluster.messages(Topic.REJECTS, Reject.class)).isEmpty();
      assertThat(cluster.messages(Topic.REFITS, Refit.class))
          .anyMatch(
              refit ->
                  refit.toString().contains("factor(bloc)")
                      && refit
                          .toString()
                          .contains("Pooled 4 periods from 2000 on; a table is lacking for 2001."));
    }
  }

  @Test
  void shouldRejectALabelForASeriesOfNumbers() {
    try (SimulatedCluster cluster = new SimulatedCluster(STUDY, 1, 1)) {
      cluster.send(
          new CategoryRecord("y", null, time(2003), "u", null, null, "East", null, false, null));
      cluster.settle();
      assertThat(cluster.messages(Topic.REJECTS, Reject.class))
          .singleElement()
          .asString()
          .contains("kind: category");
    }
  }
}
