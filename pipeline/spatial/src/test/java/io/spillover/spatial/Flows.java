package io.spillover.spatial;

import static io.spillover.spatial.Samples.assertClose;
import static io.spillover.spatial.Samples.statistic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Made-up dyads, with the model's matrices as explicit Kronecker products. The terms are an
 * intercept, a unit's x at the origin and at the destination, a dyad's z, and z times the origin's
 * x.
 */
record Flows(Weights weights, Rows rows, double[] x, double[] z, boolean zeroed) {
  static final String TERMS = "1 x@ORIGIN x@DESTINATION z x@ORIGIN:z";
  static final double[] BETA = {-0.2, 0.7, -0.4, 0.5, 0.2};
  static final double[] RHO = {0.3, 0.2, -0.15};

  /** The dyads that meet a condition, in random order. */
  static Flows of(Weights weights, BiPredicate<Integer, Integer> present, long seed) {
    int n = weights.size();
    Random random = new Random(seed);
    List<Integer> cells =
        new ArrayList<>(
            IntStream.range(0, n * n).filter(c -> present.test(c / n, c % n)).boxed().toList());
    Collections.shuffle(cells, random);
    Rows rows =
        Rows.ofDyads(
            Samples.units(n).units(),
            cells.stream().mapToInt(c -> c / n).toArray(),
            cells.stream().mapToInt(c -> c % n).toArray());
    return new Flows(
        weights, rows, Samples.normals(n, random), Samples.normals(rows.size(), random), false);
  }

  static Flows distinct(Weights weights, long seed) {
    return of(weights, (i, j) -> !i.equals(j), seed);
  }

  /** A ring with chords of unequal weight, a pair that border only each other, and an island. */
  static Weights archipelago(int ring) {
    return Maps.of(
        ring + 3,
        (i, j) ->
            Math.max(i, j) >= ring
                ? (Math.min(i, j) == ring && Math.max(i, j) == ring + 1 ? 1 : 0)
                : Math.abs(i - j) % (ring - 2) == 1
                    ? 1 + (i + j) % 3
                    : (Math.abs(i - j) == 2 && i % 2 == 0 ? 1 : 0));
  }

  Flows withZeroedSelfDyads() {
    return new Flows(weights, rows, x, z, true);
  }

  Flows withX(int unit, double shift) {
    return new Flows(weights, rows, Expansion.moved(x, unit, shift), z, zeroed);
  }

  Flows withZ(int row, double shift) {
    return new Flows(weights, rows, x, Expansion.moved(z, row, shift), zeroed);
  }

  Flows withWeights(Weights other) {
    return new Flows(other, rows, x, z, zeroed);
  }

  int size() {
    return rows.size();
  }

  private double live(int row) {
    return zeroed && rows.source(row) == rows.target(row) ? 0 : 1;
  }

  RealMatrix operator(Dependence kind) {
    int n = weights.size();
    DMatrixRMaj w = weights.matrix().toDense();
    DMatrixRMaj identity = CommonOps_DDRM.identity(n);
    DMatrixRMaj product =
        switch (kind) {
          case DESTINATION -> CommonOps_DDRM.kron(identity, w, null);
          case ORIGIN -> CommonOps_DDRM.kron(w, identity, null);
          case ORIGIN_TO_DESTINATION -> CommonOps_DDRM.kron(w, w, null);
        };
    int[] cells =
        IntStream.range(0, size()).map(r -> rows.source(r) * n + rows.target(r)).toArray();
    RealMatrix cut = MatrixUtils.createRealMatrix(product.get2DData()).getSubMatrix(cells, cells);
    for (int r = 0; r < size(); r++) {
      double sum = Arrays.stream(cut.getRow(r)).sum();
      cut.setRow(r, Vectors.scaled(sum > 0 ? live(r) / sum : 0, cut.getRow(r)));
    }
    return cut;
  }

  /** Returns ρ ↦ A, for all three ρ. */
  Function<double[], RealMatrix> filters() {
    List<RealMatrix> operators = Stream.of(Dependence.values()).map(this::operator).toList();
    return rho -> {
      RealMatrix a = MatrixUtils.createRealIdentityMatrix(size());
      for (int k = 0; k < rho.length; k++) {
        a = a.subtract(operators.get(k).scalarMultiply(rho[k]));
      }
      return a;
    };
  }

  static RealMatrix inverse(RealMatrix matrix) {
    DMatrixRMaj cells = new DMatrixRMaj(matrix.getData());
    CommonOps_DDRM.invert(cells);
    return MatrixUtils.createRealMatrix(cells.get2DData());
  }

  static double logDeterminant(RealMatrix matrix) {
    return Math.log(CommonOps_DDRM.det(new DMatrixRMaj(matrix.getData())));
  }

  /** The lengths of the rows of A⁻¹. */
  static double[] deviations(RealMatrix inverse) {
    return Samples.column(inverse.getRowDimension(), i -> Vectors.norm(inverse.getRow(i)));
  }

  double[] index(double[] beta) {
    return Samples.column(
        size(),
        r -> {
          double origin = x[rows.source(r)];
          double[] terms = {1, origin, x[rows.target(r)], z[r], origin * z[r]};
          return live(r) * Vectors.dot(terms, beta);
        });
  }

  double[] latent(double[] beta, double[] rho, double sigma, Random random) {
    double[] shocks = Vectors.plus(index(beta), sigma, Samples.normals(size(), random));
    return new LUDecomposition(filters().apply(rho))
        .getSolver()
        .solve(MatrixUtils.createRealVector(shocks))
        .toArray();
  }

  /** A response from the usual coefficients. */
  double[] response(DoubleUnaryOperator ofLatent, long seed) {
    return Arrays.stream(latent(BETA, RHO, 1, new Random(seed))).map(ofLatent).toArray();
  }

  Slice slice(String period, double[] y) {
    return Samples.slice(
            period,
            rows,
            y,
            Map.of(
                "x@ORIGIN", Samples.column(size(), r -> x[rows.source(r)]),
                "x@DESTINATION", Samples.column(size(), r -> x[rows.target(r)]),
                "z", z))
        .weights(weights)
        .build();
  }

  Sample sample(double[] y) {
    return Samples.pooled(TERMS, slice("1990", y));
  }

  /**
   * Moves each unit's x and each dyad's z in turn, and sorts the changes of the rows by where they
   * land. The keys are as in {@code x ORIGIN}.
   */
  Map<String, Double> effects(RealMatrix inverse, double[] beta, double[] slopes) {
    Map<String, Double> effects = new TreeMap<>();
    double[] before = index(beta);
    for (int unit = 0; unit < x.length; unit++) {
      double[] change = inverse.operate(Vectors.plus(withX(unit, 1).index(beta), -1, before));
      for (int r = 0; r < size(); r++) {
        boolean sent = rows.source(r) == unit;
        boolean received = rows.target(r) == unit;
        String place =
            sent ? (received ? "INTRA" : "ORIGIN") : (received ? "DESTINATION" : "NETWORK");
        effects.merge("x " + place, change[r] * slopes[r] / size(), Double::sum);
        effects.merge("x TOTAL", change[r] * slopes[r] / size(), Double::sum);
      }
    }
    for (int moved = 0; moved < size(); moved++) {
      double push = withZ(moved, 1).index(beta)[moved] - before[moved];
      double[] change = Vectors.scaled(push / size(), inverse.getColumn(moved));
      double direct = change[moved] * slopes[moved];
      effects.merge("z DIRECT", direct, Double::sum);
      effects.merge("z INDIRECT", Vectors.dot(change, slopes) - direct, Double::sum);
      effects.merge("z TOTAL", Vectors.dot(change, slopes), Double::sum);
    }
    return effects;
  }

  static Map<String, Estimate> impacts(Fit fit, Impact.Scale scale) {
    Map<String, Estimate> impacts = new TreeMap<>();
    fit.impacts().stream()
        .filter(impact -> impact.scale() == scale)
        .forEach(i -> impacts.put(i.variable() + " " + i.effect(), i.estimate()));
    return impacts;
  }

  static double[] prediction(Fit fit, String predictor) {
    return fit.predictions().stream()
        .filter(prediction -> prediction.predictor().equals(predictor))
        .findFirst()
        .orElseThrow()
        .values();
  }

  /** Checks that estimates are a peak of a likelihood, with the inverse of its curvature. */
  static void assertPeak(Fit fit, int[] places, ToDoubleFunction<double[]> logLikelihood) {
    assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.OK);
    double[] peak = Posterior.picked(fit.values(), places);
    assertClose(statistic(fit, "log_likelihood"), logLikelihood.applyAsDouble(peak), 1e-9);
    RealMatrix covariance = inverse(Slow.hessian(logLikelihood, peak).scalarMultiply(-1));
    double[] step = covariance.operate(Slow.gradient(logLikelihood, peak, 1e-5));
    for (int j = 0; j < places.length; j++) {
      double error = Math.sqrt(covariance.getEntry(j, j));
      assertThat(step[j] / error).isCloseTo(0, within(1e-5));
      for (int k = 0; k <= j; k++) {
        assertThat(fit.covariance(places[j], places[k]))
            .isCloseTo(
                covariance.getEntry(j, k),
                within(1e-3 * error * Math.sqrt(covariance.getEntry(k, k))));
      }
    }
  }
}
