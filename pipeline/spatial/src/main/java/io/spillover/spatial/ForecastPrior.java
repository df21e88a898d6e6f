package io.spillover.spatial;

import java.util.List;

/**
 * Which traits move which dials, and the normal prior of each coefficient. The centres are the
 * model's own fit to monthly counts of violent events by country (UCDP), 1989 to 2011, with AGE
 * held at 0.
 */
final class ForecastPrior {
  /** One coefficient, with its centre at horizons 1, 3 and 12. */
  record Link(Dial dial, Trait trait, double near, double middle, double far) {
    /** Linear in the logarithm of the horizon between those three. */
    double centre(int horizon) {
      double end = horizon < 3 ? near : far;
      double share = Math.log(horizon / 3.0) / Math.log(horizon < 3 ? 1.0 / 3 : 4);
      return middle + share * (end - middle);
    }

    /** The shock's shape is held tighter: a small panel has too few shocks to show it. */
    double deviation() {
      boolean shape =
          dial == Dial.SHOCK_GAIN || dial == Dial.RELAPSE || dial == Dial.SHOCK_DISPERSION;
      return (trait == Trait.ONE ? 2 : 0.4) * (shape ? 0.4 : 1);
    }
  }

  static final List<Link> LINKS =
      List.of(
          new Link(Dial.WEIGHT_0, Trait.ONE, -1.37, -2.83, -1.18),
          new Link(Dial.WEIGHT_0, Trait.LEVEL, 0.83, 0.98, 0.13),
          new Link(Dial.WEIGHT_0, Trait.ERROR_0, -1.70, -0.90, -0.11),
          new Link(Dial.WEIGHT_0, Trait.JUMP, -1.43, -1.45, 0.17),
          new Link(Dial.WEIGHT_0, Trait.TREND, 1.61, -0.60, 0.11),
          new Link(Dial.WEIGHT_1, Trait.ONE, -0.68, 0.35, 0.28),
          new Link(Dial.WEIGHT_1, Trait.LEVEL, -0.07, -0.50, 0.13),
          new Link(Dial.WEIGHT_1, Trait.ERROR_1, -1.64, -2.47, -0.91),
          new Link(Dial.WEIGHT_1, Trait.TREND, -1.65, -0.23, -1.15),
          new Link(Dial.WEIGHT_3, Trait.ONE, -0.98, 0.00, -0.09),
          new Link(Dial.WEIGHT_3, Trait.LEVEL, -0.39, -0.46, -0.25),
          new Link(Dial.WEIGHT_3, Trait.ERROR_3, -0.37, -1.05, -0.51),
          new Link(Dial.WEIGHT_4, Trait.ONE, -0.54, -0.26, 0.55),
          new Link(Dial.WEIGHT_4, Trait.LEVEL, -1.04, -0.53, 0.17),
          new Link(Dial.WEIGHT_4, Trait.ERROR_4, -1.78, -1.54, -1.31),
          new Link(Dial.GAIN, Trait.ONE, 0.38, 0.59, 1.03),
          new Link(Dial.GAIN, Trait.ACTIVITY, -0.36, -0.58, -1.01),
          new Link(Dial.GAIN, Trait.LASTING_VOLATILITY, -0.06, -0.05, -0.15),
          new Link(Dial.ONSET, Trait.ONE, -2.23, -2.11, -1.37),
          new Link(Dial.ONSET, Trait.SILENCE, -0.62, -0.48, -0.59),
          new Link(Dial.ONSET, Trait.NOVELTY, -0.57, -0.50, -0.27),
          new Link(Dial.ONSET, Trait.AGE, 0, 0, 0),
          new Link(Dial.ONSET, Trait.NEIGHBOUR_ACTIVITY, 1.55, 1.47, 1.49),
          new Link(Dial.SPILLOVER, Trait.ONE, -7.92, -7.43, -6.95),
          new Link(Dial.DISPERSION, Trait.ONE, 1.79, 2.26, 2.28),
          new Link(Dial.DISPERSION, Trait.LEVEL, -1.41, -1.62, -0.73),
          new Link(Dial.DISPERSION, Trait.ACTIVITY, -2.36, -2.84, -3.07),
          new Link(Dial.DISPERSION, Trait.RECENT_VOLATILITY, 0.49, 0.18, 0.48),
          new Link(Dial.DISPERSION, Trait.LASTING_VOLATILITY, 0.62, 1.57, 0.92),
          new Link(Dial.DISPERSION, Trait.JUMP_SIZE, 0.73, 0.70, 0.48),
          new Link(Dial.DISPERSION, Trait.NOVELTY, -0.46, -0.15, 0.21),
          new Link(Dial.DISPERSION, Trait.TREND, 0.30, 0.49, 0.32),
          new Link(Dial.DISPERSION, Trait.UNTRIED_LEVEL, 1.58, 0.98, 0.56),
          new Link(Dial.SHOCK_ODDS, Trait.ONE, -1.09, -1.43, -0.69),
          new Link(Dial.SHOCK_ODDS, Trait.LEVEL, -0.17, 1.37, 0.19),
          new Link(Dial.SHOCK_ODDS, Trait.ACTIVITY, -1.88, -1.45, -0.68),
          new Link(Dial.SHOCK_ODDS, Trait.LASTING_VOLATILITY, 1.20, -0.56, -0.15),
          new Link(Dial.SHOCK_GAIN, Trait.ONE, 1.53, 2.81, 2.33),
          new Link(Dial.SHOCK_GAIN, Trait.ACTIVITY, -1.43, -2.93, -2.17),
          new Link(Dial.RELAPSE, Trait.ONE, -2.55, -1.27, -1.59),
          new Link(Dial.RELAPSE, Trait.ACTIVITY, -1.08, -0.42, -0.62),
          new Link(Dial.SHOCK_DISPERSION, Trait.ONE, 3.58, 3.00, 2.85),
          new Link(Dial.SHOCK_DISPERSION, Trait.ACTIVITY, -1.57, -1.15, -1.23));

  private ForecastPrior() {}

  static double[] centre(int horizon) {
    return LINKS.stream().mapToDouble(link -> link.centre(horizon)).toArray();
  }

  static double[] precision() {
    return LINKS.stream().mapToDouble(link -> 1 / (link.deviation() * link.deviation())).toArray();
  }
}
