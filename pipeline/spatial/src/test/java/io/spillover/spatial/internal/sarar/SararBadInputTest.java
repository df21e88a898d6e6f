package io.spillover.spatial.internal.sarar;

import static io.spillover.spatial.fixtures.Samples.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Restriction;
import io.spillover.spatial.Sample;
import io.spillover.spatial.SararGs2sls;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.Slice;
import io.spillover.spatial.SpatialTwoStage;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.fixtures.SararData;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class SararBadInputTest {
  private final SararMl ml = new SararMl();
  private final List<Estimator> estimators = List.of(ml, new SararGs2sls());
  private final SararData data = SararData.small(1);

  private Sample lagged(String terms, Weights weights) {
    return Samples.pooled(terms, data.slice("all").weights(weights).build());
  }

  @Test
  void shouldSayWhyAModelIsNotIdentified() {
    Weights alike = Normalization.ROW.apply(ExampleWeights.of(52, (i, j) -> 1));
    for (Estimator estimator : estimators) {
      assertFails(estimator.fit(Samples.pooled("1 x", data.slice("all").build())), "needs weights");
      assertFails(
          estimator.fit(lagged("1 x", ExampleWeights.of(52, (i, j) -> 0))),
          "link no two",
          "spatial_lag");
      assertFails(estimator.fit(lagged("1 x", alike)), "exactly", "link all units alike");
      assertFails(estimator.fit(data.sample("1 x huge")), "huge is collinear with x");
      assertFails(estimator.fit(data.sample("1 y@NEIGHBOURS")), "collinear with y@NEIGHBOURS");
      assertFails(
          estimator.fit(Samples.pooled("1 x", data.slice("1989").build(), data.both("1990"))),
          "period 1989");
    }
    assertFails(
        ml.fit(new SararData(data.w(), data.w(), data.x(), data.z(), data.y()).sample("1")),
        "swapped");
    assertFails(
        new SararGs2sls().fit(lagged("1", data.w())), "spatial_lag", "0 independent excluded");
    assertFails(new SpatialTwoStage().fit(data.sample("1 x")), "nothing to instrument");
    assertFails(
        new SpatialTwoStage()
            .fit(data.sample("1 x z").withEndogenous(Set.of("z"), Samples.terms("huge"))),
        "not identified in z");
  }

  @Test
  void shouldRefuseUnusableConstraintsAndStarts() {
    Sample sample = data.sample("1 x");
    assertFails(ml.withConstraints(List.of(Restriction.fixing("q", 1))).fit(sample), "names q");
    assertFails(
        ml.withConstraints(List.of(Restriction.fixing("x", 1), Restriction.fixing("x", 2)))
            .fit(sample),
        "contradicts");
    assertFails(
        ml.withConstraints(List.of(Restriction.fixing("sigma2", -1))).fit(sample),
        "sigma2 above 0");
    assertFails(ml.withStart(Map.of("spatial_lag", 1.5)).fit(sample), "spatial_lag inside");
  }

  @Test
  void shouldLetAConstraintResolveCollinearity() {
    Fit fit =
        ml.withConstraints(List.of(Restriction.fixing("huge", 0))).fit(data.sample("1 x huge"));
    Samples.assertClose(fit.values()[1], ml.fit(data.sample("1 x")).values()[1], 1e-9);
  }

  @Test
  void shouldReportAnEstimateAtTheBoundary() {
    // With all units linked alike, the likelihood of the error model rises without end.
    Weights alike = Normalization.ROW.apply(ExampleWeights.of(52, (i, j) -> 1));
    Fit fit = ml.fit(Samples.pooled("1 x z", data.slice("all").errorWeights(alike).build()));
    assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.BOUNDARY);
    assertThat(fit.message()).contains("spatial_error is at the edge");
    assertThat(fit.coefficients().get(3).estimate().stdError()).isNaN();
    assertThat(fit.impacts()).isEmpty();
  }

  @Test
  void shouldReportAnExplosiveInstrumentedLag() {
    double[] y =
        MatrixUtils.inverse(ExampleWeights.filter(data.w(), 1.3))
            .operate(Vectors.plus(data.x(), 0.01, data.z()));
    Fit fit =
        new SararGs2sls()
            .fit(
                Samples.pooled("1 x", data.withResponse(y).slice("all").weights(data.w()).build()));
    assertThat(fit.status()).isEqualTo(Fit.Status.BOUNDARY);
    assertThat(fit.message()).contains("spatial_lag is outside");
  }

  @Test
  void shouldNotCallAnUnfinishedSearchOk() {
    assertThat(SararMlEstimation.fit(data.sample("1 x z"), 0.1, Map.of(), List.of(), 1).status())
        .isEqualTo(Fit.Status.NOT_CONVERGED);
  }

  @Test
  void shouldFitAWindowWhosePublishedPeriodIsEmpty() {
    Slice empty = Slice.builder("2", Samples.units(0), new double[0]).build();
    Fit fit = ml.fit(Samples.pooled("1 x", data.both("1"), empty));
    assertThat(fit.values()).isEqualTo(ml.fit(data.sample("1 x")).values());
    assertThat(fit.predictions()).isEmpty();
  }

  @Test
  void shouldFitAWindowWhosePublishedPeriodHasNoLinks() {
    Weights none = ExampleWeights.of(52, (i, j) -> 0);
    Fit fit =
        ml.fit(
            Samples.pooled(
                "1 x", data.both("1"), data.slice("2").weights(none).errorWeights(none).build()));
    assertThat(fit.impacts().get(1).estimate().value()).isZero();
    assertThat(SararData.prediction(fit, "full"))
        .containsExactly(SararData.prediction(fit, "xb"), within(1e-12));
  }

  @Test
  void shouldLeaveOutTheLimitedPredictorAroundAHugeHub() {
    int n = 4200;
    int[] spokes = IntStream.range(0, 2 * n).map(k -> k < n ? k : 0).toArray();
    int[] hubs = IntStream.range(0, 2 * n).map(k -> k < n ? 0 : k - n).toArray();
    Weights star = Normalization.ROW.apply(Weights.of(n, spokes, hubs, Vectors.filled(2 * n, 1)));
    Fit fit =
        ml.fit(
            Samples.pooled(
                "x z",
                SararData.simulate(star, 0.3, star, 0, 1).slice("all").weights(star).build()));
    assertThat(fit.status()).isEqualTo(Fit.Status.OK);
    assertThat(fit.message()).contains("limited predictor is left out");
    assertThat(fit.predictions()).hasSize(4);
  }

  @Test
  void shouldGiveFiniteNumbersOrAReasonOnTinyRandomNetworks() {
    int ok = 0;
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      int n = 8 + random.nextInt(25);
      double[] cells = random.doubles((long) n * n).toArray();
      double share = 3 * random.nextDouble() / n;
      Weights raw =
          ExampleWeights.of(n, (i, j) -> cells[i * n + j] < share ? 1 + cells[j * n + i] : 0);
      Weights w = Normalization.ROW.apply(raw);
      Sample sample =
          SararData.simulate(w, random.nextDouble(-0.9, 0.9), seed % 2 == 0 ? w : raw, 0.05, seed)
              .sample("1 x x:z");
      for (Estimator estimator : List.of(ml, new SararGs2sls(seed % 3 == 0, 2))) {
        Fit fit = estimator.fit(sample);
        if (fit.status() == Fit.Status.OK) {
          ok++;
          assertThat(Arrays.stream(fit.covariance())).allMatch(Double::isFinite);
          assertThat(fit.predictions()).allMatch(p -> Double.isFinite(Vectors.maxAbs(p.values())));
        } else {
          assertThat(fit.message()).isNotEmpty();
        }
      }
    }
    assertThat(ok).isGreaterThan(200);
  }
}
