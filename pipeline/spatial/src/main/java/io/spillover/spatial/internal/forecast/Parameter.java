package io.spillover.spatial.internal.forecast;

/**
 * The parameters of a row's predictive distribution, each linear in the row's features. {@link
 * ForecastModel} gives the formulas.
 */
public enum Parameter {
  /** The log weights of the row's predictors come first, in their order. WEIGHT_2 stays at 0. */
  WEIGHT_0,
  WEIGHT_1,
  WEIGHT_2,
  WEIGHT_3,
  WEIGHT_4,
  WEIGHT_5,
  WEIGHT_6,
  SCALE,
  MEAN_MULTIPLIER,
  ONSET_RATE,
  SPILLOVER,
  LAST_SPILLOVER,
  DISPERSION,
  SHOCK_ODDS,
  SHOCK_MULTIPLIER,
  RECURRENCE,
  SHOCK_DISPERSION,
  EXTREME_ODDS,
  EXTREME_MULTIPLIER,
  EXTREME_RECURRENCE,
  EXTREME_ONSET,
  EXTREME_EXPONENT;

  @SuppressWarnings("EnumOrdinal") // Indexes arrays in memory only; nothing stored depends on it.
  int index() {
    return ordinal();
  }
}
