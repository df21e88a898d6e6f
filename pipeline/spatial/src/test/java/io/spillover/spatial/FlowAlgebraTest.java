package io.spillover.spatial;

import static io.spillover.spatial.Samples.assertClose;
import static io.spillover.spatial.Samples.statistic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.FlowOptions.SelfDyads;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FlowAlgebraTest {
  private static final List<double[]> RHOS =
      List.of(Flows.RHO, new double[] {0.6, 0.6, -0.4}, new double[] {-0.3, 0.1, 0.4});

  static List<Flows> networks() {
    return List.of(
        Flows.distinct(Flows.archipelago(6), 1),
        Flows.of(Flows.archipelago(7), (i, j) -> (3 * i + 7 * j + i * j) % 4 > 0, 2),
        Flows.distinct(Maps.nearest(8, 2, 3), 3),
        Flows.of(Flows.archipelago(5), (i, j) -> true, 4).withZeroedSelfDyads());
  }

  private static FlowModel model(Flows flows) {
    FlowOptions options =
        new FlowOptions(
            FlowOptions.DEFAULT.dependence(),
            false,
            flows.zeroed() ? SelfDyads.ZEROED : SelfDyads.KEPT);
    Sample sample = flows.sample(flows.response(v -> v, 1));
    return FlowModel.of(FlowModel.design(sample, options, 0), options, 1);
  }

  @ParameterizedTest
  @MethodSource("networks")
  void shouldMatchCutKroneckerProducts(Flows flows) {
    List<Weights> operators = model(flows).operators();
    for (int k = 0; k < operators.size(); k++) {
      RealMatrix expected = flows.operator(FlowOptions.DEFAULT.kinds().get(k));
      assertThat(Maps.dense(operators.get(k)).subtract(expected).getFrobeniusNorm())
          .isLessThan(1e-14);
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void shouldMatchDenseDeterminantsSolvesAndDeviations(Flows flows) {
    FlowModel model = model(flows);
    FlowFilter filter = model.last().filter();
    for (double[] rho : RHOS) {
      RealMatrix a = flows.filters().apply(rho);
      assertClose(model.determinant().exact(rho), Flows.logDeterminant(a), 1e-11);
      RealMatrix inverse = Flows.inverse(a);
      assertThat(BiCgStab.solve(filter.matrix(rho), flows.z()).orElseThrow())
          .containsExactly(inverse.operate(flows.z()), within(1e-6));
      assertThat(
              Vectors.product(LatentSpread.of(filter, rho, Workers.ONE), Flows.deviations(inverse)))
          .containsExactly(Vectors.filled(flows.size(), 1), within(1e-11));
    }
  }

  @Test
  void shouldProbeDeviationsToAFewPercent() {
    Flows flows = networks().get(0);
    double[] exact = Flows.deviations(Flows.inverse(flows.filters().apply(Flows.RHO)));
    double[] probed = LatentSpread.probed(model(flows).last().filter(), Flows.RHO);
    assertClose(Arrays.stream(probed).map(Math::sqrt).toArray(), exact, 0.03);
  }

  @Test
  void shouldNeedOnlyEigenvaluesWhenNoDyadIsAbsent() {
    for (Weights weights : List.of(Flows.archipelago(6), Maps.nearest(9, 2, 5), Maps.river(7))) {
      Flows flows = Flows.of(weights, (i, j) -> true, 1);
      FlowDeterminant determinant = model(flows).determinant();
      assertThat(determinant.guideIsExact()).isTrue();
      for (double[] rho : RHOS) {
        assertThat(determinant.guide(rho))
            .isCloseTo(Flows.logDeterminant(flows.filters().apply(rho)), within(1e-10));
      }
    }
  }

  @Test
  void shouldAdmitOnlyStableCoefficients() {
    FlowDeterminant determinant = model(networks().get(0)).determinant();
    // The pair of units gives the eigenvalue −1, so the second fails at the corner (1, −1).
    for (double[] rho : new double[][] {{0.5, 0.4, 0.2}, {0.5, -0.3, -0.3}, {1.1, 0.5, -0.7}}) {
      assertThat(determinant.exact(rho)).isEqualTo(Double.NEGATIVE_INFINITY);
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void shouldFollowTheDeterminantNearDrawsAndNeverExtrapolate(Flows flows) {
    FlowDeterminant determinant = model(flows).determinant();
    Random random = new Random(7);
    List<double[]> draws =
        Stream.generate(() -> Vectors.plus(Flows.RHO, 0.06, Samples.normals(3, random)))
            .limit(300)
            .toList();
    LocalDeterminant initial = LocalDeterminant.initial(determinant, Workers.ONE);
    LocalDeterminant local = initial.around(draws.subList(0, 200), true, Workers.ONE);
    for (double[] rho : draws.subList(200, 300)) {
      assertThat(local.at(rho)).isCloseTo(determinant.exact(rho), within(0.02));
    }
    double[] far = {-0.7, -0.1, 0.1};
    assertThat(local.at(far)).isFinite().isEqualTo(determinant.exact(far));
    assertThat(initial.at(far)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(initial.suits(List.of(far))).isFalse();
  }

  @Test
  void shouldTestPlainResidualsUnderEachOperator() {
    Flows flows = networks().get(1);
    double[] y = flows.response(v -> v > 0 ? 1 : 0, 3);
    Fit probit = new Probit().fit(flows.sample(y));
    Fit ols = new Ols().fit(flows.sample(y));
    double[] p = Flows.prediction(probit, "reduced");
    double[] deviance =
        Samples.column(
            y.length, i -> (2 * y[i] - 1) * Math.sqrt(-2 * Math.log(y[i] > 0 ? p[i] : 1 - p[i])));
    for (Dependence kind : Dependence.values()) {
      Weights operator = Maps.of(y.length, flows.operator(kind)::getEntry);
      Moran.Score expected = Moran.of(deviance, operator).global();
      assertClose(statistic(probit, "residual_moran:" + kind.term()), expected.statistic(), 1e-9);
      assertClose(
          statistic(probit, "residual_moran_p_value:" + kind.term()), expected.pValue(), 1e-8);
      Slice byRow = flows.slice("1990", y).toBuilder().weights(operator).build();
      Fit direct = new Ols().fit(Samples.pooled(Flows.TERMS, byRow));
      for (String name : List.of("residual_moran_p_value", "lm_lag", "robust_lm_error_p_value")) {
        assertClose(statistic(ols, name + ":" + kind.term()), statistic(direct, name), 1e-9);
      }
    }
  }
}
