package io.spillover.study.reader;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.study.UserError;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyReaderTest {
  private static final String START =
      """
      study: s
      period: year
      series:
        size: {shape: unit, kind: value}
        flow: {shape: directed, kind: sum}
      """;

  private static Study read(String text) {
    return StudyReader.read(new StringReader(text), Path.of("s.yaml"));
  }

  /** Each mistake stands on line 7, or is marked with its line. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "series | x: {shape: unit, kind: sum, tiem: t} | did you mean 'time'?",
        "series | x: {shape: units, kind: sum} | use unit, directed, undirected",
        "series | x: {shape: unit} | 'kind' is missing",
        "series | x: {shape: unit, kind: sum, period: month} | finer than the study's year",
        "series | x: {shape: unit, kind: sum, source: a} | has 'unit' instead",
        "series | x: {shape: unit, kind: value, carry: -1} | whole number from 0",
        "series | x: {shape: unit, kind: value, idle: 5} | such as 500ms",
        "series | a-b: {shape: unit, kind: value} | cannot stand in an expression",
        "series | size: {shape: unit, kind: value} | also on line 4",
        "variables | v: szie + 1 | did you mean 'size'?",
        "variables | v: v + 1 | cycle, v → v",
        "variables | v: size * flow | origin(x) or destination(x)",
        "variables | v: origin(flow) | needs a value of units",
        "variables | v: W(size) | whole term",
        "variables | size: 1 | taken by series.size on line 4",
        "variables | v: | has no value",
        "lags | l: {of: l, form: monadic, weights: flow} | cycle, l → l",
        "lags | l: {of: flow, form: monadic, weights: flow} | choose a dyadic form",
        "lags | l: {of: size, form: specific-source, weights: flow} | use form: monadic",
        "lags | l: {of: flow, form: undirected-dyad, weights: flow} | is directed",
        "lags | l: {of: size, form: monadic, weights: size} | weights link pairs",
        "lags | l: {of: flow, form: specific-target, weights: flow, link: ik} | use jm, mj",
        "lags | l: {of: size, form: monadic, weights: flow, exclusive: true} | can be exclusive",
        "lags | l: {of: size, form: monadic, weights: flow, pairing: sorted} | has a pairing",
        "lags | l: {of: lag(size, 1), form: monadic, weights: flow} | in quotes",
        "models | m: {estimator: olss, formula: size ~ 1} | use ols",
        "models | m: {estimater: ols, formula: size ~ 1} | did you mean 'estimator'?",
        "models | m: {estimator: ols, formula: size} | response ~ term",
        "models | m: {estimator: ols, formula: size ~ flow} | about dyads, but the response is"
            + " about units",
        "models | m: {estimator: ols, formula: flow ~ size} | write origin(size) or"
            + " destination(size)",
        "models | m: {estimator: ols, formula: size ~ W(size)} | add 'weights'",
        "models | m: {estimator: ols, formula: size ~ size} | also a term",
        "models | m: {estimator: ols, formula: size ~ log(size) / sqrt(size)} | I(...)",
        "models | m: {estimator: ols, formula: size ~ log(size) + log( size )} | stands twice",
        "models | m: {estimator: ols, formula: size ~ 1 - log(size)} | inside I(...)",
        "models | m: {estimator: ols, formula: size ~ 1, window: 0} | whole number from 1",
        "models | m/n: {estimator: ols, formula: size ~ 1} | cannot be a name",
      })
  void shouldNameTheLineAndTheRemedyOfAMistake(String section, String entry, String remedy) {
    String text = START + (section.equals("series") ? "" : section + ":") + "\n  " + entry + "\n";

    assertThatThrownBy(() -> read(text))
        .isInstanceOf(UserError.class)
        .hasMessageStartingWith("s.yaml:7: " + section)
        .hasMessageContaining(remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "modles: {} | did you mean 'models'?",
        "from: 1990-01 | write it like 1990",
        "level: 95 | 0.95",
        "units: flow | shape: unit",
        "units: [a, a] | twice",
        "units: member | no series 'member'",
        "grace: soon | 2d",
        "refit: {quite: 1s} | 'quiet'",
        "a: b: c | not valid YAML"
      })
  void shouldCheckTheTopLevel(String line, String remedy) {
    assertThatThrownBy(() -> read(START + line))
        .hasMessageStartingWith("s.yaml:6: ")
        .hasMessageContaining(remedy);
  }

  @Test
  void shouldNameEveryStepOfACycle() {
    assertThatThrownBy(
            () ->
                read(
                    START
                        + "variables:\n"
                        + "  a: b\n"
                        + "  b: near\n"
                        + "lags:\n"
                        + "  near: {of: a, form: monadic, weights: flow}"))
        .hasMessageContaining("a → b → near → a");
  }

  @Test
  void shouldKeepIdsAsRawText() {
    assertThat(read(START + "units: [NO, 007, null, 1e3, true]").units())
        .isEqualTo(new Units.Listed(List.of("007", "1e3", "NO", "null", "true")));
  }

  @Test
  void shouldReadLengthsOfTime() {
    Study study =
        read(START + "grace: 2 days\nmax_future: PT1H\nrefit: {quiet: 250ms, max_wait: 2m}");

    assertThat(List.of(study.grace(), study.maxFuture(), study.debounce(), study.maxWait()))
        .containsExactly(
            Duration.ofDays(2), Duration.ofHours(1), Duration.ofMillis(250), Duration.ofMinutes(2));
  }

  @Test
  void shouldTakeVariablesThatShareTheirPartsInLinearTime() {
    String chain =
        IntStream.range(1, 80)
            .mapToObj(i -> "  v%d: v%d + v%2$d\n".formatted(i, i - 1))
            .collect(joining());

    assertThat(
            read(START
                    + "variables:\n  v0: size\n"
                    + chain
                    + "models:\n  m: {estimator: ols, formula: size ~ v79}")
                .models())
        .containsKey("m");
  }

  @Test
  void shouldWarnOnlyOfALagOfTheResponseInItsOwnPeriod() {
    String model =
        START
            + "  x: {shape: unit, kind: value}\n"
            + "models:\n"
            + "  m: {estimator: ols, weights: flow, formula: \"size ~ %s\"}";

    assertThat(read(model.formatted("W(log(size))")).models().get("m").notes())
        .singleElement()
        .asString()
        .contains("exogenous");
    assertThat(read(model.formatted("W(x) + W(lag(size, 1))")).models().get("m").notes()).isEmpty();
  }
}
