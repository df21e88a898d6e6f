package io.spillover.streams.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.spillover.schemas.Refit;
import io.spillover.spatial.Fit;
import io.spillover.study.Words;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;

/** The gauge of how long ago each model was last fitted, on whichever instance. */
public final class RefitAges {
  private final Map<String, Instant> lastRefit = new ConcurrentHashMap<>();

  public RefitAges(Study study, MeterRegistry registry) {
    for (String model : study.models().keySet()) {
      Gauge.builder("spillover.refit.age", () -> age(model))
          .description("Time since the model's last refit; NaN until there is one")
          .baseUnit("seconds")
          .tag("model", model)
          .register(registry);
    }
  }

  public void note(Refit refit) {
    if (!Words.of(Fit.Status.WAITING).contentEquals(refit.getStatus())) {
      lastRefit.merge(
          refit.getStamp().getName().toString(),
          refit.getStamp().getComputedAt(),
          BinaryOperator.maxBy(Comparator.naturalOrder()));
    }
  }

  private double age(String model) {
    Instant last = lastRefit.get(model);
    return last == null ? Double.NaN : Duration.between(last, Instant.now()).toMillis() / 1000.0;
  }
}
