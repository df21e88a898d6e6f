package io.spillover.spatial.internal.forecast;

/**
 * A predictor computed from the history up to the forecast origin. {@link FeatureExtractor} gives
 * the formulas.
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
  /** The last change of the total over all rows. {@link PanelFeatures} gives the next formulas. */
  TOTAL_GROWTH,
  /** The change before that. */
  EARLIER_TOTAL_GROWTH,
  /** The last total against its mean. */
  TOTAL_LEVEL,
  /** The size of all rows' changes against Poisson noise. */
  PANEL_VOLATILITY,
  /** Near 1 if the panel and the row have long varied as Poisson counts do, and else near 0. */
  STEADINESS,
  /** The first two harmonics of the seasons, in the period forecast. */
  SEASON_SINE,
  SEASON_COSINE,
  SEASON_SINE_2,
  SEASON_COSINE_2,
  /** The recent squared forecast error of each of the row's predictors, in their order. */
  ERROR_0,
  ERROR_1,
  ERROR_2,
  ERROR_3,
  ERROR_4,
  ERROR_5,
  ERROR_6;

  /**
   * Whether it describes the total over all rows. Such a feature has a wide prior around 0: an
   * epidemic's total comes in waves, but no panel is forecast to unless its own window shows it.
   */
  public boolean isOfTotal() {
    return this == TOTAL_GROWTH || this == EARLIER_TOTAL_GROWTH || this == TOTAL_LEVEL;
  }

  @SuppressWarnings("EnumOrdinal") // Indexes arrays in memory only; nothing stored depends on it.
  int index() {
    return ordinal();
  }
}
