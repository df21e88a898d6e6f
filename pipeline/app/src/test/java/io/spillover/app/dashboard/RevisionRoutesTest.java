package io.spillover.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import io.spillover.app.copies.RevisionStore;
import io.spillover.app.drawing.MapShapes;
import io.spillover.schemas.CoefficientEntry;
import io.spillover.schemas.ImpactEntry;
import io.spillover.schemas.Impacts;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Revision;
import io.spillover.schemas.Stamp;
import io.spillover.schemas.Wire;
import io.spillover.streams.Topic;
import io.spillover.streams.client.TopicReader;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RevisionRoutesTest {
  @TempDir private Path directory;

  /** The study of a dashboard that is given revisions by {@link #publish}. */
  static Study study(Path directory) {
    return new Workspace(directory)
        .study(
            """
            study: revised
            period: year
            series:
              x: {shape: unit, kind: value}
              y: {shape: unit, kind: value}
            models:
              m: {estimator: ols, formula: y ~ x}
            """)
        .study();
  }

  /** The first revision waits, and each later one has its number as its estimate. */
  static void publish(OutputView view, int revisions) {
    view.emptyDirectory();
    for (long revision = 1; revision <= revisions; revision++) {
      boolean last = revision == revisions;
      Stamp stamp =
          new Stamp(
              "m",
              "1990",
              revision,
              last ? "final" : "provisional",
              last ? "closed" : "quiet",
              "",
              "",
              Instant.ofEpochSecond(60 * revision));
      String status = revision == 1 ? "waiting" : "ok";
      double estimate = revision;
      Refit refit =
          new Refit(
              stamp,
              "ols",
              "y ~ x",
              status,
              "",
              0.95,
              revision == 1
                  ? List.of()
                  : List.of(
                      new CoefficientEntry("x", estimate, 0.5, estimate - 1, estimate + 1, null)),
              List.of(),
              List.of());
      Impacts impacts =
          new Impacts(
              stamp,
              status,
              0.95,
              revision == 1
                  ? List.of()
                  : List.of(
                      new ImpactEntry(
                          "x", "response", "total", -estimate, null, null, null, null)));
      view.accept(
          new TopicReader.Delivery(Topic.REFITS, 0, 0, 0, "m/1990", Wire.encode(refit)),
          unused -> {});
      view.accept(
          new TopicReader.Delivery(
              Topic.HISTORY,
              0,
              0,
              0,
              "m/1990",
              Wire.encode(new Revision(refit, impacts, "", List.of()))),
          unused -> {});
    }
  }

  @Test
  void shouldServeEachRevisionsEstimatesOnceAllAreRead() {
    try (StandbyDashboard dashboard = dashboard(2)) {
      String route = "api/revisions.csv?model=m&period=1990";
      assertThat(dashboard.site.get(route).statusCode()).isEqualTo(503);
      dashboard.view().complete(Map.of());
      assertThat(dashboard.site.get(route).body().lines())
          .containsExactly(
              "model,period,revision,computed_at,trigger,state,status,term,variable,scale,effect,estimate,std_error,lower,upper",
              "m,1990,1,1970-01-01T00:01:00Z,quiet,provisional,waiting,,,,,,,,",
              "m,1990,2,1970-01-01T00:02:00Z,closed,final,ok,x,,,,2,0.5,1,3",
              "m,1990,2,1970-01-01T00:02:00Z,closed,final,ok,,x,response,total,-2,,,");
      assertThat(dashboard.site.json("api/revisions?model=m&period=1991")).isEmpty();
    }
  }

  @Test
  void shouldKeepTheFirstRevisionAndTheLatest() {
    try (StandbyDashboard dashboard = dashboard(RevisionStore.MOST + 20)) {
      assertThat(dashboard.view().revisions().of("m", "1990"))
          .extracting(revision -> revision.getRefit().getStamp().getRevision())
          .hasSize(RevisionStore.MOST)
          .startsWith(1L, 22L)
          .endsWith(RevisionStore.MOST + 20L);
      assertThat(directory.resolve("view").toFile().list()).hasSize(RevisionStore.MOST + 1);
    }
  }

  private StandbyDashboard dashboard(int revisions) {
    StandbyDashboard dashboard =
        new StandbyDashboard(
            study(directory), MapShapes.read(null, null, null), directory.resolve("view"));
    publish(dashboard.view(), revisions);
    return dashboard;
  }
}
