package io.spillover.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.spillover.schemas.Alert;
import io.spillover.schemas.DyadRecord;
import io.spillover.schemas.Probe;
import io.spillover.schemas.Progress;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Reject;
import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import io.spillover.streams.RepairNeeded;
import io.spillover.streams.Topic;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the stream does on the way, which a comparison of final results cannot see. */
@Timeout(value = 2, unit = TimeUnit.MINUTES)
class StreamBehaviourTest {
  private SimulatedCluster cluster;
  private int seen;

  private static Study study(String top, String series, String model) {
    return StudyReader.read(
        new StringReader(
            """
            study: s
            period: year
            units: [A, B, C]
            %s
            series:
              y: {shape: unit, time: t, %s}
            models:
              m: {estimator: ols, %s}\
            """
                .formatted(top, series, model)),
        Path.of("s.yaml"));
  }

  private void start(String top, String series, String model) {
    cluster = new SimulatedCluster(study(top, series, model), 3, 1);
  }

  @AfterEach
  void stop() {
    cluster.close();
  }

  private static UnitRecord record(String id, String date, String unit, double value) {
    return new UnitRecord(
        "y", id, Instant.parse(date + "T00:00:00Z"), unit, value, false, null, false, null);
  }

  private static Watermark watermark(String date) {
    return new Watermark("y", Instant.parse(date + "T00:00:00Z"), false);
  }

  /** The refits since the last call, as period, state and trigger. */
  private List<String> refits() {
    List<Refit> all = cluster.messages(Topic.REFITS, Refit.class);
    List<String> fresh =
        all.stream()
            .skip(seen)
            .map(Refit::getStamp)
            .map(stamp -> stamp.getPeriod() + " " + stamp.getState() + " " + stamp.getTrigger())
            .sorted()
            .toList();
    seen = all.size();
    return fresh;
  }

  private List<String> settled() {
    cluster.settle();
    return refits();
  }

  private void loadYears(int from, int to) {
    for (int year = from; year <= to; year++) {
      cluster.send(record("a" + year, year + "-01-01", "A", year));
      cluster.send(record("b" + year, year + "-01-01", "B", 1));
    }
    cluster.send(watermark((to + 1) + "-01-01"));
    settled();
  }

  private long fitsComputed() {
    return cluster.registry().find("spillover.fit").tag("kind", "model").timers().stream()
        .mapToLong(Timer::count)
        .sum();
  }

  @Test
  void shouldCloseAPeriodByEventTimeAfterItsGraceAndReviseItLater() {
    start("grace: 10d\nto: 2000", "kind: sum", "formula: y ~ 1");

    cluster.send(record("1", "2000-05-01", "A", 1));
    assertThat(settled()).containsExactly("2000 provisional quiet");
    cluster.send(record("2", "2001-01-10", "A", 1));
    assertThat(settled()).isEmpty();
    cluster.send(record("3", "2001-01-11", "A", 1));
    assertThat(settled()).containsExactly("2000 final closed");
    cluster.send(record("4", "2000-12-31", "B", 5));
    assertThat(settled()).containsExactly("2000 final revised");
    cluster.send(record("4", "2000-12-31", "B", 5));
    assertThat(settled()).isEmpty();
  }

  @Test
  void shouldLetNoWatermarkOvertakeARecordInAnotherPartition() {
    start("to: 2000", "kind: sum", "formula: y ~ 1");
    cluster.stall(2, true);
    cluster.send(2, Wire.encode(record("slow", "2000-05-01", "A", 6)), 1);
    cluster.send(record("1", "2000-05-01", "B", 3));
    cluster.send(record("2", "2005-01-01", "B", 1));
    cluster.send(watermark("2010-01-01"));

    cluster.pass(Duration.ofMinutes(5));
    assertThat(refits()).noneMatch(refit -> refit.contains("final"));
    cluster.stall(2, false);
    cluster.settle();
    assertThat(cluster.messages(Topic.REFITS, Refit.class))
        .filteredOn(refit -> "final".contentEquals(refit.getStamp().getState()))
        .singleElement()
        .satisfies(
            refit ->
                assertThat(refit.getCoefficients().get(0).getEstimate())
                    .isCloseTo(3, within(1e-12)));
  }

  @Test
  void shouldLetABatchBeClosedByItsOwnWatermarkAlone() {
    start("to: 2000", "kind: sum", "formula: y ~ 1");
    for (String date : List.of("2005-01-01", "2000-01-01")) {
      cluster.send(UnitRecord.newBuilder(record(date, date, "A", 1)).setRow(2L).build());
    }

    assertThat(settled()).containsExactly("2000 provisional quiet");
  }

  @Test
  void shouldFollowTheClockOnlyWhenAFeedHasBeenIdle() {
    start("from: 2018\nto: 2020", "kind: sum, idle: 1h", "formula: y ~ 1");
    cluster.send(record("1", "2018-05-01", "A", 1));
    cluster.pass(Duration.ofMinutes(50));
    assertThat(settled()).noneMatch(refit -> refit.contains("final"));

    cluster.pass(Duration.ofMinutes(20));
    assertThat(settled())
        .containsExactly("2018 final closed", "2019 final closed", "2020 provisional quiet");
  }

  @Test
  void shouldNotFollowTheClockWhilePartitionsTakeTurnsAtBeingBusy() {
    start("from: 2018\nto: 2020", "kind: sum, idle: 1h", "formula: y ~ 1");
    for (int turn = 0; turn < 18; turn++) {
      cluster.send(turn / 6, Wire.encode(record("r" + turn, "2018-05-01", "A", 1)), 1);
      cluster.pass(Duration.ofMinutes(30));
    }

    assertThat(settled()).isNotEmpty().noneMatch(refit -> refit.contains("final"));
  }

  @Test
  void shouldCoalesceABurstAndNotBeStarvedByASteadyFlow() {
    start("refit: {quiet: 5s, max_wait: 30s}", "kind: sum", "formula: y ~ 1");
    IntConsumer flow =
        seconds ->
            IntStream.range(0, seconds)
                .forEach(
                    second -> {
                      cluster.send(record(null, "2000-01-01", "A", 1));
                      cluster.pass(Duration.ofSeconds(1));
                    });

    flow.accept(20);
    assertThat(fitsComputed()).isZero();
    cluster.pass(Duration.ofSeconds(9));
    assertThat(settled()).containsExactly("2000 provisional quiet");
    flow.accept(40);
    assertThat(settled()).containsExactly("2000 provisional max_wait", "2000 provisional quiet");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kind: value | formula: y ~ 1 | 2003",
        "kind: value | formula: y ~ 1, window: 3 | 2003 2004 2005",
        "kind: sum | formula: \"y ~ lag(y, 4)\" | 2007",
        "kind: level | formula: y ~ 1 | 2003",
      })
  void shouldRecomputeOnlyThePeriodsThatACorrectionTouches(
      String series, String model, String touched) {
    start("", series, model);
    loadYears(2000, 2012);
    long before = fitsComputed();

    cluster.send(record("a2003", "2003-01-01", "A", -1));

    assertThat(settled())
        .isEqualTo(Stream.of(touched.split(" ", -1)).map(year -> year + " final revised").toList());
    assertThat(fitsComputed() - before).isEqualTo(touched.split(" ", -1).length);
  }

  @Test
  void shouldComputeOnlyWhatAnEditChangesAndTakeBackWhatItRemoves() {
    start("", "kind: value", "formula: y ~ 1");
    loadYears(2000, 2003);

    cluster.restart(study("# a comment", "kind: value", "formula:   y ~ 1"));
    assertThat(settled()).isEmpty();
    cluster.restart(
        study(
            "from: 2001",
            "kind: value",
            "formula: y ~ 1}\n  n: {estimator: poisson, formula: y ~ 1"));
    assertThat(settled())
        .containsExactly(
            "2001 final study_edited", "2002 final study_edited", "2003 final study_edited");
    assertThat(fitsComputed()).isEqualTo(3);
    assertThat(cluster.output())
        .filteredOn(delivery -> delivery.value() == null)
        .extracting(delivery -> delivery.topic() + " " + delivery.key())
        .containsExactlyInAnyOrder(
            "REFITS m/2000",
            "IMPACTS m/2000",
            "PREDICTIONS m/2000/0",
            "PREDICTIONS m/2000/1",
            "TABLES y/2000/0");
  }

  @Test
  void shouldRejectWhatCannotBeUsedAndMoveNoWatermark() {
    start("", "kind: sum", "formula: y ~ 1");
    Instant later = Instant.parse("2010-01-01T00:00:00Z");
    byte[] huge = new byte[900_000];
    cluster.send(record("good", "2000-01-01", "A", 1));
    cluster.send(0, huge, 1);
    cluster.send(0, null, 1);
    cluster.send(new Progress(0, 0L, 0L, "", Map.of()));
    cluster.send(new UnitRecord("z", "1", later, "A", 1.0, false, null, false, null));
    cluster.send(new DyadRecord("y", "1", later, "A", "B", 1.0, false, null, false, null));
    cluster.send(record("1", "2010-01-01", "A", Double.NaN));
    cluster.send(record("1", "2010-01-01", " ", 1));
    cluster.send(record("good", "2020-06-17", "A", 1));
    cluster.send(
        new UnitRecord(
            "y", "1", Instant.ofEpochMilli(Long.MIN_VALUE), "A", 1.0, false, null, false, null));
    cluster.send(watermark("2030-01-01"));
    cluster.send(new Watermark("y", null, true));

    assertThat(settled()).containsExactly("2000 provisional quiet");
    List<Reject> rejects = cluster.messages(Topic.REJECTS, Reject.class);
    assertThat(rejects)
        .extracting(reject -> reject.getCode().toString())
        .containsExactly(
            "unreadable",
            "unreadable",
            "unreadable",
            "unknown_series",
            "wrong_shape",
            "bad_value",
            "bad_id",
            "future",
            "bad_time",
            "future",
            "bad_time");
    assertThat(rejects.get(0).getTruncated()).isTrue();
    assertThat(rejects.get(5).getPayload())
        .isEqualTo(ByteBuffer.wrap(Wire.encode(record("1", "2010-01-01", "A", Double.NaN))));
    assertThat(cluster.messages(Topic.STATUS, Progress.class))
        .flatMap(progress -> progress.getWatermarks().values())
        .containsOnly(Instant.parse("2000-01-01T00:00:00Z").toEpochMilli());
    assertThat(
            cluster
                .registry()
                .get("spillover.records.rejected")
                .tag("reason", "future")
                .counter()
                .count())
        .isEqualTo(2);
  }

  @Test
  void shouldRaiseASurgeInTheRunningPeriodOnceThenUpdateAndClearItAndPageNobodyForHistory() {
    start(
        "forecasts: {f: {of: y, window: 12}}\n"
            + "alerts: {s: {kind: surge, forecast: f, false_discovery_rate: 0.001}}",
        "kind: sum",
        "formula: y ~ 1");
    for (int year = 1985; year < 2020; year++) {
      for (String unit : List.of("A", "B", "C")) {
        cluster.send(
            record(
                unit + year,
                year + "-03-01",
                unit,
                year == 2000 && unit.equals("B") ? 500 : 3 + year % 3));
      }
    }
    List<UnitRecord> steps =
        List.of(
            record("x", "2020-02-01", "A", 4),
            record("y", "2020-02-02", "A", 300),
            record("z", "2020-02-03", "B", 1),
            record("z", "2020-02-03", "A", 50),
            record("y", "2020-02-02", "A", 0),
            record("z", "2020-02-03", "A", 0));
    for (UnitRecord step : steps) {
      step.setVersion((long) steps.indexOf(step));
      cluster.send(step);
      cluster.settle();
      cluster.restart(cluster.study());
    }

    assertThat(cluster.messages(Topic.ALERTS, Alert.class))
        .extracting(
            alert ->
                alert.getId()
                    + " "
                    + alert.getEvent()
                    + " "
                    + alert.getObserved()
                    + " "
                    + alert.getLive())
        .containsExactly(
            "s/2000/B raised 500.0 false",
            "s/2020/A raised 304.0 true",
            "s/2020/A updated 354.0 true",
            "s/2020/A updated 54.0 true",
            "s/2020/A cleared 54.0 true");
  }

  @Test
  void shouldGoOnIngestingAndRefittingBesideALongChainAndStopItOnARebalance() {
    String quick =
        """
        study: s
        series:
          y: {shape: unit, kind: value}
          w: {shape: undirected, kind: value}
        models:
          quick: {estimator: ols, formula: y ~ 1}
        """;

    cluster = new SimulatedCluster(SimulatedCluster.read(quick), 2, 1);
    for (int unit = 0; unit < 2000; unit++) {
      cluster.send(
          new UnitRecord(
              "y", null, null, "u" + unit, unit % 3 == 0 ? 1.0 : 0.0, false, null, false, null));
      cluster.send(
          new DyadRecord(
              "w",
              null,
              null,
              "u" + unit,
              "u" + (unit * unit + 1) % 2000,
              1.0,
              false,
              null,
              false,
              null));
    }
    settled();
    cluster.restart(
        SimulatedCluster.read(
            quick
                + "  slow: {estimator: od-probit, formula: y ~ 1, weights: w, draws: 1000000,"
                + " burn_in: 1000000}"));
    Gauge progress = cluster.registry().get("spillover.fit.progress").tag("model", "slow").gauge();
    while (Double.isNaN(progress.value())) {
      cluster.pass(Duration.ofSeconds(1));
    }

    cluster.send(new UnitRecord("y", null, null, "u1", 1.0, false, 1L, false, null));
    while (refits().isEmpty()) {
      cluster.pass(Duration.ofSeconds(1));
    }
    assertThat(cluster.messages(Topic.REFITS, Refit.class))
        .allMatch(refit -> "quick".contentEquals(refit.getStamp().getName()));
    assertThat(progress.value()).isLessThan(0.5);

    cluster.restart(SimulatedCluster.read(quick));
    await().atMost(Duration.ofSeconds(30)).until(() -> Double.isNaN(progress.value()));
    assertThat(settled()).isEmpty();
  }

  @Test
  void shouldTakeTheLaterOffsetOfTwoRecordsSentInOneMillisecond() {
    start("", "kind: sum", "formula: y ~ 1");
    List<Double> values = List.of(4.0, 7.0, 5.0);
    for (int year = 0; year < 3; year++) {
      for (int turn = 0; turn < 3; turn++) {
        UnitRecord sent =
            record("e" + year, (2000 + year) + "-01-01", "A", values.get((year + turn) % 3));
        cluster.send(year, Wire.encode(sent), cluster.now());
      }
    }
    cluster.settle();
    assertThat(cluster.results("tables,y,"))
        .containsExactly("2000,A,,,5.0", "2001,A,,,4.0", "2002,A,,,7.0");
  }

  @Test
  void shouldJudgeTheFutureByWhenAMessageWasSentAlsoInARebuild() {
    start("", "kind: sum", "formula: y ~ 1");
    cluster.send(record(null, "2020-06-20", "A", 5));
    cluster.send(record(null, "2020-06-14", "A", 5));
    cluster.send(watermark("2022-01-01"));
    cluster.settle();
    cluster.pass(Duration.ofDays(800));
    cluster.rebuild();
    cluster.settle();
    assertThat(cluster.results("tables,y,")).containsExactly("2020,A,,,5.0");
    assertThat(cluster.results("fits,m,")).singleElement().asString().contains("provisional");
  }

  @Test
  void shouldReopenThePeriodThatAWithdrawnDateHadClosed() {
    start("", "kind: sum", "formula: y ~ 1");
    List.of("A", "B", "C").forEach(unit -> cluster.send(record(unit, "2000-05-01", unit, 1)));
    cluster.send(record("typo", "2012-05-01", "A", 1));
    assertThat(settled()).contains("2000 final closed");
    assertThat(cluster.results("warnings,"))
        .anyMatch(warning -> warning.contains("1 record in 2012, long after"));
    cluster.pass(Duration.ofSeconds(1));
    cluster.send(record("typo", "2000-05-01", "A", 1));
    assertThat(settled()).containsExactly("2000 provisional quiet");
    cluster.send(watermark("2001-01-01"));
    assertThat(settled()).containsExactly("2000 final closed");
  }

  @ParameterizedTest
  @CsvSource({"1926, true", "1995, false"})
  void shouldWarnOfADateFarBeforeAllOthers(int year, boolean warned) {
    start("", "kind: sum", "formula: y ~ 1");
    loadYears(2000, 2012);
    cluster.send(record("typo", year + "-01-01", "A", 1));
    cluster.settle();
    assertThat(
            cluster.results("warnings,").stream()
                .filter(warning -> warning.contains("1 record in " + year + ", long before")))
        .hasSize(warned ? 1 : 0);
  }

  @Test
  void shouldKeepItsOwnProbesApartFromTokensOnAnyScale() {
    start("", "kind: sum", "formula: y ~ 1");
    cluster.send(record("1", "2000-01-01", "A", 1));
    cluster.send(record("2", "2000-01-01", "B", 2));
    for (int partition = 0; partition < 3; partition++) {
      cluster.send(partition, Wire.encode(new Probe(Long.MAX_VALUE)), 1);
    }
    cluster.send(new Probe(-5L));
    cluster.send(new Probe(7L));
    cluster.send(2, Wire.encode(record("3", "2000-01-01", "A", 2)), 1);
    await()
        .pollInSameThread()
        .until(
            () -> {
              cluster.pass(Duration.ofSeconds(10));
              return cluster.results("tables,y,").contains("2000,A,,,3.0");
            });
    assertThat(cluster.messages(Topic.REJECTS, Reject.class))
        .singleElement()
        .asString()
        .contains("token is -5");
    assertThat(cluster.warnings()).anyMatch(warning -> warning.contains("token 7 after"));

    cluster.stall(2, true);
    cluster.rebuild();
    cluster.pass(Duration.ofMinutes(1));
    assertThat(cluster.results("tables,y,")).contains("2000,A,,,3.0");
  }

  @ParameterizedTest
  @CsvSource({"1, true", "1, false", "2, true", "2, false", "3, true", "3, false"})
  void shouldStopBeforeARecordThatIsLostOrDoubledBetweenStagesCounts(int stage, boolean doubled) {
    start("", "kind: sum", "formula: y ~ 1");
    cluster.send(record(null, "2000-01-01", "A", 1));
    while (!cluster.tamper(stage, doubled)) {
      cluster.step(1);
    }
    assertThatThrownBy(cluster::settle)
        .isInstanceOf(RepairNeeded.class)
        .hasMessageContaining("expected record");
  }

  @Test
  void shouldAnswerNoProbeBeforeTheWatermarksThatWentAheadOfIt() {
    for (int seed = 0; seed < 100; seed++) {
      cluster = new SimulatedCluster(study("", "kind: sum", "formula: y ~ 1"), 1, seed);
      cluster.send(new Watermark("y", Instant.EPOCH, true));
      cluster.probe();

      assertThat(cluster.messages(Topic.STATUS, Progress.class))
          .filteredOn(progress -> progress.getSettled() > 0)
          .isNotEmpty()
          .allMatch(progress -> progress.getWatermarks().size() == 1);
      cluster.close();
    }
  }
}
