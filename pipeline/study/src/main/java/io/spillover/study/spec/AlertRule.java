package io.spillover.study.spec;

import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An entry of {@code alerts}.
 *
 * @param pageWithin for how long after a period's end its alerts are live; null for one period
 * @param definition a digest of its keys as written
 */
public record AlertRule(
    String name, String kind, Test test, @Nullable Duration pageWithin, String definition) {
  /** What raises the alert. */
  public sealed interface Test {}

  /**
   * A count that is improbable under the forecast made before its period.
   *
   * @param probability the bound on each row's own probability; null to control false discoveries
   */
  public record Surge(
      ForecastSpec.Counts forecast,
      @Nullable Double probability,
      double falseDiscoveryRate,
      double minCount,
      @Nullable Double criticalCount)
      implements Test {}

  /**
   * A probability that rose past {@code above}, or by {@code jump}; either may be null.
   *
   * @param threshold the count to be reached; 1 for a forecast from a model
   */
  public record Risk(
      ForecastSpec forecast, int threshold, @Nullable Double above, @Nullable Double jump)
      implements Test {}

  /**
   * A high value among high neighbours.
   *
   * @param minSize the fewest units of a region; null for an alert about each unit
   */
  public record HotSpot(
      MoranSpec moran,
      double falseDiscoveryRate,
      @Nullable Integer minSize,
      @Nullable Double minCount,
      @Nullable Double criticalCount)
      implements Test {}

  /** A coefficient or impact that differs from that of {@code periods} earlier; no terms is all. */
  public record Drift(ModelSpec model, Set<String> terms, int periods, double falseDiscoveryRate)
      implements Test {}
}
