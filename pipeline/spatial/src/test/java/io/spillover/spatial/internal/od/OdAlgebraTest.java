package io.spillover.spatial.internal.od;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.Fit;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.FlowOptions.SelfDyads;
import io.spillover.spatial.Moran;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Probit;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.OdData;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.lags.OdOperators;
import io.spillover.spatial.internal.linalg.BiCgStab;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sampler.InterpolatedLogDeterminant;
import io.spillover.spatial.internal.support.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OdAlgebraTest {
  private static final List<double[]> RHOS =
      List.of(OdData.RHO, new double[] {0.6, 0.6, -0.4}, new double[] {-0.3, 0.1, 0.4});

  static List<OdData> networks() {
    return List.of(
        OdData.distinct(OdData.archipelago(6), 1),
        OdData.of(OdData.archipelago(7), (i, j) -> (3 * i + 7 * j + i * j) % 4 > 0, 2),
        OdData.distinct(ExampleWeights.nearest(8, 2, 3), 3),
        OdData.of(OdData.archipelago(5), (i, j) -> true, 4).withZeroedSelfDyads());
  }

  private static OdModel model(OdData flows) {
    FlowOptions options =
        new FlowOptions(
            FlowOptions.DEFAULT.dependence(),
            false,
            flows.zeroed() ? SelfDyads.ZEROED : SelfDyads.KEPT);
    Sample sample = flows.sample(flows.response(v -> v, 1));
    return OdModel.of(OdModel.design(sample, options, 0), options, 1);
  }

  @ParameterizedTest
  @MethodSource("networks")
  void shouldMatchSubmatricesOfKroneckerProducts(OdData flows) {
    List<Weights> operators = model(flows).operators();
    for (int k = 0; k < operators.size(); k++) {
      RealMatrix expected = flows.operator(OdOperators.kinds(FlowOptions.DEFAULT).get(k));
      assertThat(ExampleWeights.dense(operators.get(k)).subtract(expected).getFrobeniusNorm())
          .isLessThan(1e-14);
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void shouldMatchDenseDeterminantsSolvesAndStandardDeviations(OdData flows) {
    OdModel model = model(flows);
    OdFilter filter = model.last().filter();
    for (double[] rho : RHOS) {
      RealMatrix a = flows.filters().apply(rho);
      assertClose(model.determinant().exact(rho), OdData.logDeterminant(a), 1e-11);
      RealMatrix inverse = OdData.inverse(a);
      assertThat(BiCgStab.solve(filter.matrix(rho), flows.z()).orElseThrow())
          .containsExactly(inverse.operate(flows.z()), within(1e-6));
      assertThat(
              Vectors.product(LatentStdDevs.of(filter, rho, Workers.ONE), OdData.stdDevs(inverse)))
          .containsExactly(Vectors.filled(flows.size(), 1), within(1e-11));
    }
  }

  @Test
  void shouldEstimateStandardDeviationsToAFewPercent() {
    OdData flows = networks().get(0);
    double[] exact = OdData.stdDevs(OdData.inverse(flows.filters().apply(OdData.RHO)));
    double[] probed = LatentStdDevs.probed(model(flows).last().filter(), OdData.RHO);
    assertClose(Arrays.stream(probed).map(Math::sqrt).toArray(), exact, 0.03);
  }

  @Test
  void shouldNeedOnlyEigenvaluesWhenNoDyadIsAbsent() {
    for (Weights weights :
        List.of(
            OdData.archipelago(6), ExampleWeights.nearest(9, 2, 5), ExampleWeights.acyclic(7))) {
      OdData flows = OdData.of(weights, (i, j) -> true, 1);
      OdLogDeterminant determinant = model(flows).determinant();
      assertThat(determinant.approximationIsExact()).isTrue();
      for (double[] rho : RHOS) {
        assertThat(determinant.approximation(rho))
            .isCloseTo(OdData.logDeterminant(flows.filters().apply(rho)), within(1e-10));
      }
    }
  }

  @Test
  void shouldAdmitOnlyStableCoefficients() {
    OdLogDeterminant determinant = model(networks().get(0)).determinant();
    // The pair of units gives the eigenvalue −1, so the second fails at the corner (1, −1).
    for (double[] rho : new double[][] {{0.5, 0.4, 0.2}, {0.5, -0.3, -0.3}, {1.1, 0.5, -0.7}}) {
      assertThat(determinant.exact(rho)).isEqualTo(Double.NEGATIVE_INFINITY);
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void shouldInterpolateTheDeterminantNearDrawsAndNeverExtrapolate(OdData flows) {
    OdLogDeterminant determinant = model(flows).determinant();
    Random random = new Random(7);
    List<double[]> draws =
        Stream.generate(() -> Vectors.plus(OdData.RHO, 0.06, Samples.normals(3, random)))
            .limit(300)
            .toList();
    InterpolatedLogDeterminant initial =
        InterpolatedLogDeterminant.initial(determinant, Workers.ONE);
    InterpolatedLogDeterminant local = initial.around(draws.subList(0, 200), true, Workers.ONE);
    for (double[] rho : draws.subList(200, 300)) {
      assertThat(local.at(rho)).isCloseTo(determinant.exact(rho), within(0.02));
    }
    double[] far = {-0.7, -0.1, 0.1};
    assertThat(local.at(far)).isFinite().isEqualTo(determinant.exact(far));
    assertThat(initial.at(far)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(initial.covers(List.of(far))).isFalse();
  }

  @Test
  void shouldTestPlainResidualsUnderEachOperator() {
    OdData flows = networks().get(1);
    double[] y = flows.response(v -> v > 0 ? 1 : 0, 3);
    Fit probit = new Probit().fit(flows.sample(y));
    Fit ols = new Ols().fit(flows.sample(y));
    double[] p = OdData.prediction(probit, "reduced");
    double[] deviance =
        Samples.column(
            y.length, i -> (2 * y[i] - 1) * Math.sqrt(-2 * Math.log(y[i] > 0 ? p[i] : 1 - p[i])));
    for (Dependence kind : Dependence.values()) {
      Weights operator = ExampleWeights.of(y.length, flows.operator(kind)::getEntry);
      Moran.Score expected = Moran.of(deviance, operator).global();
      assertClose(statistic(probit, "residual_moran:" + kind.term()), expected.statistic(), 1e-9);
      assertClose(
          statistic(probit, "residual_moran_p_value:" + kind.term()), expected.pValue(), 1e-8);
      Slice byRow = flows.slice("1990", y).toBuilder().weights(operator).build();
      Fit direct = new Ols().fit(Samples.pooled(OdData.TERMS, byRow));
      for (String name : List.of("residual_moran_p_value", "lm_lag", "robust_lm_error_p_value")) {
        assertClose(statistic(ols, name + ":" + kind.term()), statistic(direct, name), 1e-9);
      }
    }
  }
}
