package io.spillover.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Sample.Dummy;
import io.spillover.spatial.Sample.Errors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Absorbed effects must give what explicit dummies give. */
class AbsorbedEffectsTest {
  private static final int UNITS = 14;
  private static final int PERIODS = 6;
  private static final Regressor X = new Regressor("x", Role.OWN);
  private static final Regressor Z = new Regressor("z", Role.OWN);
  private static final Regressor SIZE = new Regressor("size", Role.OWN);
  private static final Regressor LAG = new Regressor("y", Role.NEIGHBOURS);
  private static final List<Grouping> TWO_WAY = List.of(Grouping.UNIT, Grouping.PERIOD);

  private static Term term(Regressor regressor) {
    return new Term(regressor.variable(), List.of(regressor));
  }

  /** On a ring. The last unit exists in the last period only, and the first has only zeros. */
  private static Sample panel(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Slice> slices = new ArrayList<>();
    for (int t = 0; t < PERIODS; t++) {
      int n = t == PERIODS - 1 ? UNITS : UNITS - 1;
      double[] x = random.doubles(n, -1, 1).toArray();
      double[] y = new double[n];
      Arrays.setAll(y, i -> i == 0 ? 0 : 1 + random.nextInt((int) (6 * Math.exp(x[i] + i % 3))));
      int[] from = IntStream.range(0, 2 * n).map(k -> k / 2).toArray();
      int[] to = IntStream.range(0, 2 * n).map(k -> (k / 2 + 1 + 2 * (k % 2)) % n).toArray();
      slices.add(
          Slice.builder(
                  "t" + t, Rows.ofUnits(IntStream.range(0, n).mapToObj(i -> "u" + i).toList()), y)
              .values(X, x)
              .values(Z, random.doubles(n, 100, 101).toArray())
              .values(SIZE, IntStream.range(0, n).mapToDouble(i -> 0.1 * i).toArray())
              .values(LAG, y)
              .weights(
                  Normalization.ROW.apply(
                      Weights.of(n, from, to, random.doubles(2L * n, 1, 2).toArray())))
              .build());
    }
    return new Sample("y", List.of(Term.INTERCEPT, term(X), term(Z)), slices, 0.95, seed);
  }

  private static double statistic(Fit fit, String name) {
    return fit.statistics().stream()
        .filter(statistic -> statistic.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + name + ": " + fit.message()))
        .value();
  }

  private static double[] prediction(Fit fit, String name) {
    return fit.predictions().stream()
        .filter(prediction -> prediction.predictor().equals(name))
        .findFirst()
        .orElseThrow()
        .values();
  }

  private static void assertSame(double[] actual, double[] expected) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.length; i++) {
      assertThat(actual[i]).isCloseTo(expected[i], within(1e-6));
    }
  }

  static Stream<Estimator> estimators() {
    return Stream.of(new Ols(), new Poisson());
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void shouldAgreeWithDummiesInEveryResult(Estimator estimator) {
    for (long seed = 0; seed < 5; seed++) {
      for (Errors errors : List.of(Errors.DEFAULT, Errors.ROBUST)) {
        Sample sample = panel(seed).withErrors(errors);
        Fit absorbed = estimator.fit(sample.withFixedEffects(TWO_WAY));
        Fit dummies = estimator.fit(sample.withDummies(Set.of(Dummy.UNIT, Dummy.PERIOD)));
        assertThat(absorbed.terms()).containsExactly("x", "z");
        for (String name : absorbed.terms()) {
          Estimate own = absorbed.coefficient(name);
          Estimate other = dummies.coefficient(name);
          assertSame(
              new double[] {own.value(), own.lower()}, new double[] {other.value(), other.lower()});
        }
        for (Fit.Statistic own : absorbed.statistics()) {
          if (!own.name().matches("f|f_p_value|within.*|iterations|wald.*")) {
            assertThat(own.value())
                .as(own.name())
                .isCloseTo(statistic(dummies, own.name()), within(1e-6));
          }
        }
        assertThat(statistic(absorbed, "residual_moran")).isFinite();
        assertSame(prediction(absorbed, "reduced"), prediction(dummies, "reduced"));
        assertSame(
            absorbed.impacts().stream().mapToDouble(i -> i.estimate().value()).toArray(),
            dummies.impacts().stream().mapToDouble(i -> i.estimate().value()).toArray());
      }
    }
  }

  @Test
  void shouldDropAndCountTheRowsThatAreFittedExactly() {
    for (Sample sample :
        List.of(panel(1).withFixedEffects(TWO_WAY), panel(1).withDummies(Set.of(Dummy.UNIT)))) {
      Fit fit = new Poisson().fit(sample);
      assertThat(statistic(fit, "singletons")).isEqualTo(1);
      assertThat(statistic(fit, "all_zero")).isEqualTo(PERIODS);
      assertThat(statistic(fit, "n")).isEqualTo((UNITS - 2) * PERIODS);
      assertThat(fit.message()).contains("Dropped 7 rows");
      double[] reduced = prediction(fit, "reduced");
      assertThat(IntStream.range(0, UNITS).filter(i -> Double.isNaN(reduced[i])))
          .containsExactly(0, UNITS - 1);
    }
    Fit negbin = new NegativeBinomial().fit(panel(1).withDummies(Set.of(Dummy.UNIT)));
    assertThat(statistic(negbin, "all_zero")).isEqualTo(PERIODS);
  }

  @Test
  void shouldAgreeWithDummiesInTwoStages() {
    Sample sample =
        panel(2).withTerms(List.of(Term.INTERCEPT, new Term("W(y)", List.of(LAG)), term(X)));
    for (Errors errors : List.of(Errors.ROBUST, Errors.BY_UNIT, Errors.DEFAULT)) {
      Fit absorbed = new SpatialTwoStage().fit(sample.withErrors(errors).withFixedEffects(TWO_WAY));
      Fit dummies =
          new SpatialTwoStage()
              .fit(sample.withErrors(errors).withDummies(Set.of(Dummy.UNIT, Dummy.PERIOD)));
      assertThat(absorbed.terms()).containsExactly("W(y)", "x");
      double rows = (UNITS - 1) * PERIODS;
      double ratio = errors == Errors.DEFAULT ? rows / (rows - (UNITS - 1) - (PERIODS - 1)) : 1;
      assertSame(
          new double[] {absorbed.values()[0], absorbed.covariance("W(y)", "x")},
          new double[] {dummies.values()[1], ratio * dummies.covariance("W(y)", "x")});
      assertThat(absorbed.status()).isEqualTo(dummies.status());
      if (absorbed.status() == Fit.Status.OK) {
        assertSame(prediction(absorbed, "reduced"), prediction(dummies, "reduced"));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void shouldOmitATermThatTheEffectsExplainAndGiveItNoImpact(Estimator estimator) {
    Sample sample =
        panel(3)
            .withTerms(List.of(term(SIZE), term(Z), new Term("size:x", List.of(SIZE, X))))
            .withFixedEffects(TWO_WAY);
    Fit fit = estimator.fit(sample);
    assertThat(fit.terms()).containsExactly("z", "size:x");
    assertThat(fit.message()).containsPattern("Omitted as collinear.*: size\\.");
    assertThat(fit.impacts()).extracting(Impact::variable).contains("x").doesNotContain("size");
    Slice changed = sample.lastSlice().toBuilder().values(SIZE, new double[UNITS]).build();
    assertThatThrownBy(() -> Scenario.of(estimator, sample, fit, changed, 0, 1))
        .hasMessageContaining("the change moves size");
  }

  @Test
  void shouldScaleAScenarioByEachRowsFittedMean() {
    Sample sample = panel(4).withFixedEffects(TWO_WAY);
    Fit fit = new Poisson().fit(sample);
    Slice last = sample.lastSlice();
    Slice changed =
        last.toBuilder().values(X, Arrays.stream(last.values(X)).map(x -> x + 1).toArray()).build();
    double[] mean = prediction(fit, "reduced");
    double factor = Math.expm1(fit.coefficient("x").value());
    assertSame(
        Scenario.of(new Poisson(), sample, fit, changed, 50, 1).estimate(),
        IntStream.range(0, UNITS)
            .mapToDouble(i -> factor * (Double.isNaN(mean[i]) ? last.response()[i] : mean[i]))
            .toArray());
  }

  @Test
  void shouldFailWhereNothingIsLeftOrEffectsCannotBeAbsorbed() {
    IntFunction<Sample> absorbing = seed -> panel(seed).withFixedEffects(TWO_WAY);
    for (Estimator other : List.of(new Probit(), new NegativeBinomial())) {
      assertThat(other.fit(absorbing.apply(5)).message()).contains("cannot absorb");
    }
    assertThat(new Ols().fit(absorbing.apply(5).withTerms(List.of(term(SIZE)))).message())
        .contains("Add a term that varies");
    Grouping eachRow = Grouping.of(Grouping.Key.UNIT, Grouping.Key.PERIOD);
    assertThat(new Ols().fit(panel(5).withFixedEffects(List.of(eachRow))).message())
        .contains("fit every row exactly");
    assertThat(new Ols().fit(panel(5).withFixedEffects(List.of(Grouping.DYAD))).message())
        .contains("The rows are units");
  }
}
