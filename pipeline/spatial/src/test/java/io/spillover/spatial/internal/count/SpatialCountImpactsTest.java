package io.spillover.spatial.internal.count;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.column;
import static io.spillover.spatial.fixtures.Samples.normals;
import static io.spillover.spatial.fixtures.Samples.regressor;
import static io.spillover.spatial.fixtures.Samples.slice;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Status;
import io.spillover.spatial.Impact;
import io.spillover.spatial.NegativeBinomial;
import io.spillover.spatial.Poisson;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Scenario;
import io.spillover.spatial.Slice;
import io.spillover.spatial.SpatialCount;
import io.spillover.spatial.UnitImpact;
import io.spillover.spatial.fixtures.DenseFormulas;
import io.spillover.spatial.fixtures.SpatialCountData;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.inference.Fits;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.StandardNormal;
import io.spillover.spatial.internal.weights.SpatialFilter;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class SpatialCountImpactsTest {
  private static final Sample SAMPLE =
      SpatialCountData.window("1 x z x@NEIGHBOURS x:z z:x@NEIGHBOURS");
  private static final Slice LAST = SAMPLE.slices().get(1);
  private static final Fit FIT = SpatialCount.FGNLLS.fit(SAMPLE);

  private static Slice withX(Slice slice, double[] x) {
    return slice.toBuilder().values(regressor("x"), x).values(regressor("x@NEIGHBOURS"), x).build();
  }

  private static RealMatrix derivatives(double[] theta) {
    return SpatialCountData.jacobian(
        x -> SpatialCountData.mean(SAMPLE.terms(), withX(LAST, x), theta),
        LAST.values(regressor("x")),
        1e-4);
  }

  private static void assertDeltaMethod(List<Estimate> actual, UnaryOperator<double[]> effects) {
    RealMatrix gradient = SpatialCountData.jacobian(effects, FIT.values(), 1e-4);
    RealMatrix variance =
        gradient.multiply(DenseFormulas.covariance(FIT)).multiplyTransposed(gradient);
    assertThat(actual.stream().mapToDouble(Estimate::value).toArray())
        .containsExactly(effects.apply(FIT.values()), within(1e-6));
    assertThat(actual.stream().mapToDouble(Estimate::stdError).toArray())
        .containsExactly(
            column(actual.size(), k -> Math.sqrt(variance.getEntry(k, k))), within(1e-5));
  }

  @Test
  void shouldMatchNumericalDerivativesOnAverage() {
    assertDeltaMethod(
        FIT.impacts().stream()
            .filter(impact -> impact.variable().equals("x"))
            .map(Impact::estimate)
            .toList(),
        theta -> {
          RealMatrix all = derivatives(theta);
          double direct = all.getTrace() / 35;
          double total = Arrays.stream(all.operate(Vectors.filled(35, 1))).sum() / 35;
          return new double[] {direct, total - direct, total};
        });
  }

  @Test
  void shouldMatchNumericalDerivativesForOneUnit() {
    List<UnitImpact> impacts = SpatialCount.FGNLLS.impactsOf("U7", SAMPLE, FIT);
    assertThat(impacts).extracting(UnitImpact::variable).containsExactly("x", "z");
    assertDeltaMethod(impacts.get(0).derivatives(), theta -> derivatives(theta).getColumn(7));
    assertThatThrownBy(() -> SpatialCount.FGNLLS.impactsOf("U36", SAMPLE, FIT))
        .hasMessage("U36 has no complete row in period 1991");
  }

  private static Slice raised(double by) {
    double[] x = LAST.values(regressor("x")).clone();
    x[7] += by;
    return withX(LAST, x);
  }

  @Test
  void shouldGiveTheQuartilesOfADenseBootstrap() {
    Slice changed = raised(1);
    UnaryOperator<double[]> response =
        theta ->
            Vectors.plus(
                SpatialCountData.mean(SAMPLE.terms(), changed, theta),
                -1,
                SpatialCountData.mean(SAMPLE.terms(), LAST, theta));
    Scenario scenario = Scenario.of(SpatialCount.FGNLLS, SAMPLE, FIT, changed, 4000, 1);
    assertThat(scenario.estimate()).containsExactly(response.apply(FIT.values()), within(1e-9));
    RealMatrix root = new CholeskyDecomposition(DenseFormulas.covariance(FIT)).getL();
    Random random = new Random(2);
    double[] own =
        IntStream.range(0, 2000)
            .mapToObj(d -> Vectors.plus(FIT.values(), 1, root.operate(normals(7, random))))
            .filter(theta -> Math.abs(theta[6]) < 1)
            .mapToDouble(theta -> response.apply(theta)[7])
            .toArray();
    double[] shares =
        Stream.of(scenario.p25(), scenario.p50(), scenario.p75())
            .mapToDouble(
                quartile ->
                    Arrays.stream(own).filter(value -> value < quartile[7]).count()
                        / (double) own.length)
            .toArray();
    assertThat(shares).containsExactly(new double[] {0.25, 0.5, 0.75}, within(0.04));
  }

  @Test
  void shouldRefuseUnstableDrawsAndSurviveExplosiveOnes() {
    double[] covariance = new double[FIT.covariance().length];
    double room = 1 - FIT.values()[6];
    covariance[Fits.cell(6, 6)] = room * room;
    Fit vague =
        new Fit(Status.OK, "", FIT.coefficients(), covariance, List.of(), List.of(), List.of());
    Scenario scenario = Scenario.of(SpatialCount.FGNLLS, SAMPLE, vague, raised(1), 4000, 1);
    double lowest = SpatialFilter.of(TermColumns.rowWeights(LAST)).range().lower();
    double outside = StandardNormal.cdf(-1) + StandardNormal.cdf((lowest - FIT.values()[6]) / room);
    assertThat(scenario.refusedShare()).isCloseTo(outside, within(0.02));
    double[] explosive = FIT.values();
    explosive[6] = 0.9999;
    assertThat(SpatialCount.FGNLLS.contrast(SAMPLE, FIT, raised(1)).at(explosive, 7, 8)[0])
        .isInfinite();
    assertThat(Vectors.maxAbs(Vectors.joined(scenario.p25(), scenario.p75()))).isFinite();
  }

  @Test
  void shouldRefuseAScenarioThatOverflows() {
    assertThatThrownBy(() -> Scenario.of(SpatialCount.FGNLLS, SAMPLE, FIT, raised(1e6), 0, 1))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("overflows");
  }

  @Test
  void shouldKeepAChangeOfExposureInItsOwnUnit() {
    double[] offset = LAST.offset().clone();
    offset[7] += Math.log(3);
    Slice changed = LAST.toBuilder().logExposure(offset).build();
    for (Estimator estimator :
        List.of(SpatialCount.FGNLLS, new Poisson(), new NegativeBinomial())) {
      Fit fit = estimator.fit(SAMPLE);
      double[] expected = new double[35];
      expected[7] = 2 * fit.predictions().get(1).values()[7];
      assertClose(Scenario.of(estimator, SAMPLE, fit, changed, 0, 1).estimate(), expected, 1e-9);
    }
  }
}
