package io.spillover.spatial.internal.design;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.NegativeBinomial;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Poisson;
import io.spillover.spatial.Probit;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Sample.Dummy;
import io.spillover.spatial.SararGs2sls;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.Scenario;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.DenseFormulas;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.Samples;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FixedEffectsTest {
  private static final int UNITS = 4;
  private static final int PERIODS = 15;

  /** A panel that also holds its unit dummies as ordinary columns u1, u2 and u3. */
  private static Slice[] panel(IntToDoubleFunction unitScale) {
    Random random = new Random(1);
    Weights w = Normalization.ROW.apply(ExampleWeights.lattice(2, 0));
    Slice[] slices = new Slice[PERIODS];
    for (int t = 0; t < PERIODS; t++) {
      double[] x = Samples.normals(UNITS, random);
      double[] y =
          Samples.column(
              UNITS,
              i ->
                  Math.rint(
                      unitScale.applyAsDouble(i) * Math.exp(x[i] / 2 + random.nextGaussian())));
      Slice.Builder slice =
          Samples.slice(
              "" + (1990 + t),
              Samples.units(UNITS),
              y,
              Map.of("x", x, "area", Samples.column(UNITS, i -> i * i)));
      IntStream.range(1, UNITS)
          .forEach(
              u ->
                  slice.values(
                      Samples.regressor("u" + u), Samples.column(UNITS, i -> i == u ? 1 : 0)));
      slices[t] = slice.weights(w).build();
    }
    return slices;
  }

  @Test
  void shouldEqualExplicitDummiesAndComeLast() {
    Slice[] panel = panel(i -> 3 + i);
    for (Estimator estimator : List.of(new Ols(), new NegativeBinomial(), new SararMl())) {
      Sample sample = Samples.pooled("1 x", panel).withDummies(Set.of(Dummy.UNIT));
      Fit fit = estimator.fit(sample);
      Sample spelledOut = Samples.pooled("1 x u1 u2 u3", panel);
      Fit byHand = estimator.fit(spelledOut);
      assertThat(fit.terms()).endsWith("unit[U1]", "unit[U2]", "unit[U3]");
      int[] positions =
          fit.terms().stream()
              .mapToInt(t -> byHand.terms().indexOf(t.replaceAll("unit\\[U(.)]", "u$1")))
              .toArray();
      assertClose(
          fit.values(),
          Samples.column(positions.length, j -> byHand.values()[positions[j]]),
          1e-12);
      assertThat(DenseFormulas.covariance(fit))
          .isEqualTo(DenseFormulas.covariance(byHand).getSubMatrix(positions, positions));
      assertThat(fit.impacts()).isEqualTo(byHand.impacts().subList(0, 3));
      Slice changed =
          panel[PERIODS - 1].toBuilder().values(Samples.regressor("x"), new double[UNITS]).build();
      assertClose(
          Scenario.of(estimator, sample, fit, changed, 0, 1).estimate(),
          Scenario.of(estimator, spelledOut, byHand, changed, 0, 1).estimate(),
          1e-12);
    }
  }

  @Test
  void shouldKeepEveryPeriodWithoutAnIntercept() {
    Slice[] panel = panel(i -> 3);
    Set<Dummy> both = Set.of(Dummy.UNIT, Dummy.PERIOD);
    Fit without = new SararGs2sls().fit(Samples.pooled("x", panel).withDummies(both));
    Fit with = new SararGs2sls().fit(Samples.pooled("x 1", panel).withDummies(both));
    assertThat(without.terms())
        .startsWith("x", "spatial_lag", "period[1990]")
        .doesNotContain("unit[U0]");
    assertThat(with.terms()).doesNotContain("period[1990]");
    assertClose(without.values()[0], with.values()[0], 1e-9);
  }

  @Test
  void shouldNameWhatTheFixedEffectsAbsorb() {
    Set<Dummy> units = Set.of(Dummy.UNIT);
    assertThat(
            new SararMl()
                .fit(Samples.pooled("1 x area", panel(i -> 3)).withDummies(units))
                .message())
        .contains("collinear with area");
    assertThat(
            new Poisson()
                .fit(Samples.pooled("1 x", panel(i -> i == 2 ? 0 : 3)).withDummies(units))
                .terms())
        .contains("unit[U1]", "unit[U3]")
        .doesNotContain("unit[U2]");
  }

  @Test
  void shouldRefuseThousandsOfUnits() {
    Sample sample = Samples.sample("1", Samples.column(3000, i -> i), Map.of());
    assertThat(new Probit().fit(sample.withDummies(Set.of(Dummy.UNIT))).message())
        .contains("2999 fixed effects", "limit is 1000");
  }
}
