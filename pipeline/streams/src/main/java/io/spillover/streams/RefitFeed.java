package io.spillover.streams;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.spillover.schemas.Refit;
import io.spillover.spatial.Fit;
import io.spillover.study.Study;
import io.spillover.study.Words;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the refits topic on a thread of its own and holds each model's current refits, so every
 * instance knows those of all.
 */
public final class RefitFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RefitFeed.class);

  private final ConcurrentSkipListMap<String, byte[]> current = new ConcurrentSkipListMap<>();
  private final Map<String, Instant> lastRefit = new ConcurrentHashMap<>();
  private final Thread thread;
  private volatile boolean caughtUp;
  private volatile boolean closed;

  /** {@code listener} hears of each refit that is published from now on. */
  public RefitFeed(
      Study study, Connection connection, MeterRegistry registry, Consumer<Refit> listener) {
    for (String model : study.models().keySet()) {
      Gauge.builder("spillover.refit.age", () -> age(model))
          .description("Time since the model's last refit; NaN until there is one")
          .baseUnit("seconds")
          .tag("model", model)
          .register(registry);
    }
    TopicReader reader = new TopicReader(study, connection, List.of(Topic.REFITS));
    Instant started = Instant.now();
    thread =
        new Thread(
            () ->
                follow(
                    reader,
                    refit -> {
                      if (refit.getStamp().getComputedAt().isAfter(started)) {
                        listener.accept(refit);
                      }
                    }),
            "spillover-refits");
    thread.setDaemon(true);
    thread.start();
  }

  /** By model and period. */
  public Stream<Refit> refits() {
    return current.values().stream().map(bytes -> (Refit) ResultDecoder.message(bytes));
  }

  public boolean isLive() {
    return thread.isAlive();
  }

  public boolean isCaughtUp() {
    return caughtUp;
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void follow(TopicReader reader, Consumer<Refit> listener) {
    try (reader) {
      reader.catchUp(delivery -> accept(delivery, listener));
      caughtUp = true;
      while (!closed) {
        reader.poll(delivery -> accept(delivery, listener));
      }
    } catch (RuntimeException e) {
      if (!closed) {
        LOG.error("cannot follow the refits topic: {}", Failures.rootMessage(e));
      }
    }
  }

  private void accept(TopicReader.Delivery delivery, Consumer<Refit> listener) {
    String key = String.valueOf(delivery.key());
    byte[] value = delivery.value();
    if (value == null) {
      current.remove(key);
    } else if (ResultDecoder.message(value) instanceof Refit refit) {
      current.put(key, value);
      if (!Words.of(Fit.Status.WAITING).contentEquals(refit.getStatus())) {
        lastRefit.merge(
            refit.getStamp().getName().toString(),
            refit.getStamp().getComputedAt(),
            BinaryOperator.maxBy(Comparator.naturalOrder()));
      }
      listener.accept(refit);
    }
  }

  private double age(String model) {
    Instant last = lastRefit.get(model);
    return last == null ? Double.NaN : Duration.between(last, Instant.now()).toMillis() / 1000.0;
  }
}
