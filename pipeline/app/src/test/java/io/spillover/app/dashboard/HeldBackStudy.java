package io.spillover.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import io.spillover.app.console.Terminal;
import io.spillover.app.drawing.MapShapes;
import io.spillover.app.service.DataDirectory;
import io.spillover.app.service.DiskSpace;
import io.spillover.app.service.HttpEndpoint;
import io.spillover.app.service.Service;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.client.Connection;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A running monthly study whose yearly series is carried past its last year. */
final class HeldBackStudy implements AutoCloseable {
  static final String CAUSE = "The series 'gdp' keeps ";
  static final String DETAIL =
      "Its watermark is 2021-01-01T00:00:00Z, and must reach 2022-01-01T00:00:00Z";

  private static final String STUDY =
      """
      study: held
      period: month
      series:
        events: {shape: unit, kind: sum, file: events.csv, time: month, value: events}
        gdp: {shape: unit, kind: value, period: year, carry: 2, file: gdp.csv, time: year}
        border: {shape: undirected, kind: value, absent: zero, file: borders.csv}
      lags:
        nearby: {of: gdp, form: monadic, weights: border}
      models:
        m: {estimator: ols, formula: events ~ gdp}
      """;

  final Workspace work;
  final Site site;
  final StringWriter log = new StringWriter();
  private final DataDirectory data = DataDirectory.temporary();
  private final Service service;
  private final ExecutorService serving = Executors.newSingleThreadExecutor();

  HeldBackStudy() {
    work =
        new Workspace(data.subdirectory("study"))
            .study(STUDY)
            .csv("gdp.csv", "unit,year,gdp MLI,2020,1 NER,2020,2 TCD,2020,4")
            .csv("borders.csv", "source,target,border MLI,NER,1 NER,TCD,1")
            .csv(
                "events.csv",
                "unit,month,events "
                    + Stream.of("2020-12", "2021-01", "2021-02", "2021-03", "2021-04")
                        .map("MLI,%1$s,3 NER,%1$s,1 TCD,%1$s,8"::formatted)
                        .collect(Collectors.joining(" ")));
    Terminal terminal = new Terminal(new PrintWriter(log), new PrintWriter(log));
    service =
        new Service(
            new HttpEndpoint("127.0.0.1", 0, null),
            new Dashboard(
                work.study(), MapShapes.read(null, null, null), data.subdirectory("dashboard")),
            new DiskSpace(Path.of("."), 0));
    site = new Site(service.address());
    Connection connection =
        new Connection(service.startBroker(data.broker(), 0, terminal), Map.of());
    service.startPipeline(
        work.study(),
        new PipelineSettings(connection, data.state(), data.instance(), 2, null, false),
        refit -> {},
        terminal);
    Workspace.Outcome ingest =
        work.run("ingest", "--wait", "--bootstrap-servers", connection.toString());
    assertThat(ingest.status()).as(ingest.err()).isZero();
    Future<?> unused = serving.submit(service::serveUntilStopped);
  }

  Connection connection() {
    return service.connection();
  }

  /** Sends the year that the results await. */
  void release() {
    work.csv("more.csv", "unit,year,gdp MLI,2021,1 NER,2021,2 TCD,2021,5");
    Workspace.Outcome ingest =
        work.run(
            "ingest",
            "--series",
            "gdp",
            work.path("more.csv").toString(),
            "--wait",
            "--bootstrap-servers",
            connection().toString());
    assertThat(ingest.status()).as(ingest.err()).isZero();
  }

  @Override
  public void close() {
    serving.shutdownNow();
    service.close();
    data.close();
  }
}
