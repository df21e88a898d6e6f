package io.spillover.spatial.internal.sarar;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.hipparchus.linear.MatrixUtils.inverse;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.SararGs2sls;
import io.spillover.spatial.Slice;
import io.spillover.spatial.SpatialTwoStage;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.DenseFormulas;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.RingTown;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.fixtures.SararData;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SararGs2slsTest {
  /** The textbook matrices for y on (1, x, Wy), written out in full. */
  private static final class Textbook {
    private final SararData data;
    private final boolean heteroskedastic;
    private final int n;
    private final RealMatrix z;
    private final RealMatrix h;
    private final List<RealMatrix> a;

    Textbook(SararData data, boolean heteroskedastic) {
      this.data = data;
      this.heteroskedastic = heteroskedastic;
      n = data.size();
      double[] ones = Vectors.filled(n, 1);
      double[] x = data.x();
      double[] wx = data.w().times(x);
      double[] wwx = data.w().times(wx);
      RealMatrix m = ExampleWeights.dense(data.m());
      z = DenseFormulas.columns(ones, x, data.w().times(data.y()));
      h = DenseFormulas.columns(ones, x, wx, wwx, m.operate(x), m.operate(wx), m.operate(wwx));
      RealMatrix mm = m.transposeMultiply(m);
      double t = mm.getTrace() / n;
      RealMatrix removed =
          diagonal(Samples.column(n, i -> heteroskedastic ? mm.getEntry(i, i) : t));
      a = List.of(mm.subtract(removed).scalarMultiply(heteroskedastic ? 1 : 1 / (1 + t * t)), m);
    }

    private static RealMatrix diagonal(double[] values) {
      return MatrixUtils.createRealDiagonalMatrix(values);
    }

    private RealMatrix hp(double rho) {
      RealMatrix r = h.transposeMultiply(ExampleWeights.filter(data.m(), rho).multiply(z));
      RealMatrix qr = inverse(h.transposeMultiply(h)).multiply(r);
      return h.multiply(qr).multiply(inverse(r.transposeMultiply(qr))).scalarMultiply(n);
    }

    double[] delta(double rho) {
      return Vectors.scaled(
          1.0 / n, hp(rho).preMultiply(ExampleWeights.filter(data.m(), rho).operate(data.y())));
    }

    private double[] innovations(double[] delta, double rho) {
      return ExampleWeights.filter(data.m(), rho)
          .operate(Vectors.plus(data.y(), -1, z.operate(delta)));
    }

    double[] moments(double[] delta, double rho) {
      double[] e = innovations(delta, rho);
      return Samples.column(2, s -> Vectors.dot(e, a.get(s).operate(e)) / n);
    }

    double minimise(double[] delta, RealMatrix weighting) {
      DoubleUnaryOperator objective =
          rho -> Vectors.dot(moments(delta, rho), weighting.operate(moments(delta, rho)));
      double low = -0.9;
      double high = 0.9;
      while (high - low > 1e-11) {
        double middle = (low + high) / 2;
        boolean rising =
            objective.applyAsDouble(middle + 1e-5) > objective.applyAsDouble(middle - 1e-5);
        low = rising ? low : middle;
        high = rising ? middle : high;
      }
      return low;
    }

    /** The joint covariance of √n times δ̂ and the two moments. */
    RealMatrix joint(double[] delta, double rho) {
      double[] e = innovations(delta, rho);
      double[] mu = Samples.column(5, k -> Arrays.stream(e).map(v -> Math.pow(v, k)).sum() / n);
      RealMatrix sigma = diagonal(Samples.column(n, i -> heteroskedastic ? e[i] * e[i] : mu[2]));
      List<RealMatrix> b = a.stream().map(matrix -> matrix.add(matrix.transpose())).toList();
      RealMatrix filtered = ExampleWeights.filter(data.m(), rho).multiply(z);
      RealMatrix linear = MatrixUtils.createRealMatrix(n, 5);
      RealMatrix d = MatrixUtils.createRealMatrix(n, 5);
      linear.setSubMatrix(hp(rho).getData(), 0, 0);
      for (int s = 0; s < 2; s++) {
        RealMatrix matrix = a.get(s);
        linear.setColumn(
            3 + s,
            Vectors.scaled(-1.0 / n, hp(rho).operate(filtered.preMultiply(b.get(s).operate(e)))));
        d.setColumn(3 + s, Samples.column(n, i -> matrix.getEntry(i, i)));
      }
      RealMatrix joint =
          linear
              .transposeMultiply(sigma.multiply(linear))
              .add(d.transposeMultiply(d).scalarMultiply(mu[4] - 3 * mu[2] * mu[2]))
              .add(
                  linear
                      .transposeMultiply(d)
                      .add(d.transposeMultiply(linear))
                      .scalarMultiply(mu[3]));
      for (int cell = 0; cell < 4; cell++) {
        double trace =
            b.get(cell / 2).multiply(sigma).multiply(b.get(cell % 2)).multiply(sigma).getTrace();
        joint.addToEntry(3 + cell / 2, 3 + cell % 2, trace / 2);
      }
      return joint.scalarMultiply(1.0 / n);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldFollowTheDenseFormulas(boolean heteroskedastic) {
    SararData data = SararData.small(3);
    Textbook book = new Textbook(data, heteroskedastic);
    double firstRho = book.minimise(book.delta(0), MatrixUtils.createRealIdentityMatrix(2));
    double[] delta = book.delta(firstRho);
    double rho =
        book.minimise(delta, inverse(book.joint(delta, firstRho).getSubMatrix(3, 4, 3, 4)));
    double[] jacobian =
        Vectors.plus(book.moments(delta, rho - 0.5), -1, book.moments(delta, rho + 0.5));
    RealMatrix joint = book.joint(delta, rho);
    double[] weighted = inverse(joint.getSubMatrix(3, 4, 3, 4)).operate(jacobian);
    RealMatrix map = MatrixUtils.createRealIdentityMatrix(5).getSubMatrix(0, 3, 0, 4);
    map.setRow(
        3,
        Vectors.joined(
            new double[3], Vectors.scaled(1 / Vectors.dot(weighted, jacobian), weighted)));
    RealMatrix covariance =
        map.multiply(joint).multiplyTransposed(map).scalarMultiply(1.0 / data.size());

    Fit fit = new SararGs2sls(heteroskedastic, 2).fit(data.sample("1 x"));
    assertClose(fit.values(), Vectors.joined(delta, new double[] {rho}), 1e-7);
    for (int j = 0; j < 4; j++) {
      assertClose(DenseFormulas.covariance(fit).getRow(j), covariance.getRow(j), 1e-6);
    }
    assertClose(statistic(fit, "first_step:spatial_error"), firstRho, 1e-7);
    assertClose(statistic(fit, "first_step:spatial_lag"), book.delta(0)[2], 1e-10);
  }

  @Test
  void shouldMatchSpatialregWithALagAlone() {
    Slice slice = RingTown.slice(RingTown.response()).weights(RingTown.W).build();
    Fit lag = new SararGs2sls().fit(Samples.pooled("1 x z", slice));
    assertClose(lag.values(), RingTown.inR("stsls"), 1e-10);
    assertClose(Samples.parts(lag, Estimate::stdError), RingTown.inR("stsls.errors"), 1e-10);

    Fit twoStage = new SpatialTwoStage().fit(Samples.pooled("1 y@NEIGHBOURS x z", slice));
    assertThat(twoStage.terms()).containsExactly("(Intercept)", "y@NEIGHBOURS", "x", "z");
    assertThat(twoStage.coefficients().get(1).estimate())
        .isEqualTo(lag.coefficients().get(3).estimate());
    assertThat(twoStage.covariance(1, 2)).isEqualTo(lag.covariance(3, 1));
    assertThat(twoStage.impacts()).isEqualTo(lag.impacts());
  }

  @Test
  void shouldNameDependentInstrumentsAndHonourPowers() {
    Slice slice = SararData.small(1).slice("all").weights(SararData.small(1).w()).build();
    Fit fit = new SararGs2sls(false, 3).fit(Samples.pooled("1 x x@NEIGHBOURS", slice));
    assertThat(fit.message()).contains("collinear with others: W(x), W(W(x)) and W(W(W(x))).");
    assertThat(statistic(fit, "instruments")).isEqualTo(6);
  }

  @Test
  void shouldBeConsistentWithValidStandardErrorsDespiteAnEndogenousRegressor() {
    Weights w = Normalization.ROW.apply(ExampleWeights.lattice(25, 0));
    int n = w.size();
    int trials = 200;
    double[] truth = {0, 2, 0.3, 0.4};
    double[] mean = new double[4];
    double[] meanSquare = new double[4];
    Random random = new Random(8);
    for (int trial = 0; trial < trials; trial++) {
      double[] q = Samples.normals(n, random);
      double[] shock = Samples.normals(n, random);
      double[] p = Vectors.plus(q, 1, shock);
      double[] u =
          SararData.spread(w, truth[3], Vectors.plus(Samples.normals(n, random), 1, shock));
      double[] y = SararData.spread(w, truth[2], Vectors.plus(u, truth[1], p));
      Slice slice =
          Samples.slice("all", Samples.units(n), y, Map.of("p", p, "q", q))
              .weights(w)
              .errorWeights(w)
              .build();
      Fit fit =
          new SararGs2sls()
              .fit(
                  Samples.pooled("1 p", slice)
                      .withEndogenous(Set.of("p"), Samples.terms("q"))
                      .withLimitedPredictor(false));
      double[] scores =
          Samples.column(4, j -> (fit.values()[j] - truth[j]) / Math.sqrt(fit.covariance(j, j)));
      Vectors.addScaled(mean, 1.0 / trials, scores);
      Vectors.addScaled(meanSquare, 1.0 / trials, Vectors.product(scores, scores));
    }
    assertThat(mean).containsExactly(new double[4], within(0.3));
    assertThat(meanSquare).containsExactly(Vectors.filled(4, 1), within(0.3));
  }

  @Test
  void shouldInstrumentDyadicTermsAsTheTwoRegressionsDo() {
    int[] cells = IntStream.range(0, 64).filter(k -> k / 8 != k % 8).toArray();
    Rows dyads =
        Rows.ofDyads(
            Samples.units(8).units(),
            IntStream.of(cells).map(k -> k / 8).toArray(),
            IntStream.of(cells).map(k -> k % 8).toArray());
    Random random = new Random(2);
    double[] q = Samples.normals(56, random);
    double[] r = Samples.normals(56, random);
    double[] p = Samples.column(56, i -> q[i] + r[i] + random.nextGaussian());
    double[] y = Samples.column(56, i -> p[i] + random.nextGaussian());
    Sample sample =
        Samples.pooled(
            "p 1", Samples.slice("all", dyads, y, Map.of("p", p, "q", q, "r", r)).build());
    Fit fit = new SpatialTwoStage().fit(sample.withEndogenous(Set.of("p"), Samples.terms("q r")));

    Fit first = new Ols().fit(Samples.sample("1 q r", p, Map.of("q", q, "r", r)));
    Fit second =
        new Ols().fit(Samples.sample("p 1", y, Map.of("p", SararData.prediction(first, "xb"))));
    assertClose(fit.values(), second.values(), 1e-11);
    assertClose(statistic(fit, "first_stage_f:p"), statistic(first, "f"), 1e-11);
    double[] e = Samples.column(56, i -> y[i] - fit.values()[0] * p[i] - fit.values()[1]);
    Fit check = new Ols().fit(Samples.sample("1 q r", e, Map.of("q", q, "r", r)));
    assertClose(statistic(fit, "sargan"), 56 * statistic(check, "r_squared"), 1e-9);
  }

  @Test
  void shouldUseOneMomentWhenUnitsComeInEqualGroups() {
    for (int group : new int[] {2, 4}) {
      Weights m =
          Normalization.ROW.apply(ExampleWeights.of(600, (i, j) -> i / group == j / group ? 1 : 0));
      SararData data = SararData.simulate(m, 0, m, 0.4, group);
      Fit fit =
          new SararGs2sls().fit(Samples.pooled("1 x z", data.slice("all").errorWeights(m).build()));
      assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.OK);
      assertThat(fit.values()[3]).isCloseTo(0.4, within(0.1));
    }
  }
}
