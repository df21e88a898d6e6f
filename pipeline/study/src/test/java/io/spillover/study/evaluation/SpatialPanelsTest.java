package io.spillover.study.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How a study states dynamic panels and several spatial lags. */
class SpatialPanelsTest {
  private static final RandomTables TABLES = new RandomTables(40, false, new Random(4));

  /** These two years have the same complete rows if a model reads the past, and x at no time. */
  private static final String PANEL = "weights: w > 0, window: 2, fixed_effects: [unit]";

  @ParameterizedTest
  @CsvSource({"sarar-ml, ''", "s2sls, + W(log(count+30*z))"})
  void shouldGiveTheLongRunHoweverThePastIsSpelt(String estimator, String ownLag) {
    Fit fit =
        fit(
            estimator,
            "log(count + 30*z) ~ z + log(lag(count + z*30, 1)) + W(lag(log(count + 30*z), 1))"
                + ownLag,
            PANEL);

    double lambda =
        fit.coefficient(ownLag.isEmpty() ? "spatial_lag" : "W(log(count+30*z))").value();
    double past =
        fit.coefficient("log(lag(count+z*30,1))").value()
            + fit.coefficient("W(lag(log(count+30*z),1))").value();
    assertThat(fit.impacts())
        .as(fit.message())
        .filteredOn(
            impact ->
                impact.variable().equals("long_run:z") && impact.effect() == Impact.Effect.TOTAL)
        .singleElement()
        .satisfies(
            impact ->
                assertThat(impact.estimate().value())
                    .isCloseTo(
                        fit.coefficient("z").value() / (1 - lambda - past),
                        withinPercentage(1e-6)));
    assertThat(fit.message()).contains("only 2 periods", "Nickell");
  }

  @Test
  void shouldGiveNoLongRunThroughAnotherFunctionOfThePast() {
    Fit fit = fit("sarar-ml", "count ~ z + lag(z, 1) + log(lag(count, 1))", PANEL);
    assertThat(fit.message()).contains("no long-run impacts, because log(lag(count,1))", "Nickell");
    assertThat(fit.impacts())
        .isNotEmpty()
        .noneMatch(impact -> impact.variable().startsWith("long_run"));
  }

  @Test
  void shouldWarnOfNoBiasWithoutAnEarlierResponse() {
    assertThat(fit("sarar-ml", "count / z ~ z + lag(z, 1)", PANEL).message()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sarar-ml", "sarar-gs2sls"})
  void shouldNameEachLagByItsWeights(String estimator) {
    Fit fit =
        fit(
            estimator,
            "level ~ x + z",
            "weights: [w, 2 * v], window: 2, tests: {same: \"spatial_lag:w = spatial_lag:2*v\"}");
    assertThat(fit.terms()).containsSubsequence("spatial_lag:w", "spatial_lag:2*v");
  }

  @ParameterizedTest
  @CsvSource({"ols, 'w, v', takes one set of weights", "sarar-ml, 'w, w', stands twice"})
  void shouldRefuseAListOfWeightsThatCannotBeFitted(
      String estimator, String weights, String words) {
    assertThatThrownBy(() -> fit(estimator, "level ~ x", "weights: [" + weights + "]"))
        .hasMessageContaining(words);
  }

  private static Fit fit(String estimator, String formula, String keys) {
    String model =
        "models:\n  m: {estimator: %s, formula: \"%s\", %s}\n".formatted(estimator, formula, keys);
    Fit fit = new FiniteDifferences(TABLES, model).fitted().fit();
    assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.OK);
    return fit;
  }
}
