package io.spillover.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.schemas.UnitRecord;
import io.spillover.study.result.Warning;
import io.spillover.study.spec.Study;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A warning rests on other periods and series than its own, and must follow each change of those.
 */
class WarningsEqualBatchTest {
  private static final YearMonth FIRST = YearMonth.of(2010, 1);
  private static final List<String> UNITS = List.of("Abra", "Benu", "Cova", "Nasarawa");
  private static final Set<String> CODES_MET = ConcurrentHashMap.newKeySet();

  static IntStream seeds() {
    return IntStream.range(0, 12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void shouldEqualTheBatchAsPeriodsEmptyAndFill(int seed) {
    Random random = new Random(seed * 7919L + 5);
    Study study =
        SimulatedCluster.read(
            """
            study: warned
            period: month
            %s
            series:
              y: {shape: unit, kind: sum, time: t}
              size: {shape: unit, kind: value}
            models:
              m: {estimator: ols, window: 3, formula: y ~ size}
            """
                .formatted(
                    List.of("", "units: " + UNITS, "units: " + UNITS + "\nretention: 4")
                        .get(seed % 3)));
    SimulatedCluster cluster = new SimulatedCluster(study, 1 + random.nextInt(3), seed);
    try {
      cluster.restartTasksAtRate(0.0005);
      UNITS.forEach(
          unit ->
              cluster.send(
                  new UnitRecord(
                      "size",
                      unit,
                      null,
                      unit,
                      1.0 + random.nextInt(50),
                      false,
                      null,
                      false,
                      null)));
      int usual = random.nextBoolean() ? 9 : 60;
      for (int month = 0; month < 20; month++) {
        int records =
            month < 2 ? usual : List.of(usual, usual, usual, usual, 0, 2).get(random.nextInt(6));
        for (int record = 0; record < records; record++) {
          cluster.send(
              event(
                  month,
                  record,
                  random.nextInt(40) == 0 ? "Nassarawa" : UNITS.get(random.nextInt(4)),
                  1,
                  false));
        }
        int earlier = month - 1 - random.nextInt(2);
        if (earlier > 0 && random.nextInt(3) == 0) {
          // Records of no value change the counts and, in a cell that has others, not the table.
          boolean withdraws = random.nextBoolean() && study.retention() == null;
          for (int record = 0; record < usual; record++) {
            cluster.send(event(earlier, withdraws ? record : usual + record, "Abra", 0, withdraws));
          }
        }
        cluster.settle();
        cluster.assertEqualsBatch(study);
        String published = String.join("", cluster.results("warnings,"));
        Stream.of(Warning.Code.values())
            .map(Warning.Code::name)
            .filter(published::contains)
            .forEach(CODES_MET::add);
      }
    } finally {
      cluster.close();
    }
  }

  @AfterAll
  static void shouldHaveMetEachKind() {
    assertThat(CODES_MET)
        .contains("EMPTY_PERIOD", "THIN_PERIOD", "INCOMPLETE_PERIOD", "UNMATCHED_UNITS");
  }

  private static UnitRecord event(
      int month, int number, String unit, double value, boolean deleted) {
    Instant time = FIRST.plusMonths(month).atDay(5).atStartOfDay().toInstant(ZoneOffset.UTC);
    return new UnitRecord(
        "y", month + "-" + number, time, unit, value, false, deleted ? 2L : 1L, deleted, null);
  }
}
