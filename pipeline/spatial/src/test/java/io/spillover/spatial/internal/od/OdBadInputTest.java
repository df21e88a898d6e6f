package io.spillover.spatial.internal.od;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.spatial.Censoring;
import io.spillover.spatial.Dependence;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.FlowOptions.SelfDyads;
import io.spillover.spatial.OdMl;
import io.spillover.spatial.OdSampler;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Priors;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Sampling;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Tobit;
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
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OdBadInputTest {
  private static final OdData FLOWS = OdData.distinct(OdData.archipelago(6), 1);
  private static final double[] EVENTS = FLOWS.response(v -> v > 0 ? 1 : 0, 2);
  private static final double[] TRADE = FLOWS.response(v -> Math.max(0, Math.exp(v) - 0.5), 2);
  private static final FlowOptions OPTIONS = FlowOptions.DEFAULT;
  private static final Sampling SHORT = Sampling.DEFAULT.withDraws(40).withBurnIn(0);
  private static final Estimator ML = new OdMl(OPTIONS);
  private static final Estimator PROBIT = OdSampler.probit(OPTIONS, Priors.DEFAULT, SHORT);
  private static final Estimator TOBIT =
      OdSampler.tobit(Censoring.threshold(), OPTIONS, Priors.DEFAULT, SHORT);
  private static final Estimator PLAIN = new Tobit(Censoring.threshold());

  private static void assertFails(Estimator estimator, Sample sample, String... words) {
    Samples.assertFails(estimator.fit(sample), words);
  }

  @Test
  void shouldNameAResponseThatTheModelCannotGive() {
    String row = FLOWS.rows().label(3);
    assertFails(PROBIT, FLOWS.sample(Vectors.moved(EVENTS, 3, 2)), row, "needs 0 or 1");
    for (Estimator estimator : List.of(TOBIT, PLAIN, new Tobit(Censoring.loggedAt(1)))) {
      assertFails(estimator, FLOWS.sample(Vectors.moved(TRADE, 3, -1e3)), row, "negative");
    }
  }

  @Test
  void shouldRefuseNoEventsAndNoZeros() {
    for (Estimator estimator : List.of(PROBIT, TOBIT, PLAIN)) {
      assertFails(estimator, FLOWS.sample(new double[FLOWS.size()]), "no events");
    }
    assertFails(PROBIT, FLOWS.sample(Vectors.filled(FLOWS.size(), 1)), "is 1 in all");
    for (Estimator estimator : List.of(TOBIT, PLAIN)) {
      assertFails(estimator, FLOWS.sample(FLOWS.response(Math::exp, 1)), "no zeros");
    }
  }

  @Test
  void shouldFitAndNameUnitsWithoutNeighbours() {
    for (Estimator estimator : List.of(ML, PROBIT, TOBIT)) {
      Fit fit = estimator.fit(FLOWS.sample(estimator.equals(TOBIT) ? TRADE : EVENTS));
      assertThat(fit.message()).contains("No neighbours", "U8");
      assertThat(fit.impacts()).isNotEmpty();
    }
  }

  @Test
  void shouldRefuseUnusableWeights() {
    Slice bare = Samples.slice("1990", FLOWS.rows(), EVENTS, Map.of()).build();
    for (Estimator estimator : List.of(ML, PROBIT, TOBIT)) {
      assertFails(
          estimator,
          FLOWS.withWeights(ExampleWeights.of(9, (i, j) -> 0)).sample(EVENTS),
          "no links");
      assertFails(
          estimator, FLOWS.withWeights(ExampleWeights.acyclic(4)).sample(EVENTS), "among 4 units");
      assertFails(estimator, Samples.pooled("1", bare), "needs weights", "1990");
    }
    OdData oneSender = OdData.of(OdData.archipelago(20), (i, j) -> i == 0, 1);
    assertFails(ML, Samples.pooled("1", oneSender.slice("1990", oneSender.z())), "rho_o");
    OdData dense = OdData.distinct(ExampleWeights.inverseDistance(60, 1), 1);
    assertFails(ML, Samples.pooled("1", dense.slice("1990", dense.z())), "nearest neighbours");
  }

  @Test
  void shouldRefuseRowsThatAreNotDistinctDyads() {
    int[] countedTwice = IntStream.range(0, FLOWS.size()).map(row -> Math.max(1, row)).toArray();
    OdData doubled =
        new OdData(FLOWS.weights(), FLOWS.rows().select(countedTwice), FLOWS.x(), FLOWS.z(), false);
    assertFails(ML, doubled.sample(TRADE), FLOWS.rows().label(1), "two rows");
    assertThat(new Ols().fit(doubled.sample(TRADE)).status()).isEqualTo(Fit.Status.OK);
    assertFails(ML, Samples.sample("1", TRADE, Map.of()), "sarar-ml");
  }

  @Test
  void shouldRefuseSeparationUnlessAPriorWasChosen() {
    Sample separated = FLOWS.sample(Arrays.stream(FLOWS.z()).map(z -> z > 0 ? 1 : 0).toArray());
    assertFails(PROBIT, separated, "Separation", "the term z");
    Priors tight = Priors.DEFAULT.withCoefficientVariance(1);
    assertThat(OdSampler.probit(OPTIONS, tight, SHORT).fit(separated).values()[3])
        .isBetween(1.0, 4.0);
    Priors unknown = Priors.DEFAULT.withTerm("w", 0, 1);
    assertFails(OdSampler.probit(OPTIONS, unknown, SHORT), FLOWS.sample(EVENTS), "A prior names w");
  }

  @Test
  void shouldZeroSelfDyadsWithoutEventsButNotGiveThemAnIntercept() {
    OdData whole = OdData.of(OdData.archipelago(6), (i, j) -> true, 1);
    double[] y = whole.response(v -> v > 0 ? 1 : 0, 2);
    Arrays.setAll(y, r -> whole.rows().source(r) == whole.rows().target(r) ? 0 : y[r]);
    Function<SelfDyads, Estimator> probit =
        kind ->
            OdSampler.probit(
                new FlowOptions(OPTIONS.dependence(), false, kind), Priors.DEFAULT, SHORT);
    assertFails(probit.apply(SelfDyads.OWN_INTERCEPT), whole.sample(y), "All self-dyads");
    assertThat(probit.apply(SelfDyads.ZEROED).fit(whole.sample(y)).impacts()).isNotEmpty();
  }

  @Test
  void shouldRefuseAnExactFit() {
    assertFails(ML, FLOWS.sample(FLOWS.z()), "follows exactly");
    assertFails(
        ML,
        FLOWS.sample(FLOWS.latent(OdData.BETA, OdData.RHO, 0, new Random(1))),
        "follows exactly");
    assertFails(new Tobit(Censoring.at(-100)), FLOWS.sample(FLOWS.z()), "follows exactly");
  }

  @Test
  void shouldPointOutAVaguePriorThatDecidesAnEstimate() {
    Sample separated = FLOWS.sample(Arrays.stream(FLOWS.z()).map(z -> z > 0 ? 1 : 0).toArray());
    Priors partial = Priors.DEFAULT.withTerm("(Intercept)", 0, 1);
    assertThat(OdSampler.probit(OPTIONS, partial, SHORT).fit(separated).message())
        .contains("default prior pulls");
    Estimator linear = OdSampler.tobit(Censoring.at(0), OPTIONS, Priors.DEFAULT, SHORT);
    assertThat(linear.fit(FLOWS.sample(Vectors.scaled(1e6, TRADE))).message())
        .doesNotContain("prior");
  }

  @Test
  void shouldNotScaleAPriorThatIsStated() {
    Estimator linear =
        OdSampler.tobit(Censoring.at(0), OPTIONS, Priors.DEFAULT.withCoefficientVariance(1), SHORT);
    assertThat(linear.fit(FLOWS.sample(Vectors.scaled(1e6, TRADE))).values()[3])
        .isBetween(-1.0, 1.0);
  }

  @Test
  void shouldKeepCoefficientsWhenTheLastPeriodIsEmpty() {
    Slice empty = OdData.of(FLOWS.weights(), (i, j) -> false, 1).slice("1991", new double[0]);
    for (Estimator estimator : List.of(ML, TOBIT, PLAIN)) {
      Fit fit = estimator.fit(Samples.pooled(OdData.TERMS, FLOWS.slice("1990", TRADE), empty));
      assertThat(fit.coefficients()).isNotEmpty();
      assertThat(fit.predictions()).isEmpty();
      assertThat(fit.message()).contains("1991 has no complete rows");
    }
  }

  @Test
  void shouldRefuseSettingsOutOfRange() {
    assertThatThrownBy(() -> Sampling.DEFAULT.withDraws(3)).hasMessageContaining("draws is 3");
    assertThatThrownBy(() -> Censoring.threshold(0)).hasMessageContaining("threshold_max");
    assertThatThrownBy(() -> Censoring.loggedAt(0)).hasMessageContaining("above 0");
    assertThatThrownBy(() -> Priors.DEFAULT.withRhoBound(2)).hasMessageContaining("bound of rho");
    assertThatThrownBy(() -> new FlowOptions(Set.of(Dependence.ORIGIN), true, SelfDyads.KEPT))
        .hasMessageContaining("needs all");
  }
}
