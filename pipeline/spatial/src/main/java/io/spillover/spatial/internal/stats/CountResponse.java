package io.spillover.spatial.internal.stats;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** A count response, with its positive values grouped so that each costs one log-gamma. */
public final class CountResponse {
  private final double[] values;
  private final double[] ascending;

  public CountResponse(double[] values) {
    this.values = values;
    ascending = Arrays.stream(values).filter(y -> y > 0).sorted().toArray();
  }

  public double[] values() {
    return values;
  }

  public double largest() {
    return ascending[ascending.length - 1];
  }

  public double sumOverPositive(DoubleUnaryOperator function) {
    double sum = 0;
    int from = 0;
    for (int to = 1; to <= ascending.length; to++) {
      if (to == ascending.length || ascending[to] != ascending[from]) {
        sum += (to - from) * function.applyAsDouble(ascending[from]);
        from = to;
      }
    }
    return sum;
  }

  /**
   * Returns t − ln(1 + t), the building block of count deviances. The caller also gives ratio = 1 +
   * t, computed without cancellation, for use where t nears −1.
   */
  public static double logGap(double t, double ratio) {
    if (!(Math.abs(t) < 0.05)) {
      return t - Math.log(ratio);
    }
    // ln(1 + t) = 2·(v + v³/3 + v⁵/5 + …) with v = t/(2 + t), and t − 2v = t·v.
    double v = t / (2 + t);
    double s = v * v;
    return t * v - 2 * v * s * (1.0 / 3 + s * (1.0 / 5 + s * (1.0 / 7 + s * (1.0 / 9 + s / 11))));
  }
}
