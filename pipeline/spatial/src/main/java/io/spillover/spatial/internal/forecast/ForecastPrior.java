package io.spillover.spatial.internal.forecast;

import java.util.List;

/**
 * Which features enter which parameters, and the normal prior of each coefficient. The prior means
 * are the model's own fit to monthly counts of violent events by country (UCDP), 1989 to 2011, with
 * HISTORY_LENGTH held at 0.
 */
final class ForecastPrior {
  /** One coefficient, with its prior mean at horizons 1, 3 and 12. */
  record Coefficient(
      Parameter parameter,
      Feature feature,
      double atHorizon1,
      double atHorizon3,
      double atHorizon12) {
    /** Linear in the logarithm of the horizon between those three. */
    double mean(int horizon) {
      double end = horizon < 3 ? atHorizon1 : atHorizon12;
      double share = Math.log(horizon / 3.0) / Math.log(horizon < 3 ? 1.0 / 3 : 4);
      return atHorizon3 + share * (end - atHorizon3);
    }

    /**
     * The shape of the shock component has a tighter prior, since a small panel has too few shocks
     * to estimate it.
     */
    double stdDev() {
      boolean shape =
          parameter == Parameter.SHOCK_MULTIPLIER
              || parameter == Parameter.RECURRENCE
              || parameter == Parameter.SHOCK_DISPERSION;
      return (feature == Feature.INTERCEPT ? 2 : 0.4) * (shape ? 0.4 : 1);
    }
  }

  static final List<Coefficient> COEFFICIENTS =
      List.of(
          new Coefficient(Parameter.WEIGHT_0, Feature.INTERCEPT, -1.37, -2.83, -1.18),
          new Coefficient(Parameter.WEIGHT_0, Feature.LEVEL, 0.83, 0.98, 0.13),
          new Coefficient(Parameter.WEIGHT_0, Feature.ERROR_0, -1.70, -0.90, -0.11),
          new Coefficient(Parameter.WEIGHT_0, Feature.JUMP, -1.43, -1.45, 0.17),
          new Coefficient(Parameter.WEIGHT_0, Feature.TREND, 1.61, -0.60, 0.11),
          new Coefficient(Parameter.WEIGHT_1, Feature.INTERCEPT, -0.68, 0.35, 0.28),
          new Coefficient(Parameter.WEIGHT_1, Feature.LEVEL, -0.07, -0.50, 0.13),
          new Coefficient(Parameter.WEIGHT_1, Feature.ERROR_1, -1.64, -2.47, -0.91),
          new Coefficient(Parameter.WEIGHT_1, Feature.TREND, -1.65, -0.23, -1.15),
          new Coefficient(Parameter.WEIGHT_3, Feature.INTERCEPT, -0.98, 0.00, -0.09),
          new Coefficient(Parameter.WEIGHT_3, Feature.LEVEL, -0.39, -0.46, -0.25),
          new Coefficient(Parameter.WEIGHT_3, Feature.ERROR_3, -0.37, -1.05, -0.51),
          new Coefficient(Parameter.WEIGHT_4, Feature.INTERCEPT, -0.54, -0.26, 0.55),
          new Coefficient(Parameter.WEIGHT_4, Feature.LEVEL, -1.04, -0.53, 0.17),
          new Coefficient(Parameter.WEIGHT_4, Feature.ERROR_4, -1.78, -1.54, -1.31),
          new Coefficient(Parameter.MEAN_MULTIPLIER, Feature.INTERCEPT, 0.38, 0.59, 1.03),
          new Coefficient(Parameter.MEAN_MULTIPLIER, Feature.ACTIVITY, -0.36, -0.58, -1.01),
          new Coefficient(
              Parameter.MEAN_MULTIPLIER, Feature.LASTING_VOLATILITY, -0.06, -0.05, -0.15),
          new Coefficient(Parameter.ONSET_RATE, Feature.INTERCEPT, -2.23, -2.11, -1.37),
          new Coefficient(Parameter.ONSET_RATE, Feature.ALL_ZERO, -0.62, -0.48, -0.59),
          new Coefficient(Parameter.ONSET_RATE, Feature.SHORT_HISTORY, -0.57, -0.50, -0.27),
          new Coefficient(Parameter.ONSET_RATE, Feature.HISTORY_LENGTH, 0, 0, 0),
          new Coefficient(Parameter.ONSET_RATE, Feature.NEIGHBOUR_ACTIVITY, 1.55, 1.47, 1.49),
          new Coefficient(Parameter.SPILLOVER, Feature.INTERCEPT, -7.92, -7.43, -6.95),
          new Coefficient(Parameter.DISPERSION, Feature.INTERCEPT, 1.79, 2.26, 2.28),
          new Coefficient(Parameter.DISPERSION, Feature.LEVEL, -1.41, -1.62, -0.73),
          new Coefficient(Parameter.DISPERSION, Feature.ACTIVITY, -2.36, -2.84, -3.07),
          new Coefficient(Parameter.DISPERSION, Feature.RECENT_VOLATILITY, 0.49, 0.18, 0.48),
          new Coefficient(Parameter.DISPERSION, Feature.LASTING_VOLATILITY, 0.62, 1.57, 0.92),
          new Coefficient(Parameter.DISPERSION, Feature.JUMP_SIZE, 0.73, 0.70, 0.48),
          new Coefficient(Parameter.DISPERSION, Feature.SHORT_HISTORY, -0.46, -0.15, 0.21),
          new Coefficient(Parameter.DISPERSION, Feature.TREND, 0.30, 0.49, 0.32),
          new Coefficient(Parameter.DISPERSION, Feature.SHORT_HISTORY_LEVEL, 1.58, 0.98, 0.56),
          new Coefficient(Parameter.SHOCK_ODDS, Feature.INTERCEPT, -1.09, -1.43, -0.69),
          new Coefficient(Parameter.SHOCK_ODDS, Feature.LEVEL, -0.17, 1.37, 0.19),
          new Coefficient(Parameter.SHOCK_ODDS, Feature.ACTIVITY, -1.88, -1.45, -0.68),
          new Coefficient(Parameter.SHOCK_ODDS, Feature.LASTING_VOLATILITY, 1.20, -0.56, -0.15),
          new Coefficient(Parameter.SHOCK_MULTIPLIER, Feature.INTERCEPT, 1.53, 2.81, 2.33),
          new Coefficient(Parameter.SHOCK_MULTIPLIER, Feature.ACTIVITY, -1.43, -2.93, -2.17),
          new Coefficient(Parameter.RECURRENCE, Feature.INTERCEPT, -2.55, -1.27, -1.59),
          new Coefficient(Parameter.RECURRENCE, Feature.ACTIVITY, -1.08, -0.42, -0.62),
          new Coefficient(Parameter.SHOCK_DISPERSION, Feature.INTERCEPT, 3.58, 3.00, 2.85),
          new Coefficient(Parameter.SHOCK_DISPERSION, Feature.ACTIVITY, -1.57, -1.15, -1.23));

  private ForecastPrior() {}

  static double[] means(int horizon) {
    return COEFFICIENTS.stream().mapToDouble(coefficient -> coefficient.mean(horizon)).toArray();
  }

  static double[] precision() {
    return COEFFICIENTS.stream()
        .mapToDouble(coefficient -> 1 / (coefficient.stdDev() * coefficient.stdDev()))
        .toArray();
  }
}
