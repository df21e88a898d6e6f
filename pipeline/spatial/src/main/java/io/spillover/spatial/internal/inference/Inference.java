package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.internal.stats.StandardNormal;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;

/** Confidence intervals and p-values. Tails are computed directly, since 1 − cdf stops at 10⁻¹⁶. */
public final class Inference {
  private final double critical;
  private final DoubleUnaryOperator twoSidedTail;

  private Inference(double critical, DoubleUnaryOperator twoSidedTail) {
    this.critical = critical;
    this.twoSidedTail = twoSidedTail;
  }

  public static Inference normal(double level) {
    return new Inference(
        StandardNormal.quantile((1 + level) / 2), z -> 2 * StandardNormal.cdf(-Math.abs(z)));
  }

  static Inference student(double level, int degrees) {
    double critical =
        new TDistribution(degrees, 1e-14).inverseCumulativeProbability((1 + level) / 2);
    return new Inference(critical, t -> fTail(t * t, 1, degrees));
  }

  public static double fTail(double f, int numerator, int denominator) {
    double x = denominator / (denominator + numerator * f);
    return x == 0 ? 0 : Beta.regularizedBeta(x, denominator / 2.0, numerator / 2.0);
  }

  public static double chiSquaredTail(double chiSquared, int degrees) {
    return Gamma.regularizedGammaQ(degrees / 2.0, chiSquared / 2);
  }

  /**
   * A symmetric interval; a standard error of 0 marks a value fixed by construction, with no
   * p-value.
   */
  public Estimate estimate(double value, double stdError) {
    double halfWidth = critical * stdError;
    return new Estimate(
        value, stdError, value - halfWidth, value + halfWidth, pValue(value, stdError));
  }

  /** For a positive parameter: the interval is symmetric in its logarithm. */
  public Estimate onLogScale(double value, double stdError) {
    double factor = Math.exp(critical * stdError / value);
    return new Estimate(value, stdError, value / factor, value * factor, pValue(value, stdError));
  }

  private double pValue(double value, double stdError) {
    return stdError > 0 ? twoSidedTail.applyAsDouble(value / stdError) : Double.NaN;
  }
}
