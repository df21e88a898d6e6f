package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The product as an operator meets it: real processes, with their embedded broker. */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class ServiceTest {
  private static final String STUDY =
      """
      study: live
      period: year
      series:
        y: {shape: unit, kind: sum, file: events.csv, time: date}
        x: {shape: unit, kind: value, file: units.csv, time: year}
      models:
        first: {estimator: poisson, formula: y ~ x}
      """;

  @TempDir private Path directory;

  @Test
  void shouldServeSurviveACrashTakeUpEditsAndRebuild() throws Exception {
    Workspace work =
        new Workspace(directory)
            .study(STUDY)
            .csv(
                "events.csv",
                "unit,date A,2000-01-05 A,2000-01-05 B,2000-03-01 C,2000-04-01 A,2001-01-01"
                    + " C,2001-02-02 C,2001-02-03 B,2001-07-07 B,never")
            .csv("units.csv", "unit,year,x A,2000,1 B,2000,2 C,2000,4 A,2001,3 B,2001,2 C,2001,5");
    int port = RunningService.freePort();
    try (RunningService service = RunningService.run(work, port)) {
      service.awaitReady();
      assertThat(service.client("ingest", "--wait").err()).contains("events.csv:10");
      service.assertResultsEqualFit();
      assertThat(work.read("export/rejects.csv")).isEqualTo(work.read("fit/rejects.csv"));
      assertRoutes(service);
      assertThat(work.run("run", "--data-dir", work.path("data").toString()).err())
          .contains("another Spillover is using");
      // The same files again double nothing, though the service dies as it takes them.
      assertThat(service.client("ingest").status()).isEqualTo(1);
    }

    work.study(STUDY.replace("first: {estimator: poisson", "second: {estimator: ols"));
    try (RunningService service = RunningService.run(work, port)) {
      service.awaitReady();
      service.assertResultsEqualFit();
      assertThat(service.client("tail", "refits").out())
          .contains(
              "\"key\":\"first/2000\",\"type\":null,\"value\":null",
              "\"trigger\":\"study_edited\"");
      assertThat(service.stop()).isZero();
      assertThat(service.log()).doesNotContain("ERROR", "WARN", "\tat ");
    }

    work.study(
        work.read("study.yaml")
            .replace("kind: value", "kind: level")
            .replace("time: date", "time: date, missing: [-9]"));
    try (RunningService service = RunningService.run(work, port)) {
      assertThat(service.awaitExit()).isEqualTo(2);
      assertThat(service.log()).contains("study.yaml:5: series 'x' was stored with", "--rebuild");
    }
    try (RunningService service = RunningService.run(work, port, "--rebuild")) {
      service.awaitReady();
      work.csv("more.csv", "unit,year,x A,2002,9")
          .write("units.csv", work.read("units.csv") + "A,2002,9\n");
      assertThat(service.client("ingest").status()).isEqualTo(1);
      assertThat(
              service.client("ingest", "--series", "x", work.path("more.csv").toString()).status())
          .isZero();
      service.assertResultsEqualFit();
      await()
          .untilAsserted(
              () ->
                  assertThat(
                          json(service, "/api/refits?period=2000").at("/0/stamp/revision").asLong())
                      .isGreaterThan(1));
    }
  }

  private static void assertRoutes(RunningService service) throws Exception {
    await()
        .untilAsserted(
            () ->
                assertThat(json(service, "/api/refits").findValuesAsText("state"))
                    .containsExactly("final", "final"));
    JsonNode refit = json(service, "/api/refits?model=first&period=2001").get(0);
    assertThat(refit.at("/coefficients/1/term").asText()).isEqualTo("x");
    assertThat(Math.sqrt(refit.at("/covariance/2").asDouble()))
        .isCloseTo(refit.at("/coefficients/1/std_error").asDouble(), within(1e-12));
    assertThat(service.get("/health/live").statusCode()).isEqualTo(200);
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(service.get("/metrics").body())
                    .contains(
                        "spillover_records_in_total{series=\"y\"} 8.0",
                        "spillover_records_rejected_total{reason=\"future\"} 0.0",
                        "spillover_fits_pending{kind=\"model\",name=\"first\"} 0.0",
                        "spillover_fit_seconds_count{kind=\"model\",name=\"first\",outcome=\"ok\"}",
                        "kafka_stream_thread_",
                        "kafka_consumer_",
                        "kafka_producer_")
                    .containsPattern("spillover_watermark_lag_seconds\\{series=\"x\"} \\d")
                    .containsPattern("spillover_refit_age_seconds\\{model=\"first\"} \\d"));
  }

  private static JsonNode json(RunningService service, String route) throws Exception {
    return new ObjectMapper().readTree(service.get(route).body());
  }

  @Test
  void shouldPlayASimulatedWorldAndLeaveNothingBehind() throws Exception {
    Workspace work = new Workspace(directory);
    try (RunningService demo = new RunningService(work, 0, "demo", "--pace", "1s")) {
      await()
          .atMost(Duration.ofMinutes(3))
          .untilAsserted(
              () ->
                  assertThat(demo.log())
                      .contains("SIMULATED")
                      .containsPattern("violence +r\\d final +ok  grievance")
                      .containsPattern("conflict +r\\d final +ok")
                      .containsPattern("gravity +r\\d final +ok"));
      assertThat(demo.stop()).isZero();
      assertThat(work.path("tmp")).isEmptyDirectory();
    }
  }
}
