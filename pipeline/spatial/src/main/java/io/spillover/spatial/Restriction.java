package io.spillover.spatial;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * The linear equation Σ multiplier·coefficient = constant, to be imposed or tested.
 *
 * @param multipliers by the name of a term, or of a parameter such as {@code spatial_lag}
 */
public record Restriction(Map<String, Double> multipliers, double constant) {
  public Restriction {
    multipliers = Collections.unmodifiableMap(new TreeMap<>(multipliers));
    if (!Double.isFinite(constant)
        || !multipliers.values().stream().allMatch(Double::isFinite)
        || multipliers.values().stream().allMatch(multiplier -> multiplier == 0)) {
      throw new IllegalArgumentException(
          "the restriction "
              + multipliers
              + " = "
              + constant
              + " needs finite numbers and a term whose multiplier is not 0");
    }
  }

  /** The equation that gives one coefficient a value. */
  public static Restriction fixing(String term, double value) {
    return new Restriction(Map.of(term, 1.0), value);
  }
}
