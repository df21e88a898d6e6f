package io.spillover.app.dashboard;

import static io.spillover.app.dashboard.LiveStudy.LAST;
import static io.spillover.app.dashboard.LiveStudy.MARKUP;
import static io.spillover.app.dashboard.Site.items;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The routes of a running service, against the files of {@code fit}. */
@ExtendWith(LiveStudy.Shared.class)
class JsonRoutesTest {
  private final LiveStudy live;
  private final Site site;

  JsonRoutesTest(LiveStudy live) {
    this.live = live;
    site = live.site;
  }

  @Test
  void shouldListWhatThereIs() {
    JsonNode overview = site.json("api/overview");
    assertThat(items(overview.get("layers")))
        .extracting(
            layer ->
                layer.get("kind").asText()
                    + "/"
                    + layer.get("name").asText()
                    + (layer.get("dyadic").asBoolean() ? " of dyads" : ""))
        .contains(
            "tables/events",
            "tables/trade of dyads",
            "lags/nearby",
            "forecasts/next",
            "moran/clustering",
            "scenarios/unrest",
            "predictions/gravity of dyads");
    assertThat(overview.at("/models/2/levers").toString())
        .isEqualTo("[\"border\",\"grievance\",\"strain\"]");
    assertThat(site.json("api/units").findValuesAsText("name"))
        .contains("Burkina Faso", MARKUP)
        .hasSize(LiveStudy.UNITS.size());
    assertThat(site.get("").headers().firstValue("Content-Security-Policy"))
        .get()
        .asString()
        .startsWith("default-src 'none'")
        .doesNotContain("unsafe");
  }

  @Test
  void shouldServeLayersAsFitComputesThem() {
    JsonNode lag = site.json("api/layer?kind=lags&name=nearby&period=" + LAST);
    assertThat(row(lag, "NER").get(0).asDouble())
        .isEqualTo(live.work.number("lags.csv", "nearby," + LAST + ",NER,"));
    JsonNode forecast = site.json("api/layer?kind=forecasts&name=next&variant=2&period=" + LAST);
    assertThat(forecast.get("rows")).hasSize(LiveStudy.UNITS.size());
    double mean = live.work.number("forecasts.csv", "next," + LAST + ",2,MLI,");
    assertThat(row(forecast, "MLI").get(0).asDouble()).isEqualTo(mean);

    JsonNode historyPoint =
        site.json("api/history?kind=forecasts&name=next&variant=2&unit=MLI&last=3").get(0);
    assertThat(historyPoint.get("period").asText()).isEqualTo(LAST);
    assertThat(historyPoint.get("value").asDouble()).isEqualTo(mean);
    assertThat(historyPoint.get("upper")).isEqualTo(row(forecast, "MLI").get(19));
    assertThat(historyPoint.get("observed").asDouble())
        .isEqualTo(live.work.number("tables.csv", "events," + LAST + ",MLI,"));
  }

  @Test
  void shouldGiveHotSpotsTheDeviationsThatMoransIWasMadeFrom() {
    JsonNode moran = site.json("api/layer?kind=moran&name=clustering&period=" + LAST);
    ToDoubleFunction<String> z = unit -> row(moran, unit).get(4).asDouble();
    double variance =
        LiveStudy.UNITS.stream().mapToDouble(z).map(value -> value * value).average().orElseThrow();
    assertThat(z.applyAsDouble("NER")).isPositive();
    assertThat(
            z.applyAsDouble("NER")
                * (z.applyAsDouble("MLI") + z.applyAsDouble("BFA"))
                / 2
                / variance)
        .isCloseTo(row(moran, "NER").get(0).asDouble(), within(1e-12));
  }

  @Test
  void shouldServeEstimatesAndScoresAsFitComputesThem() {
    String latest = "?model=violence&last=1";
    assertThat(site.json("api/coefficients" + latest).at("/1/estimate").asDouble())
        .isEqualTo(live.work.number("coefficients.csv", "violence," + LAST + ",strain,"));
    JsonNode impact = site.json("api/impacts" + latest).get(0);
    assertThat(impact.get("estimate").asDouble())
        .isEqualTo(
            live.work.number(
                "impacts.csv",
                "violence," + LAST + "," + texts(impact, "variable", "scale", "effect")));
    assertThat(site.json("api/statistics" + latest).at("/0/value").asInt())
        .isEqualTo(6 * LiveStudy.UNITS.size());
    assertThat(site.json("api/fits?period=" + LAST).findValuesAsText("status"))
        .containsExactly("failed", "ok", "ok");
    JsonNode score = site.json("api/scores?forecast=next&period=" + LAST).get(0);
    assertThat(score.get("value").asDouble())
        .isEqualTo(
            live.work.number(
                "scores.csv", texts(score, "forecast", "period", "horizon", "method", "metric")));
  }

  @Test
  void shouldEndAFitsRevisionsWithItsCurrentEstimates() {
    LiveStudy.eventually(
        () ->
            assertThat(items(site.json("api/revisions?model=violence&period=" + LAST)))
                .filteredOn(row -> row.get("term").asText().equals("strain"))
                .extracting(row -> row.get("estimate").asDouble())
                .endsWith(live.work.number("coefficients.csv", "violence," + LAST + ",strain,")));
  }

  @Test
  void shouldFilterAlerts() {
    assertThat(site.json("api/alerts?active=true"))
        .hasSameSizeAs(live.work.lines("alerts.csv", ""));
    String unit = "unit=" + URLEncoder.encode(MARKUP, UTF_8);
    assertThat(
            site.json("api/alerts?kind=surge&period=" + LAST + "&" + unit)
                .findValuesAsText("observed"))
        .containsExactly("90.0");
    assertThat(site.json("api/alerts?limit=1").findValuesAsText("period")).containsExactly(LAST);
    assertThat(site.json("api/alerts?kind=drift")).isEmpty();
    assertThat(site.json("api/alerts?active=false&period=" + LAST + "&" + unit)).isEmpty();
    assertThat(site.get("api/alerts.csv?" + unit).body())
        .startsWith("id,alert,kind,event,period,unit,")
        .contains("," + MARKUP + ",");
  }

  @Test
  void shouldKeepFormulasOutOfDownloads() {
    HttpResponse<String> csv = site.get("api/layer.csv?kind=tables&name=grievance&period=" + LAST);
    assertThat(csv.headers().firstValue("Content-Disposition"))
        .contains("attachment; filename=\"grievance-2002-02.csv\"");
    assertThat(csv.body())
        .startsWith("name,period,variant,unit,source,target,value\n")
        .contains(",'=1+1,")
        .doesNotContain(",=");
    assertThat(site.get("api/coefficients.csv?model=gravity").body())
        .startsWith("model,period,state,status,term,estimate,std_error,");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          api/layer?kind=tables&name=evnts&period=2001-07  | 404 | did you mean 'events'?
          api/layer?kind=tables&name=events&period=1900-01 | 404 | no result for '1900-01'
          api/layer?kind=tables&name=events                | 400 | 'period' is missing
          api/history?kind=tables&name=trade&unit=MLI      | 400 | about dyads
          api/fits?last=0                                  | 400 | whole number
          api/impacts.csv?model=gravty                     | 404 | did you mean 'gravity'?
          api/alerts?live=yes                              | 400 | true or false
          page/world.geojson                               | 404 | no such file
          """)
  void shouldSayWhyItRefuses(String route, int status, String reason) {
    HttpResponse<String> response = site.get(route);
    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(Site.parse(response.body()).get("error").asText()).contains(reason);
  }

  private static JsonNode row(JsonNode layer, String unit) {
    return items(layer.get("rows")).stream()
        .filter(row -> row.path("unit").asText().equals(unit))
        .findFirst()
        .orElseThrow()
        .get("values");
  }

  private static String texts(JsonNode row, String... fields) {
    return Stream.of(fields).map(field -> row.get(field).asText() + ",").collect(joining());
  }
}
