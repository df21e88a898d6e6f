package io.spillover.spatial.internal.od;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.FlowOptions.SelfDyads;
import io.spillover.spatial.Impact;
import io.spillover.spatial.OdMl;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Scenario;
import io.spillover.spatial.Slice;
import io.spillover.spatial.fixtures.DenseFormulas;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.OdData;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class OdMlTest {
  private static final Set<Dependence> ALL = FlowOptions.DEFAULT.dependence();
  private static final OdData GAPPY =
      OdData.of(OdData.archipelago(5), (i, j) -> !i.equals(j) && (i + 2 * j) % 7 > 0, 1);
  private static final OdData WHOLE = OdData.of(OdData.archipelago(5), (i, j) -> true, 2);

  /** Of the five β, the free ρ and σ². */
  private static ToDoubleFunction<double[]> likelihood(
      OdData flows, double[] y, UnaryOperator<double[]> allRho) {
    Function<double[], RealMatrix> filters = flows.filters();
    return theta -> {
      RealMatrix a = filters.apply(allRho.apply(Arrays.copyOfRange(theta, 5, theta.length - 1)));
      double[] e = Vectors.plus(a.operate(y), -1, flows.index(theta));
      double variance = theta[theta.length - 1];
      return OdData.logDeterminant(a)
          - (y.length * Math.log(2 * Math.PI * variance) + Vectors.dot(e, e) / variance) / 2;
    };
  }

  private static int[] first(int count) {
    return IntStream.range(0, count).toArray();
  }

  @Test
  void shouldPoolPeriodsWithTheirOwnUnits() {
    OdData other = OdData.distinct(ExampleWeights.nearest(6, 2, 1), 3);
    double[] early = other.response(v -> v, 4);
    double[] late = GAPPY.response(v -> v, 5);
    Fit fit =
        new OdMl(FlowOptions.DEFAULT)
            .fit(
                Samples.pooled(
                    OdData.TERMS,
                    other.slice("1988", early),
                    other.slice("1989", early),
                    GAPPY.slice("1990", late)));
    ToDoubleFunction<double[]> ofEarly = likelihood(other, early, rho -> rho);
    ToDoubleFunction<double[]> ofLate = likelihood(GAPPY, late, rho -> rho);
    OdData.assertMaximum(
        fit, first(9), t -> 2 * ofEarly.applyAsDouble(t) + ofLate.applyAsDouble(t));
    assertThat(OdData.prediction(fit, "reduced")).hasSize(GAPPY.size());
  }

  @Test
  void shouldFitASubsetOfLags() {
    double[] y = GAPPY.response(v -> v, 6);
    Set<Dependence> some = Set.of(Dependence.ORIGIN, Dependence.ORIGIN_TO_DESTINATION);
    Fit fit = new OdMl(new FlowOptions(some, false, SelfDyads.KEPT)).fit(GAPPY.sample(y));
    assertThat(fit.terms()).endsWith("rho_o", "rho_w", "sigma2");
    OdData.assertMaximum(fit, first(8), likelihood(GAPPY, y, r -> new double[] {0, r[0], r[1]}));
  }

  @Test
  void shouldImposeTheRestriction() {
    double[] y = GAPPY.response(v -> v, 7);
    Fit fit = new OdMl(new FlowOptions(ALL, true, SelfDyads.KEPT)).fit(GAPPY.sample(y));
    OdData.assertMaximum(
        fit,
        new int[] {0, 1, 2, 3, 4, 5, 6, 8},
        likelihood(GAPPY, y, r -> new double[] {r[0], r[1], -r[0] * r[1]}));
    double d = fit.values()[5];
    double o = fit.values()[6];
    assertThat(fit.values()[7]).isEqualTo(-d * o);
    assertClose(
        fit.covariance(7, 7),
        o * o * fit.covariance(5, 5)
            + d * d * fit.covariance(6, 6)
            + 2 * d * o * fit.covariance(5, 6),
        1e-10);
  }

  @Test
  void shouldZeroSelfDyads() {
    OdData zeroed = WHOLE.withZeroedSelfDyads();
    double[] y = zeroed.response(v -> v, 8);
    Fit fit = new OdMl(new FlowOptions(ALL, false, SelfDyads.ZEROED)).fit(zeroed.sample(y));
    OdData.assertMaximum(fit, first(9), likelihood(zeroed, y, rho -> rho));
    assertEffects(zeroed, fit);
  }

  @Test
  void shouldGiveSelfDyadsAnIntercept() {
    double[] y = WHOLE.response(v -> v, 9);
    Rows rows = WHOLE.rows();
    double[] self = Samples.column(y.length, r -> rows.source(r) == rows.target(r) ? 1 : 0);
    Slice slice =
        WHOLE.slice("1990", y).toBuilder().values(Samples.regressor("self"), self).build();
    Fit byHand = new OdMl(FlowOptions.DEFAULT).fit(Samples.pooled(OdData.TERMS + " self", slice));
    Fit fit = new OdMl(new FlowOptions(ALL, false, SelfDyads.OWN_INTERCEPT)).fit(WHOLE.sample(y));
    assertThat(fit.terms()).endsWith("sigma2", "(Intra)");
    assertClose(fit.values()[9], byHand.values()[5], 1e-9);
    assertEffects(WHOLE, fit);
  }

  @Test
  void shouldMatchEffectsOfMovingEachUnit() {
    assertEffects(
        GAPPY, new OdMl(FlowOptions.DEFAULT).fit(GAPPY.sample(GAPPY.response(v -> v, 5))));
  }

  private static void assertEffects(OdData flows, Fit fit) {
    Function<double[], RealMatrix> filters = flows.filters();
    Function<double[], Map<String, Double>> effects =
        theta ->
            flows.effects(
                OdData.inverse(filters.apply(Arrays.copyOfRange(theta, 5, 8))),
                theta,
                Vectors.filled(flows.size(), 1));
    Map<String, Estimate> impacts = OdData.impacts(fit, Impact.Scale.RESPONSE);
    assertThat(impacts.keySet()).isEqualTo(effects.apply(fit.values()).keySet());
    impacts.forEach(
        (name, estimate) -> {
          assertThat(estimate.value())
              .isCloseTo(effects.apply(fit.values()).get(name), within(1e-12));
          double[] gradient =
              DenseFormulas.gradient(t -> effects.apply(t).get(name), fit.values(), 1e-6);
          double error =
              Math.sqrt(Vectors.dot(gradient, DenseFormulas.covariance(fit).operate(gradient)));
          assertThat(estimate.stdError()).isCloseTo(error, within(1e-4 * error + 1e-9));
        });
  }

  @Test
  void shouldContrastChangedValuesAndWeights() {
    double[] y = GAPPY.response(v -> v, 5);
    Estimator estimator = new OdMl(FlowOptions.DEFAULT);
    Fit fit = estimator.fit(GAPPY.sample(y));
    double[] theta = fit.values();
    Function<OdData, double[]> mean =
        flows ->
            OdData.inverse(flows.filters().apply(Arrays.copyOfRange(theta, 5, 8)))
                .operate(flows.index(theta));
    assertThat(OdData.prediction(fit, "reduced")).containsExactly(mean.apply(GAPPY), within(1e-7));
    for (OdData changed :
        List.of(GAPPY.withX(2, 1), GAPPY.withWeights(ExampleWeights.nearest(8, 3, 1)))) {
      Scenario scenario =
          Scenario.of(estimator, GAPPY.sample(y), fit, changed.slice("1990", y), 50, 1);
      double[] expected = Vectors.plus(mean.apply(changed), -1, mean.apply(GAPPY));
      assertThat(scenario.estimate()).containsExactly(expected, within(1e-7));
      assertThat(Vectors.maxAbs(Vectors.plus(scenario.p75(), -1, scenario.p25()))).isPositive();
    }
  }

  @Test
  void shouldInterpolateAContrastBetweenCloseDraws() {
    double[] y = GAPPY.response(v -> v, 5);
    Estimator estimator = new OdMl(FlowOptions.DEFAULT);
    Fit fit = estimator.fit(GAPPY.sample(y));
    Slice changed = GAPPY.withX(2, 1).slice("1990", y);
    OdContrast contrast = (OdContrast) estimator.contrast(GAPPY.sample(y), fit, changed);
    Random random = new Random(1);
    List<double[]> draws =
        Stream.generate(() -> Vectors.plus(fit.values(), 0.01, Samples.normals(9, random)))
            .limit(80)
            .toList();
    contrast.interpolateOver(draws);
    for (double[] draw : draws) {
      assertThat(contrast.at(draw, 5, 30))
          .containsExactly(Arrays.copyOfRange(contrast.at(draw), 5, 30), within(1e-4));
    }
  }

  @Test
  void shouldAverageAScenarioByRole() {
    Rows rows =
        Rows.ofDyads(List.of("A", "B", "C"), new int[] {0, 0, 1, 1}, new int[] {1, 2, 0, 2});
    double[] change = {1, 3, 8, 20};
    assertThat(new Scenario(change, change, change, change, 0, "").means(rows, Set.of("A")))
        .isEqualTo(new Scenario.Means(2, 8, 4, 8));
  }

  @Test
  void shouldRecoverTheTruth() {
    OdData flows = OdData.distinct(OdData.archipelago(20), 11);
    Fit fit = new OdMl(FlowOptions.DEFAULT).fit(flows.sample(flows.response(v -> v, 12)));
    double[] truth = Vectors.joined(OdData.BETA, OdData.RHO, new double[] {1});
    for (int j = 0; j < truth.length; j++) {
      Estimate estimate = fit.coefficients().get(j).estimate();
      assertThat(estimate.stdError()).isLessThan(0.1);
      assertThat(estimate.value()).isCloseTo(truth[j], within(3 * estimate.stdError()));
    }
  }

  @Test
  void shouldReportAMaximumBeyondTheStableRegion() {
    // With six units that all touch, A stays invertible far below the bound of −1.
    OdData flows = OdData.of(ExampleWeights.of(6, (i, j) -> 1), (i, j) -> true, 1);
    double[] y = flows.latent(OdData.BETA, new double[] {-3, 0, 0}, 0.1, new Random(1));
    Fit fit = new OdMl(FlowOptions.DEFAULT).fit(flows.sample(y));
    assertThat(fit.status()).isEqualTo(Fit.Status.BOUNDARY);
    assertThat(fit.values()[5]).isCloseTo(-1, within(0.01));
    assertThat(fit.coefficients().get(5).estimate().stdError()).isNaN();
    assertThat(fit.impacts()).isEmpty();
  }
}
