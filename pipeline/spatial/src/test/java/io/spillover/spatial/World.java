package io.spillover.spatial;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/** One period simulated from y = 1 + 2x − z + λWy + u, u = ρMu + ε, with skewed ε of variance 1. */
record World(Weights w, Weights m, double[] x, double[] z, double[] y) {
  static World simulate(Weights w, double lambda, Weights m, double rho, long seed) {
    Random random = new Random(seed);
    int n = w.size();
    double[] x = Samples.normals(n, random);
    double[] z = Samples.column(n, i -> 0.5 * x[i] + random.nextGaussian());
    double[] u = spread(m, rho, Samples.column(n, i -> random.nextExponential() - 1));
    return new World(
        w, m, x, z, spread(w, lambda, Samples.column(n, i -> 1 + 2 * x[i] - z[i] + u[i])));
  }

  /** Asymmetric W with complex eigenvalues; M a lattice with islands. */
  static World small(long seed) {
    return simulate(
        Normalization.ROW.apply(Maps.nearest(52, 3, seed)),
        0.4,
        Normalization.MINMAX.apply(Maps.lattice(7, 3)),
        0.3,
        seed);
  }

  /** Returns (I − ρW)⁻¹b by its power series. */
  static double[] spread(Weights weights, double rho, double[] b) {
    double[] sum = b;
    for (int power = 0; power < 200; power++) {
      sum = Vectors.plus(b, rho, weights.times(sum));
    }
    return sum;
  }

  int size() {
    return y.length;
  }

  /** The columns, without weights. */
  Slice.Builder slice(String period) {
    Map<String, double[]> columns = new HashMap<>(Map.of("x", x, "z", z));
    columns.putAll(Map.of("x@NEIGHBOURS", x, "y@NEIGHBOURS", y, "huge", Vectors.scaled(1e9, x)));
    return Samples.slice(period, Samples.units(size()), y, columns);
  }

  Slice both(String period) {
    return slice(period).weights(w).errorWeights(m).build();
  }

  Sample sample(String terms) {
    return Samples.pooled(terms, both("all"));
  }

  World withResponse(double[] response) {
    return new World(w, m, x, z, response);
  }

  static double[] prediction(Fit fit, String predictor) {
    return fit.predictions().stream()
        .filter(prediction -> prediction.predictor().equals(predictor))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + predictor + ": " + fit.message()))
        .values();
  }

  /** Every number of a fit, to compare bit for bit. */
  static String bits(Fit fit) {
    return Arrays.deepToString(
        new Object[] {
          fit.status(),
          fit.coefficients(),
          fit.covariance(),
          fit.statistics(),
          fit.impacts(),
          fit.predictions().stream().map(Fit.Prediction::values).toArray()
        });
  }
}
