package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.internal.support.Interrupts;
import java.util.function.DoubleUnaryOperator;

/**
 * Sums a smooth, monotone squared probability over a long run of whole numbers from a few of its
 * values. A block is summed by a five-point rule that is exact to degree 7, and halved until the
 * halves agree with the whole. The rule includes both ends, so no step of the function is missed.
 */
final class AdaptiveSum {
  private static final int TERM_BY_TERM = 16;

  private AdaptiveSum() {}

  /** Σ f(k) for from ≤ k &lt; to, with an absolute tolerance for each block. */
  static double of(DoubleUnaryOperator f, double from, double to, double tolerance) {
    return refine(f, from, to, rule(f, from, to), tolerance);
  }

  private static double refine(
      DoubleUnaryOperator f, double from, double to, double whole, double tolerance) {
    double middle = Math.floor(from / 2 + to / 2);
    if (to - from <= TERM_BY_TERM || middle == from || middle == to) {
      return whole;
    }
    double left = rule(f, from, middle);
    double right = rule(f, middle, to);
    Interrupts.check();
    return Math.abs(left + right - whole) > tolerance + rounding(left + right, from, to)
        ? refine(f, from, middle, left, tolerance) + refine(f, middle, to, right, tolerance)
        : left + right;
  }

  /**
   * What halving cannot remove: the relative error of f, the absolute error of the probability
   * whose square it is, and the rounding of nodes at huge counts.
   */
  private static double rounding(double sum, double from, double to) {
    double size = Math.abs(sum);
    return 1e-11 * size
        + 1e-13 * Math.sqrt(size * (to - from))
        + 8 * Math.ulp(to) * size / (to - from);
  }

  private static double rule(DoubleUnaryOperator f, double from, double to) {
    double n = to - from;
    if (n <= TERM_BY_TERM) {
      double sum = 0;
      for (int k = 0; k < n; k++) {
        sum += f.applyAsDouble(from + k);
      }
      return sum;
    }
    // The even moments of n equally spaced points from −1 to 1 fix the nodes and weights.
    double half = (n - 1) / 2;
    double stretch = (n / half) * (n / half);
    double e = 1 / (n * n);
    double second = stretch * (1 - e) / 12;
    double fourth = second * stretch * (3 - 7 * e) / 20;
    double sixth = second * stretch * stretch * (3 - 18 * e + 31 * e * e) / 112;
    double nodeSquared = (fourth - sixth) / (second - fourth);
    double inner = (second - fourth) / (2 * nodeSquared * (1 - nodeSquared));
    double outer = second / 2 - inner * nodeSquared;
    double centre = from + half;
    double offset = half * Math.sqrt(nodeSquared);
    return n
        * (outer * (f.applyAsDouble(from) + f.applyAsDouble(to - 1))
            + inner * (f.applyAsDouble(centre - offset) + f.applyAsDouble(centre + offset))
            + (1 - 2 * inner - 2 * outer) * f.applyAsDouble(centre));
  }
}
