package io.spillover.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.schemas.Reject;
import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import io.spillover.streams.Topic;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Seeded feeds with retention, in which records are misdated, corrected across the retention's
 * edge, sent again, and tied in their send times. The stream must end as a batch of the same input
 * does, which deletes nothing.
 */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class MistakesTest {
  private static final List<String> UNITS = List.of("A", "B", "C", "D");
  private static final YearMonth FIRST = YearMonth.of(2008, 1);
  private static final AtomicInteger EXPIRED = new AtomicInteger();
  private static final AtomicInteger OUTLYING = new AtomicInteger();

  private final List<UnitRecord> sent = new ArrayList<>();
  private final Deque<UnitRecord> typos = new ArrayDeque<>();
  private SimulatedCluster cluster;
  private Random random;
  private int partitions;
  private boolean versioned;
  private long version;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("studies", 40));
  }

  @AfterEach
  void stop() {
    cluster.close();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void shouldEqualTheBatchWhateverTheMistakes(long seed) {
    random = new Random(seed * 7919 + 1);
    partitions = 1 + random.nextInt(3);
    versioned = random.nextBoolean();
    Study study =
        SimulatedCluster.read(
            """
            study: mistakes
            period: month
            retention: %d
            grace: %s
            units: [A, B, C, D]
            series:
              y: {shape: unit, kind: %s, time: t}
            models:
              m: {estimator: ols, window: %d, formula: "y ~ lag(y, 1)"}
            """
                .formatted(
                    1 + random.nextInt(5),
                    pick(List.of("0", "10d")),
                    pick(List.of("sum", "value")),
                    1 + random.nextInt(2)));
    cluster = new SimulatedCluster(study, partitions, seed);
    cluster.restartTasksAtRate(0.002);
    int months = 12 + random.nextInt(12);
    for (int month = 0; month < months; month++) {
      play(month);
      if (random.nextInt(3) == 0) {
        cluster.settle();
        cluster.assertEqualsBatch(study);
        OUTLYING.addAndGet(
            (int)
                cluster.results("warnings,").stream()
                    .filter(warning -> warning.contains("long after"))
                    .count());
      }
    }
    correctTypos(months - 1);
    cluster.settle();
    cluster.assertEqualsBatch(study);
    assertThat(cluster.results("tables,y," + FIRST.plusMonths(months - 1))).isNotEmpty();
    EXPIRED.addAndGet(cluster.messages(Topic.REJECTS, Reject.class).size());

    cluster.rebuild();
    cluster.settle();
    cluster.assertEqualsBatch(study);
  }

  @AfterAll
  static void shouldHaveMetExpiryAndOutlyingDates() {
    assertThat(EXPIRED).hasPositiveValue();
    assertThat(OUTLYING).hasPositiveValue();
  }

  private void play(int month) {
    if (random.nextBoolean()) {
      correctTypos(month);
    }
    if (typos.size() < 2 && random.nextInt(4) == 0) {
      typos.add(send("typo" + month, month + 30 + random.nextInt(60)));
    }
    // One record of each month is never corrected, so that the present does not go back.
    send("anchor" + month, month);
    for (int record = 0; record < 6; record++) {
      sent.add(send(month + "-" + record, month));
    }
    for (int correction = 0; correction < 4; correction++) {
      String id = pick(sent).getId().toString();
      switch (random.nextInt(4)) {
        case 0 -> sent.add(send(id, month - random.nextInt(12)));
        case 1 -> sent.add(send(id, month - 1000));
        case 2 -> send(pick(sent));
        default -> {
          send(id, month);
          send(id, month - random.nextInt(2));
        }
      }
    }
    if (random.nextInt(8) == 0) {
      // As the watermark that closes a file with a mistyped last row.
      cluster.send(new Watermark("y", time(month + 1 + 50 * random.nextInt(2)), false));
    }
    cluster.step(random.nextInt(400));
  }

  private void correctTypos(int month) {
    while (!typos.isEmpty()) {
      String id = typos.remove().getId().toString();
      if (random.nextBoolean()) {
        send(id, month);
      } else {
        send(
            new UnitRecord(
                "y", id, null, null, null, false, versioned ? ++version : null, true, null));
      }
    }
  }

  private UnitRecord send(String id, int month) {
    return send(
        new UnitRecord(
            "y",
            id,
            time(month).plus(Duration.ofDays(random.nextInt(28))),
            pick(UNITS),
            (double) random.nextInt(20),
            false,
            versioned ? ++version : null,
            false,
            null));
  }

  /** The clock moves only in steps, so the records between two steps share a send time. */
  private UnitRecord send(UnitRecord record) {
    boolean keyed = !versioned && record.getId().toString().startsWith("typo");
    cluster.send(keyed ? 0 : random.nextInt(partitions), Wire.encode(record), cluster.now());
    cluster.step(random.nextInt(3) == 0 ? random.nextInt(30) : 0);
    return record;
  }

  private static Instant time(int month) {
    return FIRST.plusMonths(month).atDay(1).atStartOfDay(ZoneOffset.UTC).toInstant();
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
