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
import java.util.stream.IntStream;

/** From a record's sending to a committed refit, and what one correction has computed again. */
public final class LatencyBenchmark {
  private static final int MONTHS = 50;
  private static final int WARM_UP = 30;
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
        double[] millis =
            IntStream.range(-WARM_UP, trials)
                .mapToDouble(trial -> delay(feed, refits, "late" + trial))
                .skip(WARM_UP)
                .sorted()
                .toArray();
        out.printf(
            Locale.ROOT,
            "Record to count-gmm refit on %d units, less the quiet spell, %d trials: median %.0f"
                + " ms, 95th percentile %.0f ms%n",
            EventFeed.UNITS,
            trials,
            millis[trials / 2],
            millis[(int) Math.ceil(0.95 * trials) - 1]);
      }
    }
  }

  private static double delay(EventFeed feed, TopicReader refits, String id) {
    // Out of step with the commits, and long enough for the last trial's other results.
    Failures.pause(Duration.ofMillis(300 + Math.floorMod(id.hashCode() * 37, 100)));
    AtomicBoolean arrived = new AtomicBoolean();
    Instant sentAt = Instant.now();
    long start = System.nanoTime();
    feed.sendEvent(id, 1, MONTHS - 1);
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
