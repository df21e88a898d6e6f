package io.spillover.spatial;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;

/** Intervals and p-values. Tails are computed directly, since 1 − cdf stops at 10⁻¹⁶. */
final class Inference {
  private final double critical;
  private final DoubleUnaryOperator twoSidedTail;

  private Inference(double critical, DoubleUnaryOperator twoSidedTail) {
    this.critical = critical;
    this.twoSidedTail = twoSidedTail;
  }

  static Inference normal(double level) {
    return new Inference(Normal.quantile((1 + level) / 2), z -> 2 * Normal.cdf(-Math.abs(z)));
  }

  static Inference student(double level, int degrees) {
    double critical =
        new TDistribution(degrees, 1e-14).inverseCumulativeProbability((1 + level) / 2);
    return new Inference(critical, t -> fTail(t * t, 1, degrees));
  }

  static double fTail(double f, int numerator, int denominator) {
    double x = denominator / (denominator + numerator * f);
    return x == 0 ? 0 : Beta.regularizedBeta(x, denominator / 2.0, numerator / 2.0);
  }

  static double chiSquaredTail(double chiSquared, int degrees) {
    return Gamma.regularizedGammaQ(degrees / 2.0, chiSquared / 2);
  }

  /** A symmetric interval; an error of 0 marks a value fixed by construction, with no p-value. */
  Estimate estimate(double value, double error) {
    double reach = critical * error;
    return new Estimate(value, error, value - reach, value + reach, pValue(value, error));
  }

  /** For a positive parameter: the interval is symmetric in its logarithm. */
  Estimate onLogScale(double value, double error) {
    double factor = Math.exp(critical * error / value);
    return new Estimate(value, error, value / factor, value * factor, pValue(value, error));
  }

  private double pValue(double value, double error) {
    return error > 0 ? twoSidedTail.applyAsDouble(value / error) : Double.NaN;
  }
}
