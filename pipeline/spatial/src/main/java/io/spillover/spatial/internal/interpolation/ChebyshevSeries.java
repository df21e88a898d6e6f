package io.spillover.spatial.internal.interpolation;

import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.SampleStatistics;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A function's Chebyshev series on an interval. If the nearest singularity is {@link
 * #MIN_SINGULARITY_DISTANCE} half-widths from the centre, the terms shrink eightfold, and the last
 * is lost in rounding.
 */
public record ChebyshevSeries(Interval interval, double[] coefficients) {
  public static final double MIN_SINGULARITY_DISTANCE = 4;
  public static final int TERMS = 16;

  /** By degree and node, the value of each polynomial. */
  private static final double[][] AT_NODES =
      IntStream.range(0, TERMS)
          .mapToObj(
              k ->
                  IntStream.range(0, TERMS)
                      .mapToDouble(j -> StrictMath.cos(Math.PI * k * (j + 0.5) / TERMS))
                      .toArray())
          .toArray(double[][]::new);

  /** An interval with its nodes. */
  public record Interval(double centre, double halfWidth) {
    public double node(int j) {
      return centre + halfWidth * AT_NODES[1][j];
    }

    /** The weight of each node's value in the interpolated value at x. */
    public double[] nodeWeights(double x) {
      double t = (x - centre) / halfWidth;
      double[] nodeWeights = Vectors.filled(TERMS, 1.0 / TERMS);
      double previous = 1;
      double current = t;
      for (int k = 1; k < TERMS; k++) {
        Vectors.addScaled(nodeWeights, 2 * current / TERMS, AT_NODES[k]);
        double next = 2 * t * current - previous;
        previous = current;
        current = next;
      }
      return nodeWeights;
    }
  }

  public static ChebyshevSeries interpolate(DoubleUnaryOperator function, Interval interval) {
    double[] values = IntStream.range(0, TERMS).mapToDouble(interval::node).map(function).toArray();
    // Without their mean the values are small, and so is the rounding in the higher terms.
    double mean = SampleStatistics.mean(values);
    Arrays.setAll(values, j -> values[j] - mean);
    double[] coefficients = new double[TERMS];
    Arrays.setAll(coefficients, k -> k == 0 ? mean : 2 * Vectors.dot(values, AT_NODES[k]) / TERMS);
    return new ChebyshevSeries(interval, coefficients);
  }

  /** Clenshaw's recurrence b_k = c_k + 2t·b_(k+1) − b_(k+2), differentiated twice. */
  public ValueAndDerivatives at(double x) {
    double halfWidth = interval.halfWidth;
    double t = (x - interval.centre) / halfWidth;
    ValueAndDerivatives last = ValueAndDerivatives.ZERO;
    ValueAndDerivatives beforeLast = ValueAndDerivatives.ZERO;
    for (int k = TERMS - 1; k >= 0; k--) {
      ValueAndDerivatives timesT =
          new ValueAndDerivatives(
              t * last.value(),
              t * last.slope() + last.value(),
              t * last.curvature() + 2 * last.slope());
      ValueAndDerivatives next =
          new ValueAndDerivatives(coefficients[k], 0, 0)
              .plus(k > 0 ? 2 : 1, timesT)
              .plus(-1, beforeLast);
      beforeLast = last;
      last = next;
    }
    return new ValueAndDerivatives(
        last.value(), last.slope() / halfWidth, last.curvature() / halfWidth / halfWidth);
  }
}
