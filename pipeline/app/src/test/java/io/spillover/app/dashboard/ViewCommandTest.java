package io.spillover.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** {@code view} on a study's files, against a service that was sent the same files. */
@ExtendWith(LiveStudy.Shared.class)
class ViewCommandTest {
  private final LiveStudy live;

  ViewCommandTest(LiveStudy live) {
    this.live = live;
  }

  @Test
  void shouldServeWhatTheStreamServes() {
    try (ViewedStudy viewed = new ViewedStudy(live.work)) {
      for (String route :
          List.of(
              "api/units",
              "api/coefficients.csv",
              "api/impacts.csv",
              "api/scores.csv",
              "api/alerts.csv?active=true",
              "api/layer.csv?kind=moran&name=clustering&period=" + LiveStudy.LAST,
              "api/history.csv?kind=forecasts&name=next&variant=2&unit=MLI")) {
        assertThat(viewed.site.get(route).body()).as(route).isEqualTo(live.site.get(route).body());
      }
      assertThat(warnings(viewed.site)).isNotEmpty().containsExactlyElementsOf(warnings(live.site));
      String question =
          "{\"model\": \"violence\", \"change\": \"strain\", \"by\": 1, \"draws\": 0}";
      assertThat(Site.parse(viewed.site.post("api/what-if", question).body()).get("csv"))
          .isNotNull()
          .isEqualTo(Site.parse(live.site.post("api/what-if", question).body()).get("csv"));
      JsonNode overview = viewed.site.json("api/overview");
      assertThat(overview.get("from_files").asBoolean()).isTrue();
      assertThat(overview.get("overdue")).isEmpty();
      assertThat(viewed.site.get("health/ready").statusCode()).isEqualTo(200);
      assertThat(viewed.log()).contains("error: model 'broken' failed");
    }
  }

  /** Other tests send the service more of {@code rain} than its file has. */
  private static List<String> warnings(Site site) {
    return site.get("api/warnings.csv")
        .body()
        .lines()
        .filter(row -> !row.contains("'rain'"))
        .toList();
  }
}
