package io.spillover.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.javalin.Javalin;
import io.spillover.app.drawing.MapShapes;
import io.spillover.streams.client.Connection;
import io.spillover.study.spec.Study;
import java.nio.file.Path;

/** The dashboard of an instance that has no partition of the pipeline. */
final class StandbyDashboard implements AutoCloseable {
  final Site site;
  private final Study study;
  private final Dashboard dashboard;
  private final Javalin server;

  StandbyDashboard(Study study, MapShapes shapes, Path directory) {
    this.study = study;
    dashboard = new Dashboard(study, shapes, directory);
    server = Javalin.create(config -> dashboard.addTo(config.routes)).start("127.0.0.1", 0);
    site = new Site("http://127.0.0.1:" + server.port() + "/");
  }

  /** Returns once it has read the topics to their end. */
  void follow(Connection connection) {
    view().follow(study, connection, refit -> {});
    LiveStudy.eventually(() -> assertThat(view().status().loading()).isFalse());
  }

  OutputView view() {
    return dashboard.view();
  }

  @Override
  public void close() {
    server.stop();
    dashboard.close();
  }
}
