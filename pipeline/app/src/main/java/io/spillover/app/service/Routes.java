package io.spillover.app.service;

import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.compression.Gzip;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.spillover.app.dashboard.AlertFilter;
import io.spillover.app.dashboard.Dashboard;
import io.spillover.app.dashboard.OutputView;
import io.spillover.streams.wire.AvroJson;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** The HTTP server, with the dashboard and the routes that monitor it. */
public final class Routes implements AutoCloseable {
  private final OutputView view;
  private final String host;
  private final Javalin server;

  Routes(Service service, Dashboard dashboard, HttpEndpoint endpoint) {
    this(
        dashboard,
        endpoint,
        routes -> {
          routes.get(
              "/metrics",
              request ->
                  request
                      .contentType("text/plain; version=0.0.4; charset=utf-8")
                      .result(service.metrics()));
          routes.get("/health/live", request -> health(request, service.isLive()));
          routes.get("/health/ready", request -> health(request, service.isReady()));
        });
  }

  /** For a dashboard that no pipeline feeds. It is ready once it has every result. */
  public Routes(Dashboard dashboard, HttpEndpoint endpoint) {
    this(
        dashboard,
        endpoint,
        routes -> {
          routes.get("/health/live", request -> health(request, true));
          routes.get(
              "/health/ready", request -> health(request, dashboard.view().hasFitsAndAlerts()));
        });
  }

  private Routes(Dashboard dashboard, HttpEndpoint endpoint, Consumer<RoutesConfig> monitoring) {
    this.view = dashboard.view();
    host = endpoint.host();
    Ports.free(host, endpoint.port(), "--port");
    server =
        Javalin.create(
                config -> {
                  // A grid's answers have megabytes, and higher levels cost more time than they
                  // save.
                  config.http.compressionStrategy = new CompressionStrategy(null, new Gzip(1));
                  config.routes.before(
                      request -> request.header("X-Content-Type-Options", "nosniff"));
                  config.routes.before(endpoint::checkHost);
                  config.routes.before(endpoint::authorize);
                  dashboard.addTo(config.routes);
                  monitoring.accept(config.routes);
                  config.routes.get("/api/refits", this::refits);
                  config.routes.get("/api/alerts", this::alerts);
                })
            .start(host, endpoint.port());
  }

  /** With a slash at its end. */
  public String address() {
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port() + "/";
  }

  @Override
  public void close() {
    server.stop();
  }

  private static void health(Context request, boolean up) {
    request
        .status(up ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE)
        .contentType("application/json")
        .result("{\"status\":\"" + (up ? "up" : "down") + "\"}");
  }

  private void refits(Context request) throws IOException {
    array(request, view.refits(request.queryParam("model"), request.queryParam("period")));
  }

  private void alerts(Context request) throws IOException {
    array(request, view.alerts(AlertFilter.of(request)));
  }

  /** Until the topics are read to their end, a partial array would look complete. */
  private void array(Context request, Stream<? extends SpecificRecord> messages)
      throws IOException {
    if (view.hasFitsAndAlerts()) {
      AvroJson.array(messages, request.contentType("application/json").outputStream());
    } else {
      health(request, false);
    }
  }
}
