package io.spillover.app.dashboard;

import static io.spillover.app.dashboard.HeldBackStudy.CAUSE;
import static io.spillover.app.dashboard.HeldBackStudy.DETAIL;
import static io.spillover.app.dashboard.LiveStudy.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.drawing.MapShapes;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AwaitedRoutesTest {
  @Test
  void shouldNameTheSeriesInTheLogTheRoutesAndTheExportUntilItCatchesUp(@TempDir Path directory) {
    try (HeldBackStudy held = new HeldBackStudy();
        StandbyDashboard standby =
            new StandbyDashboard(held.work.study(), MapShapes.read(null, null, null), directory)) {
      standby.follow(held.connection());
      Site site = standby.site;

      assertThat(
              site.get("api/awaited.csv?overdue=true")
                  .body()
                  .lines()
                  .map(line -> line.split(",\"", -1)[0]))
          .containsExactly(
              "kind,name,first_period,last_period,series,awaits,watermark,required,overdue,message",
              "lag,nearby,2021-01,2021-04,gdp,watermark,2021-01-01T00:00:00Z,2022-01-01T00:00:00Z,true",
              "model,m,2021-01,2021-04,gdp,watermark,2021-01-01T00:00:00Z,2022-01-01T00:00:00Z,true");
      assertThat(site.json("api/awaited?period=2020-12")).isEmpty();
      assertThat(Site.items(site.json("api/fits")))
          .hasSizeGreaterThan(4)
          .allSatisfy(
              fit ->
                  assertThat(fit.get("reason").asText().contains(DETAIL))
                      .isEqualTo(fit.get("state").asText().equals("provisional")));
      assertThat(site.json("api/layer?kind=lags&name=nearby&period=2021-02").get("reason").asText())
          .contains(CAUSE + "lag 'nearby' provisional in 2021-02", DETAIL, "'idle'");
      assertThat(site.json("api/overview").get("overdue"))
          .singleElement()
          .asString()
          .contains(CAUSE, DETAIL);
      assertThat(held.work.export(held.connection().toString()).err())
          .contains("warning: " + CAUSE, DETAIL);
      eventually(() -> assertThat(held.log.toString()).contains("warning: " + CAUSE, DETAIL));

      held.release();
      eventually(() -> assertThat(held.log.toString()).contains("No series holds"));
      assertThat(held.log.toString()).containsOnlyOnce(CAUSE);
      eventually(() -> assertThat(site.json("api/awaited?overdue=true")).isEmpty());
    }
  }
}
