package io.spillover.spatial;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A function's Chebyshev series on an interval. If the nearest singularity is {@link #CLEARANCE}
 * half-widths from the centre, the terms shrink eightfold, and the last is lost in rounding.
 */
record Chebyshev(Piece piece, double[] coefficients) {
  static final double CLEARANCE = 4;
  static final int TERMS = 16;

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
  record Piece(double centre, double halfWidth) {
    double node(int j) {
      return centre + halfWidth * AT_NODES[1][j];
    }

    /** How much the value at each node counts in the value at x. */
    double[] shares(double x) {
      double t = (x - centre) / halfWidth;
      double[] shares = Vectors.filled(TERMS, 1.0 / TERMS);
      double previous = 1;
      double current = t;
      for (int k = 1; k < TERMS; k++) {
        Vectors.addScaled(shares, 2 * current / TERMS, AT_NODES[k]);
        double next = 2 * t * current - previous;
        previous = current;
        current = next;
      }
      return shares;
    }
  }

  static Chebyshev interpolate(DoubleUnaryOperator function, Piece piece) {
    double[] values = IntStream.range(0, TERMS).mapToDouble(piece::node).map(function).toArray();
    // Without their mean the values are small, and so is the rounding in the higher terms.
    double mean = Arrays.stream(values).sum() / TERMS;
    Arrays.setAll(values, j -> values[j] - mean);
    double[] coefficients = new double[TERMS];
    Arrays.setAll(coefficients, k -> k == 0 ? mean : 2 * Vectors.dot(values, AT_NODES[k]) / TERMS);
    return new Chebyshev(piece, coefficients);
  }

  /** Clenshaw's recurrence b_k = c_k + 2t·b_(k+1) − b_(k+2), differentiated twice. */
  Curve at(double x) {
    double halfWidth = piece.halfWidth;
    double t = (x - piece.centre) / halfWidth;
    Curve last = Curve.ZERO;
    Curve beforeLast = Curve.ZERO;
    for (int k = TERMS - 1; k >= 0; k--) {
      Curve timesT =
          new Curve(
              t * last.value(),
              t * last.slope() + last.value(),
              t * last.curvature() + 2 * last.slope());
      Curve next =
          new Curve(coefficients[k], 0, 0).plus(k > 0 ? 2 : 1, timesT).plus(-1, beforeLast);
      beforeLast = last;
      last = next;
    }
    return new Curve(
        last.value(), last.slope() / halfWidth, last.curvature() / halfWidth / halfWidth);
  }
}
