package io.spillover.benchmarks.pipeline;

import io.spillover.streams.Failures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;

/** A {@code spillover run} that is being measured. */
final class Running {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  private final Process process;
  private final int port = Bench.freePort();

  /** Returns once it is ready. */
  Running(Bench bench, Path study, String broker) throws IOException {
    process =
        bench.start(
            Bench.spillover(
                "run",
                study.toString(),
                "--bootstrap-servers",
                broker,
                "--data-dir",
                study + ".data",
                "--port",
                Integer.toString(port),
                "--partitions",
                Integer.toString(Bench.PARTITIONS)));
    bench.await(process, () -> bench.output(process).contains("is running"));
  }

  Process process() {
    return process;
  }

  /** The sum of the metrics whose line holds this text. */
  double metric(String text) {
    try {
      return CLIENT
          .send(
              HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/metrics")).build(),
              HttpResponse.BodyHandlers.ofString())
          .body()
          .lines()
          .filter(line -> !line.startsWith("#") && line.contains(text))
          .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
          .filter(Double::isFinite)
          .sum();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw Failures.cancelled(e);
    }
  }
}
