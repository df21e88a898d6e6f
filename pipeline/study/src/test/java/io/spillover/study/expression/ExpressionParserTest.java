package io.spillover.study.expression;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionParserTest {
  private static double value(String text) {
    Binder binder =
        new Binder(
            name -> {
              throw new ExpressionError("no " + name);
            });
    return binder.bind(text, ExpressionParser.parse(text)).fillValue().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1 + 2 * 3; 7",
        "(1 + 2) * 3; 9",
        "8 / 4 / 2; 1",
        "8 - 4 - 2; 2",
        "2 ^ 3 ^ 2; 512",
        "-2 ^ 2; -4",
        "2 ^ -1; 0.5",
        "1 + 1 > 1; 1",
        "2 <= 2; 1",
        "2 < 2; 0",
        "1 != 1; 0",
        "1 == 1; 1",
        "1e2 + .5; 100.5",
        "sqrt(abs(-9)); 3",
        "log1p(0) + exp(0); 1",
        "sum(2, 3); 6",
        "log(0); NaN",
        "1 / 0; NaN",
        "log(-1) > 0; NaN",
        "log(0) ^ 0; NaN",
        "logit(0); NaN",
        "logit(1); NaN",
        "logit(2); NaN",
        "0 * exp(1000); NaN"
      })
  void shouldFollowTheRulesOfArithmeticAndOfMissingValues(String text, double expected) {
    assertThat(value(text)).isEqualByComparingTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1 +; ends where",
        "(1; ')'",
        "a = 1; write ==",
        "a & b; multiply",
        "lgo(a); did you mean 'log'",
        "lag(a); whole number",
        "lag(a, -1); whole number",
        "sum(a, 0); whole number",
        "a b; an operator",
        "1e999; too large",
        "1 < 2 < 3; character 7"
      })
  void shouldSayWhatIsWrong(String text, String message) {
    assertThatThrownBy(() -> ExpressionParser.parse(text))
        .isInstanceOf(ExpressionError.class)
        .hasMessageContaining(message);
  }

  @Test
  void shouldNameTermsByTheirTextWithoutSpaces() {
    Formula formula =
        Formula.parse("log(y + 1) ~ log(gdp / pop) + a : W(b) + I(x ^ 2) + lag(x, 1) - 1");

    assertThat(formula.response().text()).isEqualTo("log(y+1)");
    assertThat(formula.intercept()).isFalse();
    assertThat(formula.terms().stream().map(Formula::name))
        .containsExactly("log(gdp/pop)", "a:W(b)", "I(x^2)", "lag(x,1)");
  }

  @ParameterizedTest
  @CsvSource({
    "asinh(0), 0",
    "asinh(1e-12), 1e-12",
    "asinh(-0.75), -0.6931471805599453",
    "asinh(1e300), 691.4686750787737",
    "logit(0.8), 1.3862943611198906"
  })
  void shouldComputeAsinhAndLogitOverTheirWholeRange(String text, double expected) {
    assertThat(value(text)).isCloseTo(expected, withinPercentage(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "x * z, x z x:z",
    "z + x * z + z:x, z x x:z",
    "a * b * c, a b c a:b a:c b:c a:b:c",
    "a:b * W(c), W(c) a:b a:b:W(c)",
    "x * x, x"
  })
  void shouldCrossTermsAsRDoes(String terms, String names) {
    assertThat(Formula.parse("y ~ " + terms).terms().stream().map(Formula::name))
        .containsExactly(names.split(" "));
  }

  @ParameterizedTest
  @CsvSource({"x + x, twice", "x * 2, I(...)", "2 * x, I(...)", "a*b*c*d*e*f*g*h*i, cross fewer"})
  void shouldRefuseFormulasThatCannotBeMeant(String terms, String message) {
    assertThatThrownBy(() -> Formula.parse("y ~ " + terms)).hasMessageContaining(message);
  }

  @Test
  void shouldRefuseDeepNestingAndAnyNonsenseWithAMessage() {
    assertThatThrownBy(() -> ExpressionParser.parse("(".repeat(1900) + "1" + ")".repeat(1900)))
        .hasMessageContaining("deeper");
    String[] pieces =
        "( ) , + - * / ^ < = ! ~ : a 1 .5 e lag( sum( W( I( origin( log( é".split(" ", -1);
    Random random = new Random(1);
    int parsed = 0;
    for (int trial = 0; trial < 50_000; trial++) {
      String text =
          random
              .ints(1 + random.nextInt(7), 0, pieces.length)
              .mapToObj(piece -> pieces[piece])
              .collect(joining());
      try {
        Formula.parse("y ~ " + text);
        parsed++;
      } catch (ExpressionError e) {
        assertThat(e.getMessage()).isNotBlank();
      }
    }
    assertThat(parsed).isGreaterThan(500);
  }
}
