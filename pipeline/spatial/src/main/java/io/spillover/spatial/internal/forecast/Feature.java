package io.spillover.spatial.internal.forecast;

/**
 * A predictor computed from a row's history up to the forecast origin. {@link FeatureExtractor}
 * gives the formulas.
 */
public enum Feature {
  INTERCEPT,
  /** The logarithm of the recent counts. */
  LEVEL,
  /** From 0 for a row with no recent counts to 1 for one with counts in every period. */
  ACTIVITY,
  /** 1 if every count so far was 0. */
  ALL_ZERO,
  /** Larger the fewer periods were observed. */
  SHORT_HISTORY,
  /** The logarithm of those periods; it lets a steady rate of onsets cancel their 1/n. */
  HISTORY_LENGTH,
  /** The level, for a row whose history is too short to estimate its volatility. */
  SHORT_HISTORY_LEVEL,
  NEIGHBOUR_ACTIVITY,
  /** The last count against the recent ones. */
  JUMP,
  JUMP_SIZE,
  /** A short average against a long one. */
  TREND,
  /** The size of past errors against Poisson noise. */
  RECENT_VOLATILITY,
  LASTING_VOLATILITY,
  /** The recent squared forecast error of each moving average, in their order. */
  ERROR_0,
  ERROR_1,
  ERROR_2,
  ERROR_3,
  ERROR_4;

  @SuppressWarnings("EnumOrdinal") // Indexes arrays in memory only; nothing stored depends on it.
  int index() {
    return ordinal();
  }
}
