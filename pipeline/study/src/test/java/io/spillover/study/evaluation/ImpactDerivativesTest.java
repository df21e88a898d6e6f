package io.spillover.study.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.spatial.SpatialCount;
import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.UnitImpact;
import io.spillover.study.Words;
import io.spillover.study.evaluation.FiniteDifferences.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Impacts against finite differences of each model's own mean. */
class ImpactDerivativesTest {
  private static final RandomTables UNITS = new RandomTables(30, false, new Random(1));
  private static final RandomTables DYADS = new RandomTables(8, true, new Random(2));

  /** The formulas for each estimator. Raise it with -Dformulas=50 for a wider search. */
  private static final int FORMULAS = Integer.getInteger("formulas", 2);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ols             | level ~                    | errors: robust
          probit          | level > 0 ~                |
          poisson         | count ~                    | exposure: x * z
          negbin          | count^2 ~                  | exposure: sqrt(x)
          tobit           | level * (level > 0) ~      |
          threshold-tobit | (exp(level) - 0.5) * (exp(level) > 0.5) ~ |
          s2sls           | level ~ W(level) +         |
          sarar-ml        | level ~                    | error_weights: v, normalize: minmax
          sarar-ml        | level ~                    | dummies: period
          sarar-ml        | level ~                    | weights: [w, v]
          sarar-gs2sls    | level ~                    | heteroskedastic: true
          count-nlls      | count ~                    |
          count-fgnlls    | count ~                    | exposure: x + z
          count-gmm       | count ~                    | exposure: x
          od-probit       | level > 0 ~                | draws: 100, burn_in: 100
          """)
  void shouldDifferentiateRandomFormulasOfUnits(String estimator, String start, String keys) {
    verifyRandom(
        UNITS,
        estimator,
        keys,
        List.of(Variable.of("x"), Variable.of("z")),
        formulas -> {
          List<String> others = List.of("x", "z");
          String near = formulas.monadicLag(formulas.around("x", others));
          String far = formulas.monadicLag(formulas.around(near, others));
          return start
              + " x + z + I(%s) + %s + %s"
                  .formatted(
                      formulas.around("x", others),
                      formulas
                          .oneOf(List.of("W(%s)", "z:W(%s)", "x:I(%s)"))
                          .formatted(formulas.around("x", others)),
                      formulas.oneOf(
                          List.of(
                              near,
                              far,
                              "W(" + near + ")",
                              "x:" + near,
                              "I(" + formulas.around(far, List.of(near, "x")) + ")")));
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ols       | flow ~              |
          probit    | flow > 0 ~          |
          poisson   | flows ~             | exposure: origin(x) * d
          tobit     | flow * (flow > 0) ~ |
          od-ml     | flow ~              |
          od-ml     | flow ~              | separable: true
          od-probit | flow > 0 ~          | draws: 100, burn_in: 100
          od-tobit  | flow * (flow > 0) ~ | draws: 100, burn_in: 100, censor_at: 0
          """)
  void shouldDifferentiateRandomFormulasOfDyads(String estimator, String start, String keys) {
    verifyRandom(
        DYADS,
        estimator,
        keys,
        List.of(Variable.of("x"), Variable.of("d")),
        formulas -> {
          List<String> others = List.of("origin(x)", "destination(x)", "d");
          String near = formulas.monadicLag(formulas.around("x", List.of("x")));
          String first =
              formulas.lag(formulas.around("d", others), formulas.oneOf(lagOptions(false)));
          String second =
              formulas.lag(formulas.around(first, others), formulas.oneOf(lagOptions(false)));
          return start
              + " origin(x) + d + I(%s) + %s + %s"
                  .formatted(
                      formulas.around("destination(x)", others),
                      formulas.oneOf(List.of("origin(%s)", "d:destination(%s)")).formatted(near),
                      formulas.oneOf(List.of(first, second, "origin(x):log1p(" + first + ")")));
        });
  }

  /** Fits random formulas until enough of them have impacts, as most must. */
  private static void verifyRandom(
      RandomTables tables,
      String estimator,
      @Nullable String keys,
      List<Variable> variables,
      Function<RandomFormulas, String> formula) {
    Random random = new Random((estimator + keys + variables.get(1).name()).hashCode());
    int verified = 0;
    for (int tried = 0; verified < FORMULAS && tried < 3 * FORMULAS; tried++) {
      RandomFormulas formulas = new RandomFormulas(random);
      String model =
          model(
              estimator, formula.apply(formulas), "window: 2" + (keys == null ? "" : ", " + keys));
      FiniteDifferences differences = new FiniteDifferences(tables, formulas.lags() + model);
      Fit fit = differences.fitted().fit();
      if (!fit.impacts().isEmpty()) {
        assertThat(variablesOf(fit))
            .containsExactlyElementsOf(variables.stream().map(Variable::name).toList());
        variables.forEach(differences::verify);
        verified++;
      }
    }
    assertThat(verified).isEqualTo(FORMULAS);
  }

  /** Every form, link, exclusion and pairing that go together. */
  private static List<String> lagOptions(boolean undirected) {
    List<String> options = new ArrayList<>();
    for (SpatialLag.Form form : SpatialLag.Form.values()) {
      String name = Words.of(form).replace('_', '-');
      if (form == SpatialLag.Form.MONADIC
          || (form == SpatialLag.Form.UNDIRECTED_DYAD) != undirected) {
        continue;
      }
      for (SpatialLag.Link link : form.links()) {
        String written = Words.of(link).replace("_plus_", "+").replace("_times_", "*");
        for (String exclusive :
            name.startsWith("specific")
                ? List.of("false")
                : List.of("false", "true", "same-role")) {
          for (String pairing : undirected ? List.of("both", "sorted") : List.of("both")) {
            options.add(
                "form: %s, link: \"%s\", exclusive: %s, pairing: %s"
                    .formatted(name, written, exclusive, pairing));
          }
        }
      }
    }
    return options;
  }

  static Stream<String> everyDyadicLag() {
    return Stream.concat(lagOptions(false).stream(), lagOptions(true).stream());
  }

  /** A unit's variable has entries of its own in the lag, so each weight of the lag is tested. */
  @ParameterizedTest
  @MethodSource("everyDyadicLag")
  void shouldDifferentiateThroughEveryDyadicLag(String options) {
    boolean undirected = options.contains("undirected");
    RandomFormulas formulas = new RandomFormulas(new Random(options.hashCode()));
    String lag =
        formulas.lag((undirected ? "u" : "d") + " * origin(x)^2 / destination(x)", options);
    String formula = (undirected ? "tie" : "flow") + " ~ origin(x) + destination(x):" + lag;
    verified(DYADS, formulas.lags() + model("ols", formula, ""), Variable.of("x"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"undirected-dyad", "directed-dyad, link: ik*jm", "aggregate-source"})
  void shouldMoveBothOrientationsOfAnUndirectedVariable(String form) {
    String lags =
        "lags:\n  near: {of: u^2, weights: w, form: %s}\n  far: {of: near, weights: v, form: directed-dyad}\n"
            .formatted(form);
    verified(DYADS, lags + model("ols", "tie ~ u + near + far", ""), Variable.of("u"));
  }

  @ParameterizedTest
  @CsvSource({"ols, keep", "poisson, keep", "tobit, keep", "od-ml, keep", "od-ml, intra"})
  void shouldGiveSelfDyadsTheirOwnEffect(String estimator, String selfDyads) {
    String lags = "lags: {near: {of: x, form: monadic, weights: v}}\n";
    String formula = "flows - 1 ~ origin(x) + I(origin(x) * destination(x)) + d:destination(near)";
    Fit fit =
        verified(
            DYADS, lags + model(estimator, formula, "self_dyads: " + selfDyads), Variable.of("x"));
    assertThat(fit.impacts()).anyMatch(impact -> impact.effect() == Impact.Effect.INTRA);
  }

  @ParameterizedTest
  @ValueSource(strings = {"poisson", "sarar-ml"})
  void shouldDifferentiateByAnExpressionOrAnEarlierValue(String estimator) {
    String lags = "variables: {size: log(z)}\nlags: {near: {of: x, form: monadic, weights: v}}\n";
    String formula =
        "count ~ log(z) + I(log(z)^2) + W(size) + lag(x,1) + lag(near,1) + log(lag(x^2,1)) + x +"
            + " sum(x,3)";
    String keys = estimator.equals("poisson") ? "window: 2, exposure: z * x / 1000" : "window: 2";
    FiniteDifferences differences =
        new FiniteDifferences(UNITS, lags + model(estimator, formula, keys));
    assertThat(variablesOf(differences.fitted().fit())).containsExactly("size", "lag(x,1)", "x");
    differences.verify(new Variable("size", "z", RandomTables.NOW, Variable.logOf("z").move()));
    differences.verify(Variable.earlier("x"));
    differences.verify(Variable.of("x"));
  }

  @Test
  void shouldDifferentiateWithinTheLevelsOfAFactor() {
    verified(
        UNITS,
        model("poisson", "count ~ x + factor(z > 1.5) * I(x^2)", "window: 2"),
        Variable.of("x"));
    verified(
        DYADS,
        model("ols", "flow ~ origin(x) + factor(origin(z) > 1.5):log(destination(x))", ""),
        Variable.of("x"));
  }

  @Test
  void shouldTreatAFunctionOfOneMemberAsThatUnitsVariable() {
    String variables = "variables: {sender: origin(x)}\n";
    String formula =
        "flow ~ log(sender) + destination(log(x)) + I(log(origin(x)) * log(destination(x)))";
    Fit fit = verified(DYADS, variables + model("od-ml", formula, ""), Variable.logOf("x"));
    assertThat(variablesOf(fit)).containsExactly("log(x)");
  }

  @Test
  void shouldDifferentiateEveryUnitsCountByOneUnitsVariable() {
    String lags = "lags: {near: {of: sqrt(x), form: monadic, weights: v}}\n";
    String formula = "count ~ x + I(x^2) + log1p(near) + W(I(x * z))";
    FiniteDifferences differences =
        new FiniteDifferences(
            UNITS, lags + model("count-fgnlls", formula, "window: 2, exposure: x + near"));
    ModelFitter.Fitted fitted = differences.fitted();
    List<UnitImpact> impacts =
        SpatialCount.FGNLLS.impactsOf("u00007", fitted.sample(), fitted.fit());
    assertThat(impacts).extracting(UnitImpact::variable).containsExactly("x");
    differences.verifyUnit(Variable.of("x"), "u00007", impacts.get(0).derivatives());
  }

  private static Fit verified(RandomTables tables, String yaml, Variable variable) {
    FiniteDifferences differences = new FiniteDifferences(tables, yaml);
    Fit fit = differences.fitted().fit();
    assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.OK);
    differences.verify(variable);
    return fit;
  }

  private static List<String> variablesOf(Fit fit) {
    return fit.impacts().stream().map(Impact::variable).distinct().toList();
  }

  private static String model(String estimator, String formula, String keys) {
    return "models:\n  m: {estimator: %s, formula: \"%s\", %s}\n"
        .formatted(estimator, formula, keys.contains(" weights:") ? keys : "weights: w, " + keys);
  }
}
