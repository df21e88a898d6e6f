package io.spillover.app.montecarlo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.app.Workspace;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work = new Workspace(directory);
  }

  private Workspace simulate(String arguments) {
    Workspace.Outcome outcome =
        Workspace.spillover(
            Stream.concat(
                    Stream.of("simulate", "--out", work.path("").toString()),
                    Stream.of(arguments.split(" ", -1)))
                .toArray(String[]::new));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return work;
  }

  private Workspace withKeys(String keys) {
    return work.study(work.read("study.yaml").replace("weights: link", "weights: link, " + keys));
  }

  private double[] estimate(String term) {
    String line =
        work.lines("coefficients.csv", "model,").stream()
            .filter(row -> row.contains("," + term + ","))
            .findFirst()
            .orElseThrow();
    return Stream.of(line.split(",", -1))
        .skip(2)
        .limit(2)
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "ols --periods 2, x1, 0.5",
    "probit, x2, -0.4",
    "poisson --formula y~x+W(x), W(x), -0.4",
    "negbin --weights world --periods 3, dispersion, 0.5",
    "tobit, sigma2, 1",
    "threshold-tobit --weights ring:900, threshold, 1",
    "s2sls --weights queen:30x30, W(y), 0.4",
    "sarar-ml, spatial_error, 0.3",
    "sarar-gs2sls --weights lattice:30x30, spatial_lag, 0.4",
    "count-nlls, spatial_lag, 0.3",
    "count-fgnlls --set dispersion=0.3, spatial_lag, 0.3",
    "count-gmm --set spatial_lag=-0.4, spatial_lag, -0.4",
    "od-ml, rho_o, 0.25",
    "od-probit, x2, 0.5",
    "od-tobit, rho_d, 0.3",
    "od-probit --formula y~x, spatial_lag, 0.4"
  })
  void shouldWriteAStudyThatRecoversItsTrueValues(String arguments, String term, double truth) {
    simulate(arguments).fitted();
    double[] estimate = estimate(term);

    assertThat(work.lines("fits.csv", "model,")).singleElement().asString().contains(",ok,");
    assertThat(estimate[0]).isCloseTo(truth, within(3.5 * estimate[1]));
    assertThat(estimate[1]).isLessThan(0.25);
  }

  @Test
  void shouldRepeatItselfForOneSeedOnTheUsersWeightsAndOverwriteNothingElse() {
    work.csv("mine.csv", "source,target,w a,b,2 b,c,1 c,a,1 c,d,3");
    String arguments = "ols --weights " + work.path("mine.csv");
    String first = simulate(arguments).read("units.csv");

    assertThat(first.lines()).hasSize(5);
    assertThat(simulate(arguments).read("units.csv")).isEqualTo(first);
    assertThat(simulate(arguments + " --seed 2").read("units.csv")).isNotEqualTo(first);
    assertThat(
            Workspace.spillover(
                    "simulate", "ols", "--out", work.study("study: mine").path("").toString())
                .err())
        .contains("was not simulated");
  }

  @Test
  void shouldTabulateAConsistentAndABiasedEstimator() {
    String table =
        Workspace.spillover(
                "simulate",
                "s2sls",
                "--trials",
                "200",
                "--against",
                "ols",
                "--weights",
                "ring:300",
                "--set",
                "spatial_lag=0.6")
            .out();
    Function<String, double[]> row =
        label ->
            Stream.of(
                    table
                        .lines()
                        .filter(line -> line.matches(" *" + label + " +x1 .*"))
                        .findFirst()
                        .orElseThrow()
                        .strip()
                        .split(" +", -1))
                .skip(2)
                .mapToDouble(Double::parseDouble)
                .toArray();
    double[] good = row.apply("s2sls");
    double[] biased = row.apply("ols");

    assertThat(good[1]).isCloseTo(0.5, within(0.02));
    assertThat(good[5]).isCloseTo(good[2] / good[4], within(0.03));
    assertThat(good[6]).isBetween(0.9, 0.99);
    assertThat(biased[1]).isGreaterThan(0.58);
    assertThat(biased[3]).isCloseTo(Math.hypot(biased[1] - 0.5, biased[2]), within(0.003));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "olss --trials 5 | did you mean 'ols'", "ols | nothing to do",
            "ols --trials 5 --set x9=1 | x9 is not in the model",
            "ols --trials 5 --weights nowhere | is no file",
        "sarar-ml --trials 5 --set spatial_lag=1.5 | cannot simulate",
            "ols --trials 5 --formula y~log(x) | cannot be drawn",
            "poisson --trials 5 --set x1=900 | overflows",
            "ols --trials 5 --x gamma | is not a distribution"
      })
  void shouldRefuseWhatItCannotSimulate(String arguments, String message) {
    Workspace.Outcome outcome = Workspace.spillover(("simulate " + arguments).split(" ", -1));

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(message);
  }

  @Test
  void shouldShipTheBordersOfTheContiguousStates() {
    Geography states = Geography.named("us-states");
    Map<String, Long> degree =
        states.links().stream()
            .collect(Collectors.groupingBy(Geography.Link::source, Collectors.counting()));

    assertThat(states.links()).hasSize(2 * 107).doesNotHaveDuplicates();
    assertThat(degree)
        .hasSize(48)
        .containsAllEntriesOf(Map.of("MO", 8L, "TN", 8L, "CO", 7L, "KY", 7L, "ME", 1L, "FL", 2L));
  }

  @Test
  void shouldTakeAnExposureAndClusteredStandardErrorsFromTheStudy() {
    simulate("poisson --periods 3").fitted();
    double[] plain = estimate("x1");

    withKeys("exposure: exp(x1), errors: unit").fitted();

    assertThat(estimate("x1")[0]).isCloseTo(plain[0] - 1, within(1e-8));
    assertThat(estimate("x1")[1])
        .isNotEqualTo(plain[1])
        .isCloseTo(plain[1], within(0.2 * plain[1]));
    assertThat(work.number("statistics.csv", "model,1003,clusters,")).isEqualTo(400);
  }

  @Test
  void shouldGiveOneUnitsDerivativeAsTheLimitOfASmallChange() {
    simulate("count-gmm --weights ring:200");
    withKeys("steps: 1")
        .study(
            work.read("study.yaml")
                + """
                scenarios:
                  slope: {model: model, derivative: x1, units: 7}
                  nudge: {model: model, change: x1, units: 7, by: 1e-6}\
                """)
        .fitted();

    for (int unit = 1; unit <= 200; unit++) {
      assertThat(work.number("scenarios.csv", "slope,all," + unit + ","))
          .isCloseTo(1e6 * work.number("scenarios.csv", "nudge,all," + unit + ","), within(1e-5));
    }
    assertThat(work.number("summaries.csv", "nudge,all,changed,"))
        .isEqualTo(work.number("scenarios.csv", "nudge,all,7,"));
  }

  @Test
  void shouldExportTheDrawsBehindTheEstimatesAndTheMeansOfAScenario() {
    simulate("od-probit --weights lattice:4x4");
    withKeys(
            "rho: [rho_d], draws: 2000, burn_in: 800, export_draws: true, priors: {terms: {x2:"
                + " {mean: 0.2, variance: 1e-8}}}")
        .study(
            work.read("study.yaml")
                + "scenarios: {up: {model: model, change: x1, units: 7, by: 1}}")
        .fitted();
    ToDoubleFunction<Stream<String>> meanOfLast =
        lines ->
            lines
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
                .average()
                .orElseThrow();
    List<String> draws =
        work.lines("draws.csv", "model,all,").stream()
            .filter(line -> line.contains(",rho_d,"))
            .toList();

    assertThat(draws).hasSize(2000);
    assertThat(meanOfLast.applyAsDouble(draws.stream()))
        .isCloseTo(estimate("rho_d")[0], within(1e-12));
    assertThat(work.read("fit/coefficients.csv")).doesNotContain("rho_o");
    assertThat(estimate("x2")[0]).isCloseTo(0.2, within(1e-3));
    assertThat(work.number("summaries.csv", "up,all,as_origin,"))
        .isCloseTo(
            work.lines("scenarios.csv", "up,all,,7,").stream()
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[1]))
                .average()
                .orElseThrow(),
            within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"drop, 600, false", "keep, 603, false", "intra, 603, true", "zero, 625, false"})
  void shouldTreatSelfDyadsAsTheStudySays(String choice, int rows, boolean dummy) {
    simulate("od-ml")
        .write(
            "dyads.csv",
            work.read("dyads.csv") + "1001,1,1,3,0.5\n1001,2,2,4,0.1\n1001,3,3,2,-1\n");
    withKeys("separable: true, self_dyads: " + choice).fitted();

    assertThat(work.number("statistics.csv", "model,all,n,")).isEqualTo(rows);
    assertThat(work.read("fit/coefficients.csv").contains("(Intra)")).isEqualTo(dummy);
    assertThat(estimate("rho_w")[0])
        .isCloseTo(-estimate("rho_d")[0] * estimate("rho_o")[0], within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a\tb,a,1 | control character",
        ",a,1 | source is empty",
        "a,b,2 | repeated",
        "b,a,-1 | negative"
      })
  void shouldStopAtAnyFaultInAFileOfLinks(String row, String message) throws IOException {
    Path file =
        Files.writeString(
            work.path("w.csv"), "source,target,w\na,b,1\n" + row, StandardCharsets.ISO_8859_1);

    assertThat(
            Workspace.spillover("simulate", "ols", "--trials", "2", "--weights", file.toString())
                .err())
        .contains("w.csv:3", message);
  }
}
