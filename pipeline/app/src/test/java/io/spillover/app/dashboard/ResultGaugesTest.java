package io.spillover.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.spillover.app.Workspace;
import io.spillover.schemas.Alert;
import io.spillover.schemas.CoefficientEntry;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Stamp;
import io.spillover.schemas.StatisticEntry;
import io.spillover.schemas.Wire;
import io.spillover.streams.Topic;
import io.spillover.streams.client.TopicReader;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultGaugesTest {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private OutputView view;
  private ResultGauges gauges;
  private boolean caughtUp = true;

  @BeforeEach
  void bind(@TempDir Path directory) {
    Study study =
        new Workspace(directory)
            .study(
                """
                study: s
                period: year
                series:
                  x: {shape: unit, kind: value}
                  y: {shape: unit, kind: value}
                  w: {shape: directed, kind: value}
                models:
                  m: {estimator: sarar-ml, formula: y ~ x, weights: w}
                alerts:
                  shift: {kind: drift, model: m}
                """)
            .study();
    view = new OutputView(directory);
    gauges = new ResultGauges(study, view, () -> caughtUp, registry);
  }

  @Test
  void shouldFollowTheLatestPeriodThatDoesNotWait() {
    assertThat(value("model_status", "waiting")).isNaN();
    refit("1993", "waiting");
    assertThat(value("model_status", "waiting")).isEqualTo(1);
    refit("1991", "ok", entry("spatial_lag", 0.5));
    refit("1990", "ok", entry("spatial_lag", 0.25));
    assertThat(value("model_status", "waiting")).isZero();
    assertThat(value("model_estimate", "spatial_lag")).isEqualTo(0.5);
    assertThat(value("model_lower", "spatial_lag")).isEqualTo(-0.5);
    assertThat(value("model_upper", "spatial_lag")).isNaN();
    assertThat(value("model_final")).isZero();
    assertThat(value("model_rows_dropped")).isEqualTo(3);

    refit("1992", "failed");
    assertThat(value("model_status", "failed")).isEqualTo(1);
    assertThat(value("model_estimate", "spatial_lag")).isNaN();
    deliver(Topic.REFITS, "m/1992", null);
    assertThat(value("model_estimate", "spatial_lag")).isEqualTo(0.5);
  }

  @Test
  void shouldSayNothingWhileHistoryIsRead() {
    caughtUp = false;
    refit("1990", "failed");
    assertThat(value("model_status", "failed")).isNaN();
    assertThat(value("alerts_active", "error")).isNaN();
    caughtUp = true;
    assertThat(value("model_status", "failed")).isEqualTo(1);
  }

  @Test
  void shouldLeaveOutDummies() {
    refit(
        "1990",
        "ok",
        entry("x", 1),
        entry("rho_d", 1),
        entry("unit[FRN]", 1),
        entry("period[1990]", 1));
    assertThat(Scrape.of(registry.scrape()).named("spillover_model_estimate"))
        .extracting(reading -> reading.labels().get("term"))
        .containsExactlyInAnyOrder("x", "rho_d");
  }

  @Test
  void shouldCountAnAlertUnderItsLastSeverityUntilItClears() {
    alert("a", "raised", "warning");
    alert("b", "raised", "warning");
    assertThat(value("alerts_active", "warning")).isEqualTo(2);
    alert("a", "updated", "critical");
    alert("b", "cleared", "warning");
    assertThat(value("alerts_active", "warning")).isZero();
    assertThat(value("alerts_active", "critical")).isEqualTo(1);
  }

  private double value(String metric, String... labelValues) {
    return Scrape.of(registry.scrape()).value("spillover_" + metric, labelValues);
  }

  private static CoefficientEntry entry(String term, double estimate) {
    return new CoefficientEntry(term, estimate, null, estimate - 1, null, null);
  }

  private void refit(String period, String status, CoefficientEntry... entries) {
    Stamp stamp = new Stamp("m", period, 1L, "provisional", "quiet", "", "", Instant.EPOCH);
    List<StatisticEntry> statistics = List.of(new StatisticEntry("dropped", 3.0));
    deliver(
        Topic.REFITS,
        "m/" + period,
        new Refit(stamp, "", "", status, "", 0.95, List.of(entries), List.of(), statistics));
  }

  private void alert(String id, String event, String severity) {
    deliver(
        Topic.ALERTS,
        id,
        new Alert(
            id,
            "shift",
            "drift",
            event,
            1L,
            "1990",
            null,
            null,
            null,
            severity,
            null,
            null,
            "",
            false,
            Instant.EPOCH));
  }

  private void deliver(Topic topic, String key, SpecificRecord message) {
    view.accept(
        new TopicReader.Delivery(
            topic, 0, 0, 0, key, message == null ? null : Wire.encode(message)),
        gauges::note);
  }
}
