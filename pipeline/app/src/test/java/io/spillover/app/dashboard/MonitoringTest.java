package io.spillover.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Holds the rules, dashboards, runbook and manual to what a running service exports. */
@ExtendWith(LiveStudy.Shared.class)
class MonitoringTest {
  private static final Path ROOT = Path.of("../..");

  @Test
  void shouldExportAllThatRulesAndDashboardsName(LiveStudy live) throws IOException {
    List<PromQuery> queries = new ArrayList<>();
    for (JsonNode rule : rules()) {
      queries.add(new PromQuery(rule.get("expr").asText(), rule.get("annotations").toString()));
    }
    for (JsonNode dashboard : documents("monitoring/dashboards")) {
      for (JsonNode target : dashboard.findParents("expr")) {
        queries.add(
            new PromQuery(target.get("expr").asText(), target.path("legendFormat").asText()));
      }
      for (String variable : dashboard.findValuesAsText("definition")) {
        queries.add(
            new PromQuery(
                variable.replaceFirst("label_values(.*), (\\w+)\\)", "count by ($2) $1)"), ""));
      }
    }
    assertThat(queries).hasSizeGreaterThan(50);
    // Kafka's own metrics are bound a while after its tasks open.
    LiveStudy.eventually(
        () -> {
          Scrape page = scrape(live);
          assertThat(queries).allSatisfy(query -> assertThat(query.missingFrom(page)).isEmpty());
        });
  }

  @Test
  void shouldNoticeEachKindOfMisspelling() {
    Scrape page = Scrape.of("a_total{kind=\"lag\"} 1");
    assertThat(
            new PromQuery(
                    "sum by (job, sort) (rate(a_total{kind=\"leg\",name=~\"$x\"}[5m])) or b offset"
                        + " 1h",
                    "{{kind}} {{ $labels.unit }}")
                .missingFrom(page))
        .containsExactly("a_total kind=\"leg\"", "a_total name=~\"$x\"", "b", "sort", "unit");
  }

  @Test
  void shouldHaveARunbookEntryForEachAlert() throws IOException {
    String runbook = Files.readString(ROOT.resolve("monitoring/runbook.md"));
    assertThat(matches("(?m)^## (\\w+)\n\n.+(?:\n.+)*\n\n1\\. ", runbook))
        .containsExactlyInAnyOrderElementsOf(
            rules().stream().map(rule -> rule.get("alert").asText()).toList());
    for (JsonNode rule : rules()) {
      assertThat(rule.at("/annotations/runbook").asText())
          .isEqualTo(
              "monitoring/runbook.md#" + rule.get("alert").asText().toLowerCase(Locale.ROOT));
    }
  }

  @Test
  void shouldListEveryMetricInTheManual(LiveStudy live) throws IOException {
    String manual = Files.readString(ROOT.resolve("docs/how-to/monitor-the-service.md"));
    assertThat(Set.copyOf(matches("`(spillover_\\w+)`", manual)))
        .containsExactlyInAnyOrderElementsOf(
            ours(scrape(live))
                .map(
                    reading ->
                        reading.metric().replaceFirst("_seconds_(count|sum|max)$", "_seconds"))
                .collect(Collectors.toSet()));
  }

  @Test
  void shouldLabelWithNoUnitAndNoPeriod(LiveStudy live) {
    Scrape page = scrape(live);
    assertThat(ours(page).flatMap(reading -> reading.labels().keySet().stream()).distinct())
        .isSubsetOf(
            "series",
            "reason",
            "kind",
            "name",
            "outcome",
            "model",
            "status",
            "term",
            "rule",
            "severity",
            "stage",
            "budget",
            "subject",
            "code",
            "topic");
    assertThat(
            page.readings().stream()
                .flatMap(reading -> reading.labels().values().stream())
                .distinct())
        .contains("violence", "events")
        .doesNotContainAnyElementsOf(LiveStudy.UNITS)
        .noneMatch(value -> value.matches(".*\\b200[0-2]-[01]\\d\\b.*"));
  }

  @Test
  void shouldGiveTheLatestFitAndTheAlertsAsTheFilesDo(LiveStudy live) {
    Scrape page = scrape(live);
    String start = "violence," + LiveStudy.LAST + ",";
    String[] row =
        live.work.lines("coefficients.csv", start + "W(grievance),").get(0).split(",", -1);
    assertThat(
            Stream.of("estimate", "lower", "upper")
                .map(part -> page.value("spillover_model_" + part, "violence", "W(grievance)")))
        .containsExactly(Double.valueOf(row[0]), Double.valueOf(row[2]), Double.valueOf(row[3]));
    assertThat(page.value("spillover_model_rows_used", "violence"))
        .isEqualTo(6 * LiveStudy.UNITS.size());
    assertThat(page.value("spillover_model_status", "violence", "ok")).isEqualTo(1);
    assertThat(page.value("spillover_model_status", "broken", "ok")).isZero();
    assertThat(page.value("spillover_model_status", "broken", "failed")).isEqualTo(1);
    assertThat(page.value("spillover_model_final", "violence")).isEqualTo(1);
    assertThat(page.value("spillover_model_period_start_seconds", "violence"))
        .isEqualTo((double) Instant.parse(LiveStudy.LAST + "-01T00:00:00Z").getEpochSecond());
    List<String> alerts = live.work.lines("alerts.csv", "spike,");
    assertThat(alerts).isNotEmpty();
    for (String severity : List.of("warning", "critical", "error")) {
      assertThat(page.value("spillover_alerts_active", "spike", severity))
          .isEqualTo(
              (double) alerts.stream().filter(line -> line.contains("," + severity + ",")).count());
    }
  }

  private static Scrape scrape(LiveStudy live) {
    return Scrape.of(live.site.get("metrics").body());
  }

  private static Stream<Scrape.Reading> ours(Scrape page) {
    return page.readings().stream().filter(reading -> reading.metric().startsWith("spillover_"));
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }

  private static List<JsonNode> rules() throws IOException {
    return documents("monitoring/rules").stream()
        .flatMap(file -> file.findParents("alert").stream())
        .toList();
  }

  private static List<JsonNode> documents(String directory) throws IOException {
    List<JsonNode> documents = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(ROOT.resolve(directory))) {
      for (Path file : files) {
        documents.add(new YAMLMapper().readTree(file.toFile()));
      }
    }
    return documents;
  }
}
