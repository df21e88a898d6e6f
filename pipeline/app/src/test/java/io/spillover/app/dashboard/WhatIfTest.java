package io.spillover.app.dashboard;

import static io.spillover.app.dashboard.LiveStudy.LAST;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.Javalin;
import io.spillover.app.drawing.MapShapes;
import io.spillover.study.result.Result;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(LiveStudy.Shared.class)
class WhatIfTest {
  private static final String ROUTE = "api/what-if";
  private static final String UNREST =
      """
      {"model": "violence", "change": "strain", "units": ["MLI"], "by": 1, "draws": 50}\
      """;

  private final LiveStudy live;
  @TempDir private Path directory;

  WhatIfTest(LiveStudy live) {
    this.live = live;
  }

  @Test
  void shouldEqualTheSameScenarioInTheStudy() {
    HttpResponse<String> response = live.site.post(ROUTE, UNREST);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    JsonNode answer = Site.parse(response.body());
    assertThat(answer.at("/result/period").asText()).isEqualTo(LAST);
    assertThat(answer.at("/result/rows"))
        .isEqualTo(
            live.site.json("api/layer?kind=scenarios&name=unrest&period=" + LAST).get("rows"));
    assertThat(answer.get("csv").asText())
        .contains(
            ",'=1+1,", ",MLI,,," + live.work.number("scenarios.csv", "unrest," + LAST + ",MLI,"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "by": 1     | "by": 1, "to": 2  | 400 | either 'by'
          "by": 1     | "by": "1"         | 400 | at 'by'
          "by": 1     | "by": 1e999       | 400 | too large
          "draws": 50 | "draws": 2001     | 400 | 0 to 2000
          "draws"     | "drows"           | 400 | at 'drows'
          "MLI"       | "MLJ"             | 400 | did you mean 'MLI'?
          "strain"    | "events"          | 400 | no series or variable
          }           | ``                | 400 | cannot be read
          "violence", "change": "strain" | "broken", "change": "grievance" | 409 | no fit yet
          """)
  void shouldSayWhatIsWrongWithAQuestion(
      String part, String replacement, int status, String reason) {
    assertRefused(live.site.post(ROUTE, UNREST.replace(part, replacement)), status, reason);
  }

  @Test
  void shouldTakeOnlySmallJsonFromItsOwnPage() {
    assertRefused(
        live.site.post(ROUTE, UNREST, "Content-Type", "text/plain"), 415, "application/json");
    assertRefused(live.site.post(ROUTE, UNREST + " ".repeat(16 << 10)), 413, "16 KiB");
    assertRefused(
        live.site.post(ROUTE, UNREST, "Origin", "http://127.0.0.1:1"), 403, "another site");
    assertRefused(
        live.site.post(ROUTE, UNREST, "Sec-Fetch-Site", "same-site"), 403, "another site");
    assertThat(
            live.site
                .post(ROUTE, UNREST, "Origin", live.site.address().replaceFirst("/$", ""))
                .statusCode())
        .isEqualTo(200);
  }

  @Test
  void shouldRunOneAtATimeAndSayWhenThereIsNoPlanner() {
    CompletableFuture<Void> begun = new CompletableFuture<>();
    CompletableFuture<Optional<Result>> outcome = new CompletableFuture<>();
    try (StandbyDashboard other =
        new StandbyDashboard(
            live.work.study(), MapShapes.read(null, null, null), directory.resolve("view"))) {
      other.follow(live.service.connection());
      assertRefused(other.site.post(ROUTE, UNREST), 503, "no planner partition");

      WhatIfRoute slow =
          new WhatIfRoute(
              live.work.study(),
              other.view(),
              (scenario, period) -> {
                begun.complete(null);
                return outcome.join();
              });
      Javalin server =
          Javalin.create(
                  config ->
                      config
                          .routes
                          .exception(HttpError.class, HttpError::answer)
                          .post("/" + ROUTE, slow::answer))
              .start("127.0.0.1", 0);
      try {
        Site site = new Site("http://127.0.0.1:" + server.port() + "/");
        CompletableFuture<HttpResponse<String>> first =
            CompletableFuture.supplyAsync(() -> site.post(ROUTE, UNREST));
        CompletableFuture.anyOf(begun, first).join();
        assertRefused(site.post(ROUTE, UNREST), 429, "Another what-if");
        outcome.complete(Optional.of(Result.NOTHING));
        assertRefused(first.join(), 503, "tables yet");
        assertRefused(site.post(ROUTE, UNREST), 503, "tables yet");
      } finally {
        server.stop();
      }
    }
  }

  private static void assertRefused(HttpResponse<String> response, int status, String reason) {
    assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
    assertThat(Site.parse(response.body()).get("error").asText()).contains(reason);
  }
}
