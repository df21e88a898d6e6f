package io.spillover.spatial;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Rearranges a fit's coefficients, and its covariance with them. */
final class CoefficientOrder {
  private CoefficientOrder() {}

  /** By the rank of each one's present place; ties keep their order. */
  static Fit sorted(Fit fit, IntUnaryOperator rank) {
    int[] ranks = IntStream.range(0, fit.coefficients().size()).map(rank).toArray();
    List<Integer> order =
        IntStream.range(0, ranks.length)
            .boxed()
            .sorted(Comparator.comparingInt(j -> ranks[j]))
            .toList();
    double[] covariance = new double[fit.covariance().length];
    int cell = 0;
    for (int j = 0; j < ranks.length; j++) {
      for (int k = 0; k <= j; k++) {
        covariance[cell++] = fit.covariance(order.get(j), order.get(k));
      }
    }
    return new Fit(
        fit.status(),
        fit.message(),
        order.stream().map(fit.coefficients()::get).toList(),
        covariance,
        fit.statistics(),
        fit.impacts(),
        fit.predictions());
  }
}
