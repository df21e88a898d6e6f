package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** {@code spillover run} or {@code demo} in a process of its own, on free loopback ports. */
public final class RunningService implements AutoCloseable {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  private final Process process;
  private final Workspace work;
  private final int httpPort = freePort();
  private final int kafkaPort;

  RunningService(Workspace work, int kafkaPort, String... arguments) throws IOException {
    this.work = work;
    this.kafkaPort = kafkaPort;
    List<String> command = new ArrayList<>(List.of(arguments));
    command.addAll(
        List.of("--port", "" + httpPort, "--kafka-port", "" + kafkaPort, "--partitions", "2"));
    process = Jvm.start(work, "service.log", Main.class, command);
  }

  static RunningService run(Workspace work, int kafkaPort, String... options) throws IOException {
    return new RunningService(
        work,
        kafkaPort,
        Stream.concat(
                Stream.of(
                    "run",
                    work.path("study.yaml").toString(),
                    "--data-dir",
                    work.path("data").toString()),
                Stream.of(options))
            .toArray(String[]::new));
  }

  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void awaitReady() {
    await()
        .atMost(Duration.ofMinutes(3))
        .ignoreException(ConnectException.class)
        .failFast(() -> assertThat(process.isAlive()).as(log()).isTrue())
        .until(() -> get("/health/ready").statusCode() == 200);
  }

  HttpResponse<String> get(String route) throws IOException, InterruptedException {
    return get(route, "");
  }

  HttpResponse<String> get(String route, String authorization)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + route))
            .timeout(Duration.ofSeconds(30));
    if (!authorization.isEmpty()) {
      request.header("Authorization", authorization);
    }
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  /** Runs a client command against it. */
  Workspace.Outcome client(String command, String... options) {
    return work.run(
        command,
        Stream.concat(Stream.of(options), Stream.of("--kafka-port", "" + kafkaPort))
            .toArray(String[]::new));
  }

  void assertResultsEqualFit() {
    Workspace.Outcome export = client("export", "--wait", "--out", work.path("export").toString());
    assertThat(export.status()).as(export.err()).isLessThan(2);
    work.assertEqualsFit("export");
  }

  String log() {
    return work.read("service.log");
  }

  /** Sends SIGTERM, and returns the exit status. */
  int stop() throws InterruptedException {
    process.destroy();
    return process.waitFor();
  }

  int awaitExit() throws InterruptedException {
    return process.waitFor();
  }

  /** As {@code kill -9}. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
