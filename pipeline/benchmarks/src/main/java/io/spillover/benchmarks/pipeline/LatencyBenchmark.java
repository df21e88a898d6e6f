package io.spillover.benchmarks.pipeline;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Refit;
import io.spillover.streams.Failures;
import io.spillover.streams.Topic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.InputSender;
import io.spillover.streams.client.StatusView;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** From a record's sending to a committed refit, and what one correction has computed again. */
public final class LatencyBenchmark {
  private static final int MONTHS = 50;
  private static final int WARM_UP = 15;
  private static final int QUIET_MILLIS = 100;
  private static final String MODELS =
      """
      refit: {quiet: %dms}
      lags:
        nearby: {of: events, form: monadic, weights: border}
      models:
        counts: {estimator: count-gmm, formula: events ~ size, weights: border}
        pooled: {estimator: negbin, formula: "events ~ size + log1p(lag(nearby, 1))", window: 3}
      """
          .formatted(QUIET_MILLIS);

  private LatencyBenchmark() {}

  public static void run(int trials, PrintStream out) throws IOException, InterruptedException {
    try (Bench bench = new Bench()) {
      Connection connection = new Connection(bench.broker(), Map.of());
      Path file = bench.write("study.yaml", EventFeed.study("timed", MODELS));
      Study study = StudyReader.read(file);
      Running service = new Running(bench, file, connection.bootstrapServers());
      try (EventFeed feed = new EventFeed(connection.bootstrapServers(), "timed");
          InputSender sender = new InputSender(study, connection);
          StatusView status = new StatusView(study, connection);
          TopicReader refits = new TopicReader(study, connection, List.of(Topic.REFITS))) {
        feed.sendWorld();
        IntStream.range(0, MONTHS * 2000).forEach(event -> feed.sendEvent(event / 2000, 1000));
        feed.sendEvent("corrected", 1, MONTHS / 2);
        feed.flush();
        status.awaitSettled(sender, () -> {});
        double all = computed(service);
        feed.sendEvent("corrected", 2, MONTHS / 2);
        feed.flush();
        status.awaitSettled(sender, () -> {});
        // The table, its lag, its own count model, and the four pooled windows that reach it.
        out.printf(
            Locale.ROOT,
            "A correction to one period of %d: %.0f results computed, 7 depend on it, of %d%n",
            MONTHS,
            computed(service) - all,
            4 * MONTHS);
        refits.skipToEnd();
        double[] kept = new double[WARM_UP + trials];
        double[] fresh = new double[kept.length];
        for (int trial = 0; trial < kept.length; trial++) {
          kept[trial] = delay(feed, refits, trial, false);
          fresh[trial] = delay(feed, refits, trial, true);
        }
        out.printf(
            Locale.ROOT,
            "Record to count-gmm refit on %d units, less the debounce delay, %d trials of each:%n",
            EventFeed.UNITS,
            trials);
        out.println("| Record | Median | 95th percentile |\n|---|---|---|");
        print("An event, so the weights are kept", kept, out);
        print("A border, so the weights are new", fresh, out);
      }
    }
  }

  private static void print(String title, double[] delays, PrintStream out) {
    double[] millis = DoubleStream.of(delays).skip(WARM_UP).sorted().toArray();
    out.printf(
        Locale.ROOT,
        "| %s | %.0f ms | %.0f ms |%n",
        title,
        millis[millis.length / 2],
        millis[(int) Math.ceil(0.95 * millis.length) - 1]);
  }

  /** Sends a new event, or else a new border, which gives a pattern that no cache holds. */
  private static double delay(EventFeed feed, TopicReader refits, int trial, boolean newWeights) {
    String id = "late-" + trial + "-" + newWeights;
    // Out of step with the commits, and long enough for the last trial's other results.
    Failures.pause(Duration.ofMillis(300 + Math.floorMod(id.hashCode() * 37, 100)));
    AtomicBoolean arrived = new AtomicBoolean();
    Instant sentAt = Instant.now();
    long start = System.nanoTime();
    if (newWeights) {
      feed.sendBorder(trial, MONTHS - 1);
    } else {
      feed.sendEvent(id, 1, MONTHS - 1);
    }
    feed.flush();
    while (!arrived.get()) {
      refits.poll(
          delivery -> {
            Refit refit = (Refit) ResultDecoder.message(requireNonNull(delivery.value()));
            if ("counts".contentEquals(refit.getStamp().getName())
                && refit.getStamp().getComputedAt().isAfter(sentAt)) {
              if (refit.getCoefficients().isEmpty()) {
                throw new IllegalStateException("the model was not fitted: " + refit.getMessage());
              }
              arrived.set(true);
            }
          });
    }
    return (System.nanoTime() - start) / 1e6 - QUIET_MILLIS;
  }

  private static double computed(Running service) {
    return service.metric("spillover_fit_seconds_count");
  }
}
