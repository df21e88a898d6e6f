package io.spillover.spatial;

import static io.spillover.spatial.Samples.column;
import static io.spillover.spatial.Samples.normals;
import static io.spillover.spatial.Samples.pooled;
import static io.spillover.spatial.Samples.sample;
import static io.spillover.spatial.Samples.slice;
import static io.spillover.spatial.Samples.terms;
import static io.spillover.spatial.Samples.units;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;

/** Made-up counts for a sample, with the model's mean by dense algebra. */
final class CountWorld {
  private CountWorld() {}

  /** Overdispersed counts of x, z and an exposure; both regressors may also be lagged. */
  static Slice period(String name, Weights raw, double dispersion, Random random) {
    Weights weights = Normalization.ROW.apply(raw);
    int n = weights.size();
    double[] x = normals(n, random);
    double[] z = normals(n, random);
    double[] offset = column(n, i -> random.nextDouble());
    double[] index = solve(weights, 0.4, column(n, i -> 1 + 0.5 * x[i] - 0.4 * z[i]));
    double[] y =
        column(
            n,
            i ->
                Model.POISSON.draw(
                    offset[i] + index[i] + dispersion * random.nextGaussian(), random));
    return slice(name, units(n), y, Map.of("x", x, "z", z, "x@NEIGHBOURS", x, "z@NEIGHBOURS", z))
        .weights(weights)
        .logExposure(offset)
        .build();
  }

  /** Two periods with different units and weights: a lattice with islands, then one-way links. */
  static Sample window(String terms) {
    Random random = new Random(3);
    return pooled(
        terms,
        period("1990", Maps.lattice(6, 2), 0.2, random),
        period("1991", Maps.nearest(35, 3, 1), 0.2, random));
  }

  static double[] solve(Weights weights, double rho, double[] b) {
    return new LUDecomposition(Maps.filter(weights, rho))
        .getSolver()
        .solve(new ArrayRealVector(b))
        .toArray();
  }

  /** One period's means at θ = (β, ρ). */
  static double[] mean(List<Term> terms, Slice slice, double[] theta) {
    List<double[]> columns =
        terms.stream().map(term -> Products.of(slice, term.factors())).toList();
    double[] index =
        solve(
            Products.rowWeights(slice),
            theta[terms.size()],
            Vectors.combine(columns, theta, slice.rows().size()));
    return column(index.length, i -> Math.exp(index[i] + slice.offset()[i]));
  }

  static double[] mean(Sample sample, double[] theta) {
    return sample.slices().stream()
        .flatMapToDouble(slice -> Arrays.stream(mean(sample.terms(), slice, theta)))
        .toArray();
  }

  /** By central differences: a row for each value and a column for each argument. */
  static RealMatrix jacobian(UnaryOperator<double[]> function, double[] at, double step) {
    double[][] columns = new double[at.length][];
    for (int j = 0; j < at.length; j++) {
      double[] move = new double[at.length];
      move[j] = step;
      double[] rise =
          Vectors.plus(
              function.apply(Vectors.plus(at, 1, move)),
              -1,
              function.apply(Vectors.plus(at, -1, move)));
      columns[j] = Vectors.scaled(0.5 / step, rise);
    }
    return Slow.columns(columns);
  }

  static RealMatrix inverse(RealMatrix matrix) {
    return new LUDecomposition(matrix, 1e-30).getSolver().getInverse();
  }

  static void assertSame(RealMatrix actual, RealMatrix expected, double relative) {
    assertThat(actual.subtract(expected).getFrobeniusNorm())
        .isLessThan(relative * expected.getFrobeniusNorm());
  }
}
