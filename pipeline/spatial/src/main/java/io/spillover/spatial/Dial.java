package io.spillover.spatial;

/**
 * The quantities that shape a row's forecast, each linear in the row's traits. {@link CountModel}
 * gives the formulas.
 */
enum Dial {
  /** The log weights of the row's averages come first, in their order. WEIGHT_2 stays at 0. */
  WEIGHT_0,
  WEIGHT_1,
  WEIGHT_2,
  WEIGHT_3,
  WEIGHT_4,
  GAIN,
  ONSET,
  SPILLOVER,
  DISPERSION,
  SHOCK_ODDS,
  SHOCK_GAIN,
  RELAPSE,
  SHOCK_DISPERSION;

  @SuppressWarnings("EnumOrdinal") // Indexes arrays in memory only; nothing stored depends on it.
  int index() {
    return ordinal();
  }
}
