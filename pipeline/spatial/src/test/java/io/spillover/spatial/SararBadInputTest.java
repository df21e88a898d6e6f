package io.spillover.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
  private final World world = World.small(1);

  private static void assertFails(Fit fit, String... words) {
    assertThat(fit.status()).isEqualTo(Fit.Status.FAILED);
    assertThat(fit.message()).contains(words);
  }

  private Sample lagged(String terms, Weights weights) {
    return Samples.pooled(terms, world.slice("all").weights(weights).build());
  }

  @Test
  void shouldSayWhyAModelIsNotIdentified() {
    Weights alike = Normalization.ROW.apply(Maps.of(52, (i, j) -> 1));
    for (Estimator estimator : estimators) {
      assertFails(
          estimator.fit(Samples.pooled("1 x", world.slice("all").build())), "needs weights");
      assertFails(
          estimator.fit(lagged("1 x", Maps.of(52, (i, j) -> 0))), "link no two", "spatial_lag");
      assertFails(estimator.fit(lagged("1 x", alike)), "exactly", "link all units alike");
      assertFails(estimator.fit(world.sample("1 x huge")), "huge is collinear with x");
      assertFails(estimator.fit(world.sample("1 y@NEIGHBOURS")), "collinear with y@NEIGHBOURS");
      assertFails(
          estimator.fit(Samples.pooled("1 x", world.slice("1989").build(), world.both("1990"))),
          "period 1989");
    }
    assertFails(
        ml.fit(new World(world.w(), world.w(), world.x(), world.z(), world.y()).sample("1")),
        "swapped");
    assertFails(
        new SararGs2sls().fit(lagged("1", world.w())), "spatial_lag", "0 independent excluded");
    assertFails(new SpatialTwoStage().fit(world.sample("1 x")), "nothing to instrument");
    assertFails(
        new SpatialTwoStage()
            .fit(world.sample("1 x z").withEndogenous(Set.of("z"), Samples.terms("huge"))),
        "not identified in z");
  }

  @Test
  void shouldRefuseUnusableConstraintsAndStarts() {
    Sample sample = world.sample("1 x");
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
        ml.withConstraints(List.of(Restriction.fixing("huge", 0))).fit(world.sample("1 x huge"));
    Samples.assertClose(fit.values()[1], ml.fit(world.sample("1 x")).values()[1], 1e-9);
  }

  @Test
  void shouldReportAnEstimateAtItsEdge() {
    // With all units linked alike, the likelihood of the error model rises without end.
    Weights alike = Normalization.ROW.apply(Maps.of(52, (i, j) -> 1));
    Fit fit = ml.fit(Samples.pooled("1 x z", world.slice("all").errorWeights(alike).build()));
    assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.BOUNDARY);
    assertThat(fit.message()).contains("spatial_error is at the edge");
    assertThat(fit.coefficients().get(3).estimate().stdError()).isNaN();
    assertThat(fit.impacts()).isEmpty();
  }

  @Test
  void shouldReportAnExplosiveInstrumentedLag() {
    double[] y =
        MatrixUtils.inverse(Maps.filter(world.w(), 1.3))
            .operate(Vectors.plus(world.x(), 0.01, world.z()));
    Fit fit =
        new SararGs2sls()
            .fit(
                Samples.pooled(
                    "1 x", world.withResponse(y).slice("all").weights(world.w()).build()));
    assertThat(fit.status()).isEqualTo(Fit.Status.BOUNDARY);
    assertThat(fit.message()).contains("spatial_lag is outside");
  }

  @Test
  void shouldNotCallAnUnfinishedSearchOk() {
    assertThat(ml.withMaxIterations(1).fit(world.sample("1 x z")).status())
        .isEqualTo(Fit.Status.NOT_CONVERGED);
  }

  @Test
  void shouldFitAWindowWhosePublishedPeriodIsEmpty() {
    Slice empty = Slice.builder("2", Samples.units(0), new double[0]).build();
    Fit fit = ml.fit(Samples.pooled("1 x", world.both("1"), empty));
    assertThat(fit.values()).isEqualTo(ml.fit(world.sample("1 x")).values());
    assertThat(fit.predictions()).isEmpty();
  }

  @Test
  void shouldFitAWindowWhosePublishedPeriodHasNoLinks() {
    Weights none = Maps.of(52, (i, j) -> 0);
    Fit fit =
        ml.fit(
            Samples.pooled(
                "1 x", world.both("1"), world.slice("2").weights(none).errorWeights(none).build()));
    assertThat(fit.impacts().get(1).estimate().value()).isZero();
    assertThat(World.prediction(fit, "full"))
        .containsExactly(World.prediction(fit, "xb"), within(1e-12));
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
                "x z", World.simulate(star, 0.3, star, 0, 1).slice("all").weights(star).build()));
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
      Weights raw = Maps.of(n, (i, j) -> cells[i * n + j] < share ? 1 + cells[j * n + i] : 0);
      Weights w = Normalization.ROW.apply(raw);
      Sample sample =
          World.simulate(w, random.nextDouble(-0.9, 0.9), seed % 2 == 0 ? w : raw, 0.05, seed)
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
