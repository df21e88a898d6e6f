package io.spillover.app.dashboard;

import static io.spillover.app.dashboard.Site.items;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.spillover.app.Workspace;
import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.study.spec.Study;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What keeps a spoilt study's numbers from misleading: its warnings, and no made-up zeros. */
class WarningRoutesTest {
  @TempDir private static Path directory;
  private static Workspace work;
  private static ViewedStudy viewed;

  @BeforeAll
  static void view() {
    work = SpoiltStudy.in(directory);
    work.fit();
    viewed = new ViewedStudy(work);
  }

  @AfterAll
  static void stop() {
    viewed.close();
  }

  @Test
  void shouldServeTheWarningsThatFitWrites() {
    assertThat(viewed.site.get("api/warnings.csv").body().lines())
        .hasSizeGreaterThan(3)
        .containsExactlyInAnyOrderElementsOf(work.read("fit/warnings.csv").lines().toList());
    assertThat(viewed.log()).containsPattern("warning: .*tcd.*unmatched_units");
  }

  @Test
  void shouldFilterWarnings() {
    assertThat(items(viewed.site.json("api/warnings?name=events&code=unmatched_units")))
        .singleElement()
        .satisfies(row -> assertThat(row.get("message").asText()).contains("'tcd'", "'TCD'"));
    assertThat(viewed.site.json("api/warnings?code=islands&period=2010").findValuesAsText("name"))
        .containsExactly("m");
    assertThat(viewed.site.get("api/warnings?code=island").body())
        .contains("did you mean 'islands'");
    assertThat(viewed.site.get("api/warnings?name=event").statusCode()).isEqualTo(404);
  }

  @Test
  void shouldSumWarningsUpOverPeriodsInTheOverviewAndTheMetric() {
    int periods = viewed.site.json("api/warnings?code=islands").size();
    assertThat(periods).isGreaterThan(1);
    assertThat(items(viewed.site.json("api/overview").get("warnings")))
        .filteredOn(one -> one.get("code").asText().equals("islands"))
        .singleElement()
        .satisfies(one -> assertThat(one.get("periods").asInt()).isEqualTo(periods));

    Study study = work.study();
    OutputView view = new OutputView(directory.resolve("view"));
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    new WarningRoutes(study, view).bindTo(registry);
    assertThat(Scrape.of(registry.scrape()).value("spillover_warnings", "m", "islands")).isNaN();
    Terminal silent =
        new Terminal(new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()));
    try (BatchTables tables = BatchTables.load(study, row -> {}, silent)) {
      new FileResults(tables.resolver(), view).publish(silent, result -> {});
    }
    Scrape scrape = Scrape.of(registry.scrape());
    assertThat(scrape.value("spillover_warnings", "m", "islands")).isEqualTo(periods);
    assertThat(scrape.value("spillover_warnings", "events", "unmatched_units")).isEqualTo(1);
    assertThat(scrape.value("spillover_warnings", "border", "total_as_unit")).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "2010, ETH KEN MDG SDN TCD",
    "2011, ETH KEN MDG SDN SSD TCD",
    "2012, ''",
    "2013, ETH KEN MDG SDN SSD TCD"
  })
  void shouldSayWhichUnitsExisted(String period, String units) {
    JsonNode layer = viewed.site.json("api/layer?kind=tables&name=events&period=" + period);
    assertThat(layer.get("existing").valueStream().map(JsonNode::asText).collect(joining(" ")))
        .isEqualTo(units);
  }

  @ParameterizedTest
  @CsvSource({
    "SSD, null 0.0 null 8.0",
    "MDG, 0.0 0.0 null 0.0",
    "SDN, 9.0 7.0 null 6.0",
    "nowhere, null null null null"
  })
  void shouldGiveNoZeroBeforeAUnitExistedOrInAGap(String unit, String values) {
    assertThat(items(viewed.site.json("api/history?kind=tables&name=events&unit=" + unit)))
        .extracting(point -> point.get("value").asText())
        .containsExactly(values.split(" ", -1));
  }
}
