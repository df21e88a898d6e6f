package io.spillover.study.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which variables have impacts, and what the message says that they hold fixed. */
class ImpactNotesTest {
  private static final RandomTables TABLES = new RandomTables(16, true, new Random(3));
  private static final String DEFINITIONS =
      """
      variables: {ratio: z / x, sender: origin(x) + 1, capped: (x - 2) * (x > 2)}
      lags:
        near: {of: x, form: monadic, weights: v}
        around: {of: x, form: monadic, weights: w}
        heavy: {of: z, form: monadic, weights: w * destination(x)}
        rivals: {of: level, form: monadic, weights: v}
        rate_near: {of: level / x, form: monadic, weights: v}
        others: {of: d, form: directed-dyad, link: ik*jm, weights: origin(z)}
        second: {of: others, form: directed-dyad, link: ik*jm, weights: destination(z)}
        third: {of: second * d, form: directed-dyad, link: ik*jm, weights: destination(z)}
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          level ~ x + I(x^2) + near + W(log(x))     |                      | x
          level ~ log(x) + log(z / x)               |                      | log(x) log(z/x)
          level ~ I(x > 1.5) + I(x > 2.5)           |                      | I(x>1.5) I(x>2.5)
          level ~ I(1) + log(x + 1) - 1             |                      | I(1) log(x+1)
          level ~ near + around                     |                      | near around
          level ~ x + lag(x, 1)                     |                      | x lag(x,1)
          level ~ I(x * z) + I((z * x)^2)           |                      | I(x*z)
          level / x ~ x + rate_near                 |                      | x rate_near
          level ~ x                                 | weights: w * destination(x) | x
          flow ~ log(origin(x) / origin(z))         |                      | log(x/z)
          flow ~ log(2 * sender) + I(-origin(z)^2)  |                      | log(2*(x+1)) I(-z^2)
          flow ~ I(origin(x) * destination(x))      |                      | I(origin(x)*destination(x))
          """)
  void shouldSayNothingOfExactImpacts(String formula, @Nullable String keys, String variables) {
    Fit fit = fit(TABLES, "ols", formula, keys);
    assertThat(fit.message()).doesNotContain("impact");
    assertThat(fit.impacts().stream().map(Impact::variable).distinct())
        .containsExactly(variables.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ols      | level ~ x + I(x > 2)            |                             | of x holds fixed the comparison in I(x>2),
          ols      | level ~ x + capped              |                             | of x holds fixed the comparison in capped,
          ols      | level ~ log(x) + W(I(x > 2))    |                             | of log(x) holds fixed the comparison in W(I(x>2)),
          ols      | level ~ x + sqrt(capped)        |                             | of x holds sqrt(capped) fixed where it has no derivative, as for u
          ols      | level ~ x + heavy               |                             | of x holds fixed the weights of heavy,
          sarar-ml | level ~ log(x)                  | weights: w * destination(x) | of log(x) holds fixed the weights of the model,
          ols      | level ~ log(x) + I(x^2)         |                             | of I(x^2) holds x fixed in log(x);
          ols      | level ~ log(x) + near           |                             | of log(x) holds x fixed in near;
          ols      | level ~ log(x) + z + I(x * z)   |                             | of log(x) holds x fixed in I(x*z);
          poisson  | count ~ log1p(x)                | exposure: x                 | of log1p(x) holds x fixed in the exposure;
          ols      | level ~ x + ratio               |                             | of x runs through ratio too, with z held fixed.
          s2sls    | level ~ x + rivals              |                             | take the endogenous term rivals as given
          """)
  void shouldSayWhatIsHeldFixed(
      String estimator, String formula, @Nullable String keys, String words) {
    assertThat(fit(TABLES, estimator, formula, keys).message()).contains(words);
  }

  @ParameterizedTest
  @CsvSource({"ols, flow", "tobit, flow * (flow > 0)"})
  void shouldGiveOnlyATotalThatIsTooCostlyToSplit(String estimator, String response) {
    Fit fit = fit(TABLES, estimator, response + " ~ d + third", null);
    assertThat(fit.message()).contains("The impact of d is given only in total");
    assertThat(fit.impacts())
        .isNotEmpty()
        .allMatch(impact -> impact.effect() == Impact.Effect.TOTAL);
    new FiniteDifferences(TABLES, study(estimator, response + " ~ d + third", null))
        .verifyTotal(FiniteDifferences.Variable.of("d"));
  }

  private static Fit fit(
      RandomTables tables, String estimator, String formula, @Nullable String keys) {
    Fit fit = new FiniteDifferences(tables, study(estimator, formula, keys)).fitted().fit();
    assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.OK);
    return fit;
  }

  private static String study(String estimator, String formula, @Nullable String keys) {
    String more =
        keys == null ? "weights: w" : keys.startsWith("weights") ? keys : "weights: w, " + keys;
    return DEFINITIONS
        + "models:\n  m: {estimator: %s, formula: \"%s\", window: 2, %s}\n"
            .formatted(estimator, formula, more);
  }
}
