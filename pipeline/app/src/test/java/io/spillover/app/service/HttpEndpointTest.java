package io.spillover.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import io.spillover.app.dashboard.Dashboard;
import io.spillover.app.drawing.MapShapes;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HttpEndpointTest {
  private static final String TOKEN = "0123456789abcdef";

  @TempDir private Path directory;

  @Test
  void shouldServeOnlyLoopbackNamesAndThoseAllowed() throws IOException {
    try (Service service = serve(new HttpEndpoint("127.0.0.1", 0, null, "Proxy.example"))) {
      for (String host :
          List.of(
              "localhost",
              "LOCALHOST.:9000",
              "a.localhost",
              "127.0.0.1:1",
              "127.1.2.3",
              "[::1]",
              "[::1]:8080",
              "[0:0:0:0:0:0:0:1]",
              "[::ffff:127.0.0.1]",
              "proxy.example:443")) {
        assertThat(ask(service, "GET /api/status", host)).as(host).startsWith("HTTP/1.1 200");
      }
      for (String host :
          List.of(
              "other.example",
              "localhost.other.example",
              "127.0.0.1.other.example",
              "notlocalhost",
              "a.proxy.example",
              "192.0.2.1",
              "[2001:db8::1]")) {
        assertThat(ask(service, "GET /api/status", host)).as(host).startsWith("HTTP/1.1 403");
      }
    }
  }

  @Test
  void shouldRefuseAForeignNameOnEveryRouteAndSayHowToAllowIt() throws IOException {
    try (Service service = serve(new HttpEndpoint("127.0.0.1", 0, null))) {
      for (String request :
          List.of(
              "GET /",
              "GET /page/main.js",
              "GET /metrics",
              "GET /health/live",
              "GET /api/fits.csv",
              "GET /nothing",
              "POST /api/what-if")) {
        assertThat(ask(service, request, "other.example"))
            .as(request)
            .startsWith("HTTP/1.1 403")
            .contains("--allow-host");
      }
    }
  }

  @Test
  void shouldLeaveTheNameToAProxyWhenThereIsAToken() throws IOException {
    try (Service service = serve(new HttpEndpoint("127.0.0.1", 0, TOKEN))) {
      assertThat(ask(service, "GET /api/status", "other.example")).startsWith("HTTP/1.1 200");
    }
  }

  private Service serve(HttpEndpoint endpoint) {
    Study study =
        new Workspace(directory).study("study: s\nseries: {x: {shape: unit, kind: sum}}").study();
    return new Service(
        endpoint,
        new Dashboard(study, MapShapes.read(null, null, null), directory.resolve("view")),
        new DiskSpace(directory, 0));
  }

  /** By a socket, since Java's HTTP client does not let the Host header be set. */
  private static String ask(Service service, String request, String host) throws IOException {
    URI address = URI.create(service.address());
    try (Socket socket = new Socket(address.getHost(), address.getPort())) {
      socket
          .getOutputStream()
          .write(
              (request
                      + " HTTP/1.1\r\nHost: "
                      + host
                      + "\r\nAuthorization: Bearer "
                      + TOKEN
                      + "\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
