package io.spillover.spatial.internal.simulation;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Contrast;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.NegativeBinomial;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Poisson;
import io.spillover.spatial.Probit;
import io.spillover.spatial.Sample;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.Scenario;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.fixtures.SararData;
import io.spillover.spatial.internal.inference.Fits;
import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.StandardNormal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ScenarioTest {
  private final SararMl ml = new SararMl();
  private final Weights w = Normalization.ROW.apply(ExampleWeights.lattice(10, 1));
  private final SararData data = SararData.simulate(w, 0.5, w, 0.2, 1);
  private final Sample sample = data.sample("1 x x@NEIGHBOURS x:z");
  private final double[] raised = Samples.column(101, i -> data.x()[i] + (i == 7 ? 2 : 0));
  private final Slice changed = new SararData(w, w, raised, data.z(), data.y()).both("all");

  private double[] mean(Weights weights, double[] x, double[] theta) {
    double[] wx = weights.times(x);
    return SararData.spread(
        weights,
        theta[4],
        Samples.column(
            101,
            i -> theta[0] + theta[1] * x[i] + theta[2] * wx[i] + theta[3] * x[i] * data.z()[i]));
  }

  @Test
  void shouldBeTheDifferenceOfTwoReducedForms() {
    Fit fit = ml.fit(sample);
    double[] baseline = mean(w, data.x(), fit.values());
    assertThat(Scenario.of(ml, sample, fit, changed, 0, 1).estimate())
        .containsExactly(Vectors.plus(mean(w, raised, fit.values()), -1, baseline), within(1e-12));

    Weights other = Normalization.ROW.apply(ExampleWeights.nearest(101, 4, 1));
    assertThat(
            Scenario.of(ml, sample, fit, changed.toBuilder().weights(other).build(), 0, 1)
                .estimate())
        .containsExactly(
            Vectors.plus(mean(other, raised, fit.values()), -1, baseline), within(1e-12));
  }

  @Test
  void shouldInterpolateDrawsToRoundingAnywhereInTheRange() {
    Fit fit = ml.fit(sample);
    Contrast contrast = ml.contrast(sample, fit, changed);
    for (double lambda : new double[] {-0.999, -0.4, 0, 0.31, 0.97}) {
      double[] theta = fit.values();
      theta[4] = lambda;
      double[] exact = contrast.at(theta);
      assertThat(contrast.at(theta, 5, 60))
          .containsExactly(Arrays.copyOfRange(exact, 5, 60), within(1e-12 * Vectors.maxAbs(exact)));
    }
  }

  @Test
  void shouldGiveTheKnownQuartilesOfEachPlainModel() {
    Map<Estimator, InverseLink> means =
        Map.of(
            new Ols(), InverseLink.IDENTITY,
            new Probit(), InverseLink.NORMAL_CDF,
            new Poisson(), InverseLink.EXPONENTIAL,
            new NegativeBinomial(), InverseLink.EXPONENTIAL);
    Random random = new Random(3);
    double[] x = Samples.column(80, i -> i == 79 ? 0 : random.nextGaussian());
    double[] y = Samples.column(80, i -> x[i] + random.nextGaussian() > 0 ? 1 : 0);
    Sample plain = Samples.sample("x", y, Map.of("x", x));
    Slice moved =
        Samples.sample("x", y, Map.of("x", Samples.column(80, i -> i == 79 ? 1 : x[i])))
            .slices()
            .get(0);
    means.forEach(
        (estimator, mean) -> {
          Fit fit = estimator.fit(plain);
          Estimate slope = fit.coefficients().get(0).estimate();
          // So many draws that the last row falls in a second pass.
          Scenario scenario = Scenario.of(estimator, plain, fit, moved, 55_000, 1);
          assertClose(scenario.estimate()[79], mean.value(slope.value()) - mean.value(0), 1e-12);
          List<double[]> quartiles = List.of(scenario.p25(), scenario.p50(), scenario.p75());
          for (int q = 0; q < 3; q++) {
            double beta = slope.value() + StandardNormal.quantile((q + 1) / 4.0) * slope.stdError();
            assertThat(quartiles.get(q)[79])
                .isCloseTo(
                    mean.value(beta) - mean.value(0),
                    within(0.04 * slope.stdError() * mean.slope(beta)));
            assertThat(Arrays.copyOfRange(quartiles.get(q), 0, 79)).containsOnly(0);
          }
        });
  }

  @Test
  void shouldRefuseAndCountDrawsOutsideTheRange() {
    Fit fit = ml.fit(sample);
    double[] covariance = new double[fit.covariance().length];
    covariance[Fits.cell(4, 4)] = 0.25;
    Fit vague =
        new Fit(fit.status(), "", fit.coefficients(), covariance, List.of(), List.of(), List.of());
    Scenario scenario = Scenario.of(ml, sample, vague, changed, 4000, 9);
    double lambda = fit.values()[4];
    assertThat(scenario.refusedShare())
        .isCloseTo(
            StandardNormal.cdf((lambda - 1) / 0.5) + StandardNormal.cdf((-1 - lambda) / 0.5),
            within(0.02));
    assertThat(Scenario.of(ml, sample, vague, changed, 4000, 9).p75()).isEqualTo(scenario.p75());
    assertThat(Scenario.of(ml, sample, vague, changed, 4000, 8).p75()).isNotEqualTo(scenario.p75());
  }

  @Test
  void shouldRefuseOtherRowsAndFailedFits() {
    assertThatThrownBy(
            () -> Scenario.of(ml, sample, ml.fit(sample), SararData.small(1).both("all"), 5, 1))
        .hasMessageContaining("rows of the sample's last slice");
    assertThatThrownBy(
            () -> Scenario.of(ml, sample, Fit.without(Fit.Status.FAILED, "why"), changed, 5, 1))
        .hasMessageContaining("why");
  }
}
