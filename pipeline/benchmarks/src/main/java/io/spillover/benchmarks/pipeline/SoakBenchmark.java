package io.spillover.benchmarks.pipeline;

import io.spillover.streams.Failures;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.stream.IntStream;

/** The heap of a service under a steady feed that keeps opening new periods. */
public final class SoakBenchmark {
  private static final int RECORDS_PER_SECOND = 2000;
  private static final int SECONDS_PER_MONTH = 5;
  private static final int READINGS = 10;
  private static final String RESULTS =
      """
      lags:
        nearby: {of: events, form: monadic, weights: border}
      models:
        pooled: {estimator: negbin, formula: "events ~ size + log1p(lag(nearby, 1))", window: 3}
      moran:
        clustering: {of: events, weights: border}
      alerts:
        cluster: {kind: hotspot, moran: clustering}
      """;

  private SoakBenchmark() {}

  public static void run(int minutes, PrintStream out) throws IOException {
    try (Bench bench = new Bench()) {
      String broker = bench.broker();
      Running service =
          new Running(bench, bench.write("study.yaml", EventFeed.study("soak", RESULTS)), broker);
      out.printf(
          Locale.ROOT,
          "A feed of %,d records a second for %d minutes%n",
          RECORDS_PER_SECOND,
          minutes);
      try (EventFeed feed = new EventFeed(broker, "soak")) {
        feed.sendWorld();
        Instant start = Instant.now();
        for (int second = 1; second <= 60 * minutes; second++) {
          int month = second / SECONDS_PER_MONTH;
          IntStream.range(0, RECORDS_PER_SECOND)
              .forEach(unused -> feed.sendEvent(month, 20 * RECORDS_PER_SECOND));
          if (second % (60 * minutes / READINGS) == 0) {
            out.printf(
                Locale.ROOT,
                "  minute %4.1f: %,10.0f records, %3d periods, live heap %5.1f MiB%n",
                second / 60.0,
                service.metric("spillover_records_in_total"),
                month + 1,
                liveHeap(bench, service) / (1 << 20));
          }
          Duration ahead = Duration.between(Instant.now(), start.plusSeconds(second));
          Failures.pause(ahead.isNegative() ? Duration.ZERO : ahead);
        }
      }
    }
  }

  /** A class histogram collects first, and ends with the total of bytes. */
  private static double liveHeap(Bench bench, Running service) throws IOException {
    Process jcmd =
        bench.start(
            new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                Long.toString(service.process().pid()),
                "GC.class_histogram"));
    jcmd.onExit().join();
    String histogram = bench.output(jcmd).strip();
    return Double.parseDouble(histogram.substring(histogram.lastIndexOf(' ')));
  }
}
