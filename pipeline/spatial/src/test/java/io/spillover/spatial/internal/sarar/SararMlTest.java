package io.spillover.spatial.internal.sarar;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Restriction;
import io.spillover.spatial.Sample;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.Slice;
import io.spillover.spatial.WaldTest;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.DenseFormulas;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.RingTown;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.fixtures.SararData;
import io.spillover.spatial.internal.design.Restrictions;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.StandardNormal;
import io.spillover.spatial.internal.support.LruCache;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SararMlTest {
  private final SararMl ml = new SararMl();
  private final SararData data = SararData.small(1);

  private void assertAsInR(String key, Slice.Builder slice, double tolerance) {
    Fit fit = ml.fit(Samples.pooled("1 x z", slice.build()));
    double[] ours = Vectors.joined(fit.values(), new double[] {statistic(fit, "log_likelihood")});
    assertClose(ours, RingTown.inR(key), tolerance);
  }

  @Test
  void shouldMatchSpatialreg() {
    double[] y = RingTown.response();
    assertAsInR("lag", RingTown.slice(y).weights(RingTown.W), 1e-6);
    assertAsInR("error", RingTown.slice(y).errorWeights(RingTown.M), 1e-6);
    assertAsInR("both", RingTown.slice(y).weights(RingTown.W).errorWeights(RingTown.M), 1e-5);
  }

  /** Restrictions, and directions that span what they leave free. */
  record Constrained(List<Restriction> restrictions, double[]... free) {}

  private static double[] toward(int parameter) {
    return Samples.column(6, j -> j == parameter ? 1 : 0);
  }

  private static Restriction sum(String first, double factor, String second, double constant) {
    return new Restriction(Map.of(first, 1.0, second, factor), constant);
  }

  static Stream<Named<Constrained>> constraints() {
    return Stream.of(
        named(
            "none",
            new Constrained(
                List.of(),
                IntStream.range(0, 6).mapToObj(j -> toward(j)).toArray(double[][]::new))),
        named(
            "slopes tied, twice over, and equal spatial coefficients",
            new Constrained(
                List.of(
                    sum("x", 2, "z", 0.1),
                    sum("z", 0.5, "x", 0.05),
                    sum("spatial_lag", -1, "spatial_error", 0)),
                toward(0),
                new double[] {0, 2, -1, 0, 0, 0},
                new double[] {0, 0, 0, 1, 1, 0},
                toward(5))),
        named(
            "slopes tied to the error process and to the variance",
            new Constrained(
                List.of(sum("x", 1, "spatial_error", 2.2), sum("z", 1, "sigma2", 0)),
                toward(0),
                new double[] {0, -1, 0, 0, 1, 0},
                new double[] {0, 0, -1, 0, 0, 1},
                toward(3))),
        named(
            "fixed lag and variance",
            new Constrained(
                List.of(Restriction.fixing("spatial_lag", 0.25), Restriction.fixing("sigma2", 1.5)),
                toward(0),
                toward(1),
                toward(2),
                toward(4))));
  }

  @ParameterizedTest
  @MethodSource("constraints")
  void shouldMaximiseTheDenseLikelihoodAndInvertItsHessian(Constrained constrained) {
    Fit fit = ml.withConstraints(constrained.restrictions()).fit(data.sample("1 x z"));
    assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.OK);
    for (Restriction restriction : constrained.restrictions()) {
      assertThat(Vectors.dot(Restrictions.row(restriction, fit.terms()), fit.values()))
          .isCloseTo(restriction.constant(), within(1e-14));
    }
    RealMatrix free = DenseFormulas.columns(constrained.free());
    ToDoubleFunction<double[]> along =
        move ->
            DenseFormulas.logLikelihood(data, Vectors.plus(fit.values(), 1, free.operate(move)));
    double[] origin = new double[free.getColumnDimension()];
    assertClose(statistic(fit, "log_likelihood"), along.applyAsDouble(origin), 1e-12);
    assertThat(DenseFormulas.gradient(along, origin, 1e-5)).containsExactly(origin, within(1e-6));
    RealMatrix expected =
        free.multiply(MatrixUtils.inverse(DenseFormulas.hessian(along, origin).scalarMultiply(-1)))
            .multiplyTransposed(free);
    assertThat(DenseFormulas.covariance(fit).subtract(expected).getNorm1())
        .isLessThan(1e-5 * expected.getNorm1());
  }

  @Test
  void shouldRecoverTheTruthOnAShuffledLattice() {
    Weights w = Normalization.ROW.apply(ExampleWeights.lattice(70, 20));
    Fit fit = ml.fit(SararData.simulate(w, 0.6, w, -0.4, 3).sample("1 x z"));
    double[] truth = {1, 2, -1, 0.6, -0.4};
    for (int j = 0; j < truth.length; j++) {
      Estimate estimate = fit.coefficients().get(j).estimate();
      assertThat(estimate.stdError()).isLessThan(0.04);
      assertThat(estimate.value()).isCloseTo(truth[j], within(3 * estimate.stdError()));
    }
  }

  @Test
  void shouldNotDependOnUnitsOrOnAScalarNormalisation() {
    Weights raw = ExampleWeights.lattice(7, 3);
    Fit reference =
        ml.fit(Samples.pooled("1 x z", data.slice("all").weights(raw).errorWeights(raw).build()));
    for (Normalization normalization : List.of(Normalization.MINMAX, Normalization.SPECTRAL)) {
      Weights w = normalization.apply(raw);
      Fit fit =
          ml.fit(Samples.pooled("1 huge z", data.slice("all").weights(w).errorWeights(w).build()));
      double[] units = {1, 1e9, 1, w.weight(0), w.weight(0), 1};
      assertClose(Vectors.product(fit.values(), units), reference.values(), 1e-8);
      assertClose(
          Vectors.product(Samples.parts(fit, Estimate::stdError), units),
          Samples.parts(reference, Estimate::stdError),
          1e-7);
    }
  }

  @Test
  void shouldSurviveAResponseFarFromZero() {
    Weights w = Normalization.ROW.apply(ExampleWeights.lattice(8, 0));
    SararData near = SararData.simulate(w, 0.5, w, 0.2, 2);
    Fit far =
        ml.fit(
            near.withResponse(Arrays.stream(near.y()).map(y -> y + 1e8).toArray()).sample("1 x z"));
    assertThat(far.status()).as(far.message()).isEqualTo(Fit.Status.OK);
    assertClose(
        Arrays.copyOfRange(far.values(), 1, 6),
        Arrays.copyOfRange(ml.fit(near.sample("1 x z")).values(), 1, 6),
        1e-5);
  }

  @Test
  void shouldPoolPeriodsAsOneBlockDiagonalModel() {
    SararData earlier = SararData.small(2);
    Fit pooled = ml.fit(Samples.pooled("1 x z x@NEIGHBOURS", earlier.both("1"), data.both("2")));
    SararData stacked =
        new SararData(
            WeightMatrices.blockDiagonal(List.of(earlier.w(), data.w())),
            WeightMatrices.blockDiagonal(List.of(earlier.m(), data.m())),
            Vectors.joined(earlier.x(), data.x()),
            Vectors.joined(earlier.z(), data.z()),
            Vectors.joined(earlier.y(), data.y()));
    Fit single = ml.fit(stacked.sample("1 x z x@NEIGHBOURS"));
    assertClose(pooled.values(), single.values(), 1e-8);
    assertClose(pooled.covariance(), single.covariance(), 1e-6);
    assertClose(
        SararData.prediction(pooled, "limited"),
        Arrays.copyOfRange(SararData.prediction(single, "limited"), 52, 104),
        1e-7);
  }

  @Test
  void shouldFindTheHigherOfTwoMaximaUnlessStartedAtTheOther() {
    Weights w = Normalization.ROW.apply(ExampleWeights.lattice(15, 0));
    SararData base = SararData.simulate(w, 0, w, 0, 4);
    double[] u = SararData.spread(w, -0.6, Samples.normals(w.size(), new Random(1)));
    // With so weak a regressor, swapping λ and ρ costs little.
    Sample sample =
        base.withResponse(SararData.spread(w, 0.8, Vectors.plus(u, 0.2, base.z()))).sample("1 z");
    Fit best = ml.fit(sample);
    Fit other = ml.withStart(Map.of("spatial_lag", -0.6, "spatial_error", 0.9)).fit(sample);
    assertThat(other.status()).isEqualTo(Fit.Status.OK);
    assertThat(other.values()[2] * best.values()[2]).isNegative();
    assertThat(statistic(best, "log_likelihood")).isGreaterThan(statistic(other, "log_likelihood"));
    assertClose(ml.withGridStep(0.01).fit(sample).values(), best.values(), 1e-8);
  }

  @Test
  void shouldBeLeastSquaresWhenLinksFormNoCycle() {
    Weights river = ExampleWeights.acyclic(60);
    SararData flow = SararData.simulate(river, -1.1, river, 0, 5);
    Slice slice = flow.slice("all").weights(river).build();
    assertClose(
        Arrays.copyOf(ml.fit(Samples.pooled("x z", slice)).values(), 3),
        new Ols().fit(Samples.pooled("x z y@NEIGHBOURS", slice)).values(),
        1e-9);
  }

  @Test
  void shouldGiveTheSameBitsWhateverWasFittedBefore() {
    Weights w = Normalization.ROW.apply(ExampleWeights.lattice(12, 1));
    List<Sample> samples =
        IntStream.range(0, 6)
            .mapToObj(k -> SararData.simulate(w, 0.15 * k, w, 0.3, k).sample("1 x z x:z"))
            .toList();
    List<String> cold =
        samples.stream()
            .map(
                sample -> {
                  LruCache.SHARED.clear();
                  return SararData.bits(ml.fit(sample));
                })
            .toList();
    assertThat(samples.parallelStream().map(ml::fit).map(SararData::bits).toList()).isEqualTo(cold);
  }

  @Test
  void shouldTestSlopesAndNamedRestrictions() {
    Fit fit = ml.fit(data.sample("1 x z"));
    double[] slopes = Arrays.copyOfRange(fit.values(), 1, 3);
    RealMatrix precision =
        MatrixUtils.inverse(DenseFormulas.covariance(fit).getSubMatrix(1, 2, 1, 2));
    assertClose(statistic(fit, "wald_chi2"), Vectors.dot(slopes, precision.operate(slopes)), 1e-10);

    Restriction tie = sum("x", 2, "spatial_lag", 3);
    Fit tested = new WaldTest("tie", List.of(tie, sum("spatial_lag", 0.5, "x", 1.5))).applyTo(fit);
    double[] row = Restrictions.row(tie, fit.terms());
    double z =
        (Vectors.dot(row, fit.values()) - 3)
            / Math.sqrt(Vectors.dot(row, DenseFormulas.covariance(fit).operate(row)));
    assertClose(statistic(tested, "wald_chi2:tie"), z * z, 1e-10);
    assertClose(statistic(tested, "wald_p_value:tie"), 2 * StandardNormal.cdf(-Math.abs(z)), 1e-9);
    assertThat(statistic(tested, "wald_df:tie")).isEqualTo(1);
  }

  @Test
  void shouldSayWhyARestrictionCannotBeTested() {
    Restriction tie = sum("x", 2, "z", 0);
    Fit fit = ml.withConstraints(List.of(tie)).fit(data.sample("1 x z"));
    assertThat(new WaldTest("t", List.of(tie)).applyTo(fit).message()).contains("already settle");
    assertThat(
            new WaldTest("t", List.of(Restriction.fixing("x", 0), Restriction.fixing("x", 1)))
                .applyTo(fit)
                .message())
        .contains("contradict");
    assertThat(new WaldTest("t", List.of(Restriction.fixing("q", 0))).applyTo(fit).message())
        .contains("names q");
  }
}
