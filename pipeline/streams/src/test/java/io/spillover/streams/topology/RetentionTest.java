package io.spillover.streams.topology;

import static io.spillover.streams.topology.SimulatedCluster.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.schemas.Reject;
import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import io.spillover.streams.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 3, unit = TimeUnit.MINUTES)
class RetentionTest {
  private static final String STUDY =
      """
      study: kept
      period: month
      retention: 4
      units: [A, B, C, D, E]
      series:
        y: {shape: unit, kind: sum, file: y.csv, id: id, time: date}
        rare: {shape: unit, kind: sum, file: rare.csv, id: id, time: date}
        x: {shape: unit, kind: value, file: x.csv, id: id, time: date, period: year, carry: 1}
        base: {shape: unit, kind: level, file: base.csv, id: id, time: date}
      models:
        m: {estimator: ols, window: 3, formula: "y ~ lag(y, 2) + x + I(base + rare)"}
      """;
  private static final List<String> UNITS = List.of("A", "B", "C", "D", "E");
  private static final YearMonth FIRST = YearMonth.of(2001, 1);

  private int sent;

  private void send(
      SimulatedCluster cluster, String series, YearMonth month, String unit, int value) {
    String id = "r" + sent++;
    Instant time = month.atDay(10).atStartOfDay(ZoneOffset.UTC).toInstant();

    boolean summed = series.equals("y") || series.equals("rare");
    cluster.send(
        sent % 2,
        Wire.encode(
            new UnitRecord(
                series, id, time, unit, summed ? null : (double) value, false, null, false, 0L)),
        sent);
  }

  /** Plays months, and returns what the three stores hold after each. */
  private List<Long> play(SimulatedCluster cluster, int from, int to, Random random) {
    List<Long> held = new ArrayList<>();
    for (int index = from; index < to; index++) {
      YearMonth month = FIRST.plusMonths(index);
      for (String unit : UNITS) {
        IntStream.rangeClosed(0, random.nextInt(4))
            .forEach(unused -> send(cluster, "y", month, unit, 1));
        if (month.getMonthValue() == 1 && month.getYear() % 2 == 1) {
          send(cluster, "x", month, unit, random.nextInt(50));
        }
        if (index == 0) {
          send(cluster, "base", month, unit, random.nextInt(50));
        }
      }
      if (index == 0) {
        send(cluster, "rare", month, "A", 1);
      }
      cluster.send(
          new Watermark(
              "y", month.plusMonths(1).atDay(1).atStartOfDay(ZoneOffset.UTC).toInstant(), false));
      cluster.settle();
      cluster.pass(Duration.ofSeconds(1));
      held.add(Stream.of("ledger", "tables", "planner").mapToLong(cluster::stored).sum());
    }
    return held;
  }

  /** Ends every series as its file would. */
  private void finish(SimulatedCluster cluster, YearMonth last) {
    send(cluster, "rare", last, "B", 1);
    send(cluster, "base", last, "C", 7);
    Instant end = last.plusMonths(1).atDay(1).atStartOfDay(ZoneOffset.UTC).toInstant();
    Stream.of("rare", "base").forEach(series -> cluster.send(new Watermark(series, end, false)));
    cluster.send(new Watermark("x", Instant.parse("2006-01-01T00:00:00Z"), false));
    cluster.settle();
  }

  @Test
  void shouldEqualTheBatchWithStoresThatStopGrowingAndRejectWhatIsOlder() {
    try (SimulatedCluster cluster = new SimulatedCluster(read(STUDY), 2, 1)) {
      cluster.restartTasksAtRate(0.002);
      List<Long> held = play(cluster, 0, 60, new Random(1));
      assertThat(held.get(59)).isLessThan(held.get(11) * 3 / 2);
      finish(cluster, YearMonth.of(2005, 12));
      cluster.assertEqualsBatch(cluster.study());
      assertThat(cluster.results("fits,m,"))
          .map(line -> line.substring(0, 10))
          .containsExactly("2005-09,ok", "2005-10,ok", "2005-11,ok", "2005-12,ok");

      // The window and the lag reach back to May, and two more periods are kept for safety.
      send(cluster, "y", YearMonth.of(2005, 5), "A", 1);
      finish(cluster, YearMonth.of(2005, 12));
      cluster.assertEqualsBatch(cluster.study());
      send(cluster, "y", YearMonth.of(2005, 2), "A", 1);
      cluster.settle();
      assertThat(cluster.messages(Topic.REJECTS, Reject.class))
          .singleElement()
          .satisfies(
              reject ->
                  assertThat(reject.getCode() + " " + reject.getReason())
                      .startsWith(
                          "expired the record is about 2005-02, and 'y' is kept from 2005-03 on"));
    }
  }

  @ParameterizedTest
  @CsvSource({"retention: 4, '', 2005-07", "window: 3, window: 7, 2005-11"})
  void shouldPublishNothingFromExpiredDataAfterAnEdit(String before, String after, String first) {
    try (SimulatedCluster cluster = new SimulatedCluster(read(STUDY), 2, 2)) {
      play(cluster, 0, 1, new Random(2));
      play(cluster, 48, 60, new Random(2));
      cluster.restart(read(STUDY.replace(before, after)));
      finish(cluster, YearMonth.of(2005, 12));
      assertThat(cluster.warnings())
          .anyMatch(warning -> warning.contains("results begin in " + first));
      cluster.assertEqualsBatch(
          read(STUDY.replace(before, after).replace("retention: 4", "") + "from: " + first));
    }
  }

  @Test
  void shouldAskForTheUnits() {
    assertThatThrownBy(() -> read(STUDY.replaceFirst("units:.*", "")))
        .hasMessageContainingAll("study.yaml:3", "set 'units'");
  }
}
