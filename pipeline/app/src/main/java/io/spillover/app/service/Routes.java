package io.spillover.app.service;

import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.spillover.streams.RefitFeed;
import java.io.IOException;

/** The HTTP routes of a service. */
final class Routes implements AutoCloseable {
  private static final String INDEX =
      """
      Spillover

      /api/refits    the current refits as JSON; filter with ?model= and ?period=
      /metrics       for Prometheus
      /health/live   fails once the pipeline has stopped for good
      /health/ready  succeeds while the pipeline is at work
      """;

  private final Service service;
  private final String host;
  private final Javalin server;

  Routes(Service service, String host, int port) {
    this.service = service;
    this.host = host;
    Ports.free(host, port, "--port");
    server =
        Javalin.create(
                config -> {
                  config.routes.before(
                      request -> request.header("X-Content-Type-Options", "nosniff"));
                  config.routes.get(
                      "/",
                      request -> request.contentType("text/plain; charset=utf-8").result(INDEX));
                  config.routes.get(
                      "/metrics",
                      request ->
                          request
                              .contentType("text/plain; version=0.0.4; charset=utf-8")
                              .result(service.metrics()));
                  config.routes.get("/health/live", request -> health(request, service.isLive()));
                  config.routes.get("/health/ready", request -> health(request, service.isReady()));
                  config.routes.get("/api/refits", this::refits);
                })
            .start(host, port);
  }

  String address() {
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
    RefitFeed feed = service.refits();
    if (feed == null) {
      health(request, false);
      return;
    }
    request.contentType("application/json");
    AvroJson.array(
        feed.refits()
            .filter(
                refit ->
                    matches(request, "model", refit.getStamp().getName())
                        && matches(request, "period", refit.getStamp().getPeriod())),
        request.outputStream());
  }

  private static boolean matches(Context request, String parameter, CharSequence value) {
    String wanted = request.queryParam(parameter);
    return wanted == null || wanted.contentEquals(value);
  }
}
