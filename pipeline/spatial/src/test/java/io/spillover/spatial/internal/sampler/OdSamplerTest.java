package io.spillover.spatial.internal.sampler;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Censoring;
import io.spillover.spatial.Dependence;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.FlowOptions.SelfDyads;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.OdSampler;
import io.spillover.spatial.Priors;
import io.spillover.spatial.Restriction;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Sampling;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.Scenario;
import io.spillover.spatial.WaldTest;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.OdData;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.stats.StandardNormal;
import io.spillover.spatial.internal.support.LruCache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OdSamplerTest {
  private static final OdData FLOWS = OdData.distinct(OdData.archipelago(9), 1);
  private static final double[] EVENTS = FLOWS.response(v -> v > 0 ? 1 : 0, 2);
  private static final double[] TRADE = FLOWS.response(v -> Math.max(0, Math.exp(v) - 0.5), 2);
  private static final Sampling SHORT = Sampling.DEFAULT.withDraws(200).withBurnIn(400);

  private static Estimator probit(Sampling sampling) {
    return OdSampler.probit(FlowOptions.DEFAULT, Priors.DEFAULT, sampling);
  }

  private static Estimator tobit(double thresholdMax, Sampling sampling) {
    return OdSampler.tobit(
        Censoring.threshold(thresholdMax), FlowOptions.DEFAULT, Priors.DEFAULT, sampling);
  }

  @Test
  void shouldGiveTheSameBitsOnAnyThreadsAndCache() {
    LruCache.SHARED.clear();
    Fit cold = tobit(3, SHORT.withThreads(1)).fit(FLOWS.sample(TRADE));
    assertThat(tobit(3, SHORT).fit(FLOWS.sample(TRADE)))
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(cold);
    Sample sample = FLOWS.sample(TRADE);
    Sample reseeded = new Sample("y", sample.terms(), sample.slices(), sample.level(), 2);
    assertThat(tobit(3, SHORT).fit(reseeded).values()).isNotEqualTo(cold.values());
  }

  @Test
  void shouldSummariseItsDrawsAndSayThatFewHaveNotConverged() {
    Fit fit = probit(SHORT).fit(FLOWS.sample(EVENTS));
    assertThat(fit.status()).isEqualTo(Fit.Status.NOT_CONVERGED);
    assertThat(fit.message()).contains("have not converged in", "rho_");
    assertThat(fit.posterior().terms()).isEqualTo(fit.terms()).endsWith("rho_d", "rho_o", "rho_w");
    assertThat(fit.posterior().chains()).hasSize(4).allSatisfy(c -> assertThat(c).hasSize(50));
    List<double[]> draws = fit.posterior().draws();
    double[] sorted = draws.stream().mapToDouble(draw -> draw[5]).sorted().toArray();
    Estimate estimate = fit.coefficients().get(5).estimate();
    assertClose(estimate.value(), Arrays.stream(sorted).sum() / 200, 1e-12);
    assertThat(estimate.lower()).isBetween(sorted[9], sorted[10]);
    assertThat(estimate.upper()).isBetween(sorted[189], sorted[190]);
    assertThat(statistic(fit, "median:rho_d")).isBetween(sorted[99], sorted[100]);
    double[] means = fit.values();
    double products = draws.stream().mapToDouble(d -> (d[5] - means[5]) * (d[1] - means[1])).sum();
    assertClose(fit.covariance(5, 1), products / 199, 1e-9);
    WaldTest test = new WaldTest("none", List.of(Restriction.fixing("rho_d", 0)));
    assertThat(test.applyTo(fit).posterior()).isSameAs(fit.posterior());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldMatchDenseFormulasAtEachDraw(boolean binary) {
    double[] y = binary ? EVENTS : TRADE;
    Estimator estimator = binary ? probit(SHORT) : tobit(3, SHORT);
    Fit fit = estimator.fit(FLOWS.sample(y));
    OdData changed = FLOWS.withX(2, 1);
    Scenario scenario =
        Scenario.of(estimator, FLOWS.sample(y), fit, changed.slice("1990", y), 1, 1);
    int n = y.length;
    List<double[]> draws = fit.posterior().draws();
    Function<double[], RealMatrix> filters = FLOWS.filters();
    Map<String, Double> effects = new TreeMap<>();
    double[] chances = new double[n];
    List<double[]> differences = new ArrayList<>();
    for (double[] draw : draws) {
      RealMatrix inverse = OdData.inverse(filters.apply(Arrays.copyOfRange(draw, 5, 8)));
      double[] s = Vectors.scaled(binary ? 1 : Math.sqrt(draw[8]), OdData.stdDevs(inverse));
      double[] mean = inverse.operate(FLOWS.index(draw));
      double[] moved = inverse.operate(changed.index(draw));
      ObservationRule rule =
          binary ? ObservationRule.PROBIT : new ObservationRule(ResponseLink.THRESHOLD, draw[9]);
      double[] probability =
          Samples.column(n, i -> StandardNormal.cdf((mean[i] - rule.cutoff()) / s[i]));
      double[] slopes =
          binary
              ? Samples.column(n, i -> StandardNormal.density(mean[i] / s[i]) / s[i])
              : probability;
      FLOWS
          .effects(inverse, draw, slopes)
          .forEach((k, v) -> effects.merge(k, v / draws.size(), Double::sum));
      Vectors.addScaled(chances, 1.0 / draws.size(), probability);
      differences.add(
          Samples.column(n, i -> rule.expected(moved[i], s[i]) - rule.expected(mean[i], s[i])));
    }
    Map<String, Estimate> impacts = OdData.impacts(fit, Impact.Scale.RESPONSE);
    assertThat(impacts.keySet()).isEqualTo(effects.keySet());
    impacts.forEach(
        (name, e) ->
            assertThat(e.value()).isCloseTo(effects.get(name), within(0.01 * e.stdError())));
    assertThat(OdData.prediction(fit, binary ? "reduced" : "uncensored"))
        .containsExactly(chances, within(1e-3));
    for (int i = 0; i < n; i++) {
      int row = i;
      double[] values = differences.stream().mapToDouble(d -> d[row]).toArray();
      double allowed = 0.02 * SampleStatistics.stdDev(values);
      assertThat(scenario.estimate()[i]).isCloseTo(SampleStatistics.mean(values), within(allowed));
      assertThat(scenario.p50()[i]).isCloseTo(SampleStatistics.median(values), within(allowed));
    }
  }

  @Test
  void shouldRunUntilConvergedAndRecoverTheTruth() {
    OdData flows = OdData.distinct(OdData.archipelago(15), 5);
    double[] y = flows.response(v -> Math.max(0, Math.exp(v) - 0.5), 6);
    List<Double> progress = new ArrayList<>();
    Fit fit = tobit(3, Sampling.DEFAULT).fit(flows.sample(y), progress::add);
    assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.OK);
    assertThat(statistic(fit, "min_ess")).isGreaterThanOrEqualTo(400);
    assertThat(statistic(fit, "draws")).isLessThan(Sampling.MAX_DRAWS);
    assertThat(statistic(fit, "acceptance:threshold")).isBetween(0.3, 0.6);
    assertThat(progress).isSorted().hasSizeGreaterThan(10).endsWith(1.0);
    assertNear(fit, Vectors.joined(OdData.BETA, OdData.RHO, new double[] {1, 0.5}));
    for (String check :
        List.of("check_p_value:uncensored", "check_p_value:max", "residual_moran_p_value:rho_d")) {
      assertThat(statistic(fit, check)).isGreaterThan(0.01);
    }
    assertThat(statistic(fit, "coverage")).isBetween(0.85, 0.98);
  }

  private static void assertNear(Fit fit, double[] truth) {
    for (int j = 0; j < truth.length; j++) {
      Estimate estimate = fit.coefficients().get(j).estimate();
      assertThat(estimate.stdError()).isLessThan(0.3);
      assertThat(estimate.value()).isCloseTo(truth[j], within(3 * estimate.stdError()));
    }
  }

  @Test
  void shouldFailTheCheckOfALagThatIsLeftOut() {
    OdData flows = OdData.distinct(OdData.archipelago(15), 5);
    double[] v = flows.latent(OdData.BETA, new double[] {0.7, 0, 0}, 1, new Random(1));
    FlowOptions wrong = new FlowOptions(Set.of(Dependence.ORIGIN), false, SelfDyads.KEPT);
    Fit fit =
        OdSampler.tobit(Censoring.at(0), wrong, Priors.DEFAULT, SHORT)
            .fit(flows.sample(Arrays.stream(v).map(x -> Math.max(0, x)).toArray()));
    assertThat(statistic(fit, "residual_moran_p_value:rho_d")).isLessThan(0.02);
  }

  @Test
  void shouldFitUnitsWithOneLag() {
    Weights weights = Normalization.ROW.apply(ExampleWeights.lattice(17, 2));
    int n = weights.size();
    Random random = new Random(4);
    double[] x = Samples.normals(n, random);
    double[] index = Vectors.plus(x, -0.5, weights.times(x));
    double[] v =
        OdData.inverse(ExampleWeights.filter(weights, 0.5))
            .operate(Vectors.plus(index, 1, Samples.normals(n, random)));
    Function<DoubleUnaryOperator, Sample> sample =
        link ->
            Samples.pooled(
                "1 x x@NEIGHBOURS",
                Samples.slice(
                        "1990",
                        Samples.units(n),
                        Arrays.stream(v).map(link).toArray(),
                        Map.of("x", x, "x@NEIGHBOURS", x))
                    .weights(weights)
                    .build());
    Sampling sampling = SHORT.withDraws(1000);
    assertNear(
        probit(sampling).fit(sample.apply(y -> y > 0 ? 1 : 0)), new double[] {0, 1, -0.5, 0.5});
    // With nothing censored and vague priors, the posterior is about the likelihood.
    Fit tobit =
        OdSampler.tobit(Censoring.at(-100), FlowOptions.DEFAULT, Priors.DEFAULT, sampling)
            .fit(sample.apply(y -> y));
    Fit sarar = new SararMl().fit(sample.apply(y -> y));
    assertThat(tobit.terms()).isEqualTo(sarar.terms()).contains("spatial_lag");
    assertThat(tobit.message()).contains("No row is censored");
    Map<String, Estimate> expected = OdData.impacts(sarar, Impact.Scale.RESPONSE);
    OdData.impacts(tobit, Impact.Scale.LATENT)
        .forEach(
            (name, e) -> {
              assertThat(e.value())
                  .isCloseTo(expected.get(name).value(), within(0.2 * e.stdError()));
              assertClose(e.stdError(), expected.get(name).stdError(), 0.15);
            });
  }

  @Test
  void shouldReportAThresholdAtItsPriorBound() {
    Fit fit = tobit(0.05, SHORT.withDraws(3000)).fit(FLOWS.sample(TRADE));
    assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.BOUNDARY);
    assertThat(fit.message()).contains("0.05", "threshold_max");
  }

  @Test
  void shouldStopWhenInterrupted() {
    Estimator endless = probit(Sampling.DEFAULT.withDraws(1_000_000));
    AtomicInteger reports = new AtomicInteger();
    DoubleConsumer interrupt =
        done -> {
          reports.incrementAndGet();
          Thread.currentThread().interrupt();
        };
    try {
      assertThatThrownBy(() -> endless.fit(FLOWS.sample(EVENTS), interrupt))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(reports).hasValue(1);
  }
}
