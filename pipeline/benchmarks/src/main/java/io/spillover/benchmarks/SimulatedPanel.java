package io.spillover.benchmarks;

import io.spillover.spatial.Normalization;
import io.spillover.spatial.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A draw of y = γ·y₋₁ + Σβ·x + Σ λᵣ·Wᵣy + effects + u, with u = ρMu + ε, on a lattice. Every β is
 * 1, the regressors are correlated with the unit effects, and M is the first W.
 *
 * @param regressors by period, then by regressor
 * @param responses by period, with one more at the start
 */
record SimulatedPanel(List<List<double[]>> regressors, List<double[]> responses) {
  /** Periods that are drawn and discarded, so that a dynamic panel starts in its steady state. */
  private static final int BURN_IN = 20;

  /**
   * The true model.
   *
   * @param unequalErrors whether ε is skewed, with a spread that grows with the first regressor's
   *     own variation
   */
  record Truth(
      List<Weights> weights,
      List<Double> lambdas,
      double rho,
      double gamma,
      boolean unitEffects,
      boolean periodEffects,
      boolean unequalErrors) {}

  static SimulatedPanel draw(Truth truth, int periods, int regressorCount, Random random) {
    int n = truth.weights().get(0).size();
    double[] level = truth.unitEffects() ? normals(n, random) : new double[n];
    List<List<double[]>> regressors = new ArrayList<>();
    List<double[]> responses = new ArrayList<>();
    double[] y = new double[n];
    for (int t = truth.gamma() == 0 ? 0 : -BURN_IN; t < periods; t++) {
      List<double[]> own =
          IntStream.range(0, regressorCount).mapToObj(k -> normals(n, random)).toList();
      List<double[]> x = own.stream().map(column -> plus(column, 1, level)).toList();
      double[] errors = normals(n, random);
      if (truth.unequalErrors()) {
        Arrays.setAll(
            errors, i -> (0.3 + Math.abs(own.get(0)[i])) * (random.nextExponential() - 1));
      }
      double[] index = spread(truth.weights(), List.of(truth.rho()), errors);
      for (double[] column : x) {
        index = plus(index, 1, column);
      }
      double shock = truth.periodEffects() ? random.nextGaussian() : 0;
      index =
          Arrays.stream(plus(plus(index, 1, level), truth.gamma(), y))
              .map(v -> v + shock)
              .toArray();
      if (t >= 0) {
        regressors.add(x);
        responses.add(y);
      }
      y = spread(truth.weights(), truth.lambdas(), index);
    }
    responses.add(y);
    return new SimulatedPanel(regressors, responses);
  }

  /** Solves y = b + Σ λᵣ·Wᵣy, to 12 digits if the λ sum to 0.5 or less. */
  private static double[] spread(List<Weights> weights, List<Double> lambdas, double[] b) {
    double[] y = b;
    for (int step = 0; step < 40; step++) {
      double[] next = b;
      for (int r = 0; r < lambdas.size(); r++) {
        next = plus(next, lambdas.get(r), weights.get(r).times(y));
      }
      y = next;
    }
    return y;
  }

  /**
   * Row-normalised links between the cells of a square lattice that are so many king's moves apart.
   */
  static Weights lattice(int side, int distance) {
    IntStream.Builder from = IntStream.builder();
    IntStream.Builder to = IntStream.builder();
    for (int i = 0; i < side * side; i++) {
      for (int j = 0; j < side * side; j++) {
        if (Math.max(Math.abs(i / side - j / side), Math.abs(i % side - j % side)) == distance) {
          from.add(i);
          to.add(j);
        }
      }
    }
    int[] rows = from.build().toArray();
    double[] ones = IntStream.of(rows).mapToDouble(row -> 1).toArray();
    return Normalization.ROW.apply(Weights.of(side * side, rows, to.build().toArray(), ones));
  }

  private static double[] normals(int n, Random random) {
    return IntStream.range(0, n).mapToDouble(i -> random.nextGaussian()).toArray();
  }

  private static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, i -> a[i] + factor * b[i]);
    return sum;
  }
}
