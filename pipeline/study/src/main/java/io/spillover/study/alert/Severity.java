package io.spillover.study.alert;

import org.jspecify.annotations.Nullable;

/**
 * Weighs an alert's size with its rarity. It is critical if it is very rare and reaches the
 * critical count, or if it reaches ten times that count.
 *
 * @param criticalCount null where values are not counts, and rarity alone decides
 */
record Severity(@Nullable Double criticalCount) {
  private static final double LEAST_DEFAULT = 10;
  private static final double OVERWHELMING = 10;

  /** For counts, whose critical count is by default twice the rule's least, and at least 10. */
  static Severity ofCounts(@Nullable Double given, @Nullable Double minCount) {
    return new Severity(
        given != null ? given : Math.max(LEAST_DEFAULT, minCount == null ? 0 : 2 * minCount));
  }

  boolean isCritical(boolean veryRare, double count) {
    return criticalCount == null
        ? veryRare
        : count >= criticalCount * (veryRare ? 1 : OVERWHELMING);
  }
}
