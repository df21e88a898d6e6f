package io.spillover.spatial;

/** What is known of a row at an origin. {@link RowMemory} gives the formulas. */
enum Trait {
  ONE,
  /** The logarithm of the recent counts. */
  LEVEL,
  /** From 0 for a row that is quiet now to 1 for one with counts in every period. */
  ACTIVITY,
  /** 1 if every count so far was 0. */
  SILENCE,
  /** Larger the fewer periods were observed. */
  NOVELTY,
  /** The logarithm of those periods; it lets a steady rate of onsets cancel their 1/n. */
  AGE,
  /** The level of a row too new to have shown its volatility. */
  UNTRIED_LEVEL,
  NEIGHBOUR_ACTIVITY,
  /** The last count against the recent ones. */
  JUMP,
  JUMP_SIZE,
  /** A short average against a long one. */
  TREND,
  /** The size of past errors against Poisson noise. */
  RECENT_VOLATILITY,
  LASTING_VOLATILITY,
  /** How badly each average, in their order, has lately forecast this row. */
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
