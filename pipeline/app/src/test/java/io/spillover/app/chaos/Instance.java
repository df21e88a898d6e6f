package io.spillover.app.chaos;

import io.spillover.app.Jvm;
import io.spillover.app.Main;
import io.spillover.app.RunningService;
import io.spillover.app.Workspace;
import io.spillover.streams.Failures;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** One {@code spillover run} on a shared broker, across its restarts. */
final class Instance {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  private final Workspace work;
  private final String name;
  private Process process;
  private int port;

  Instance(Workspace work, String name) throws IOException {
    this.work = work;
    this.name = name;
    start();
  }

  void start() throws IOException {
    port = RunningService.freePort();
    process =
        Jvm.start(
            work,
            name + ".log",
            Main.class,
            List.of(
                "run",
                work.path("study.yaml").toString(),
                "--data-dir",
                directory().toString(),
                "--instance",
                name,
                "--port",
                "" + port,
                "--partitions",
                "3",
                "--kafka-config",
                work.path("kafka.properties").toString()));
  }

  Path directory() {
    return work.path(name);
  }

  Process process() {
    return process;
  }

  String log() {
    return name + ": " + work.read(name + ".log");
  }

  /** How often it has started its pipeline again to mend its topics. */
  long repairs() {
    return log().lines().filter(line -> line.contains("starting again to mend")).count();
  }

  /** The status of a route; 0 if nothing answers. */
  int status(String route) {
    return get(route).map(HttpResponse::statusCode).orElse(0);
  }

  /** The sum of the numbers of the metrics that start so; NaN if none has one. */
  double metric(String start) {
    return get("/metrics").stream()
        .flatMap(response -> response.body().lines())
        .filter(line -> line.startsWith(start) && !line.endsWith("NaN"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .reduce(Double::sum)
        .orElse(Double.NaN);
  }

  private Optional<HttpResponse<String>> get(String route) {
    try {
      return Optional.of(
          CLIENT.send(
              HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + route))
                  .timeout(Duration.ofSeconds(10))
                  .build(),
              HttpResponse.BodyHandlers.ofString()));
    } catch (IOException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      throw Failures.cancelled(e);
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
