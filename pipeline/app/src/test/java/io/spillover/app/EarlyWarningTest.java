package io.spillover.app;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Forecasts, scores and alerts on a ring of 30 units over the years 1950 to 1979. */
class EarlyWarningTest {
  private static final int N = 30;
  private static final int YEARS = 30;
  private static final String SERIES =
      """
      study: s
      period: year
      from: 1975
      series:
        y: {shape: unit, kind: value, file: units.csv, time: year}
        x: {shape: unit, kind: value, file: units.csv, time: year}
        clash: {shape: directed, kind: sum, file: clashes.csv, time: year}
        w: {shape: undirected, kind: value, file: ring.csv}
      models:
        onset: {estimator: probit, formula: "clash ~ origin(lag(x, 1))", window: 3}
        level: {estimator: poisson, formula: y ~ x}
      moran:
        clustering: {of: y, weights: w}
      forecasts:
        counts: {of: y, weights: w, window: 20, horizon: 2}
        pairs: {of: clash, weights: w, window: 12}
        risk: {model: onset}
      """;

  private final double[][] y = new double[YEARS][N];
  private final double[][] x = new double[YEARS][N];
  private final List<String> clashes = new ArrayList<>();
  private Workspace work;

  @BeforeEach
  void simulate(@TempDir Path directory) {
    RandomDataGenerator random = new RandomDataGenerator(5);
    for (int t = 0; t < YEARS; t++) {
      for (int i = 0; i < N; i++) {
        x[t][i] = random.nextUniform(-1, 1);
        y[t][i] = random.nextPoisson(6);
        for (int j = 0; t > 0 && j < N; j++) {
          if (i != j && -1.5 + 0.5 * x[t - 1][i] + random.nextGaussian() > 0) {
            clashes.add((1950 + t) + "," + i + "," + j);
          }
        }
      }
    }
    work =
        new Workspace(directory)
            .study(SERIES)
            .csv(
                "ring.csv",
                "source,target,w "
                    + IntStream.range(0, N)
                        .mapToObj(i -> i + "," + (i + 1) % N + ",2 " + i + "," + (i + 2) % N + ",1")
                        .collect(joining(" ")));
  }

  private Workspace fitYears(int years) {
    return work.csv(
            "units.csv",
            "year,unit,y,x "
                + IntStream.range(0, years * N)
                    .mapToObj(
                        k ->
                            (1950 + k / N)
                                + ","
                                + k % N
                                + ","
                                + y[k / N][k % N]
                                + ","
                                + x[k / N][k % N])
                    .collect(joining(" ")))
        .csv(
            "clashes.csv",
            "year,source,target "
                + clashes.stream()
                    .filter(row -> Integer.parseInt(row.substring(0, 4)) < 1950 + years)
                    .collect(joining(" ")))
        .fitted();
  }

  @Test
  void shouldLetNoLaterDataChangeAnEarlierForecast() {
    List<String> early = fitYears(27).lines("forecasts.csv", "");
    assertThat(work.lines("forecasts.csv", "counts,1978,"))
        .hasSize(N)
        .allMatch(line -> line.startsWith("2,"));
    assertThat(work.lines("forecasts.csv", "risk,1977,1,")).hasSize(N * (N - 1));
    assertThat(work.lines("forecasts.csv", "pairs,1977,1,")).hasSize(N * (N - 1));
    assertThat(work.lines("scores.csv", "counts,1977,")).isEmpty();
    Arrays.fill(y[27], 1000);
    y[27][0] = 0;
    Arrays.setAll(x[27], i -> i);

    assertThat(new HashSet<>(fitYears(YEARS).lines("forecasts.csv", "")).containsAll(early))
        .isTrue();
    assertThat(work.number("forecasts.csv", "counts,1978,1,3,"))
        .isGreaterThan(2 * work.number("forecasts.csv", "counts,1978,2,3,"));
  }

  @Test
  void shouldGiveRiskFromTheFitAtTheOriginAndScoreItBesideTheBaselines() {
    fitYears(YEARS);
    double constant = work.number("coefficients.csv", "onset,1978,(Intercept),");
    double slope = work.number("coefficients.csv", "onset,1978,\"origin(lag(x,1))\",");
    double[] risk =
        DoubleStream.of(x[28])
            .map(value -> new NormalDistribution().cumulativeProbability(constant + slope * value))
            .toArray();
    Set<String> happened = new HashSet<>(clashes);
    double brier =
        IntStream.range(0, N * N)
            .filter(k -> k / N != k % N)
            .mapToDouble(
                k ->
                    Math.pow(
                        risk[k / N] - (happened.contains("1979," + k / N + "," + k % N) ? 1 : 0),
                        2))
            .average()
            .orElseThrow();

    assertThat(work.number("forecasts.csv", "risk,1979,1,,4,9,")).isCloseTo(risk[4], within(1e-12));
    assertThat(work.number("scores.csv", "risk,1979,1,model,brier,"))
        .isCloseTo(brier, within(1e-12));
    assertThat(work.number("scores.csv", "counts,1979,1,zero,crps,"))
        .isCloseTo(DoubleStream.of(y[29]).average().orElseThrow(), within(1e-12));
    assertThat(work.number("scores.csv", "counts,1979,2,last,log_score,"))
        .isCloseTo(
            IntStream.range(0, N)
                .mapToDouble(i -> -new PoissonDistribution(y[27][i]).logProbability((int) y[29][i]))
                .average()
                .orElseThrow(),
            within(1e-10));
    assertThat(work.number("scores.csv", "counts,1979,1,model,crps,"))
        .isLessThan(work.number("scores.csv", "counts,1979,1,last,crps,"));
  }

  @Test
  void shouldRaiseEachKindOfAlertWhereItsCauseWasPut() {
    y[25][10] = 90;
    IntStream.rangeClosed(20, 24).forEach(i -> y[27][i] = 16);
    Arrays.setAll(y[29], i -> Math.rint(6 * Math.exp(x[29][i])));
    x[28][7] = 4;
    work.study(
        SERIES
            + """
            alerts:
              a: {kind: surge, forecast: counts, false_discovery_rate: 0.01, min_count: 30}
              b: {kind: hotspot, moran: clustering, false_discovery_rate: 0.01}
              c: {kind: drift, model: level, terms: x, false_discovery_rate: 0.0001}
              d: {kind: risk, forecast: risk, above: 0.5, jump: 0.4}
            """);
    fitYears(YEARS);

    assertThat(work.lines("alerts.csv", "a,"))
        .singleElement()
        .asString()
        .startsWith("1975,10,,,critical,90,")
        .containsPattern("most exposed: (9, 11|11, 9), 8")
        .endsWith("a/1975/10");
    assertThat(work.lines("alerts.csv", "b,"))
        .anyMatch(line -> line.startsWith("1977,22,"))
        .allMatch(line -> line.startsWith("1977,2"));
    assertThat(work.lines("alerts.csv", "c,1979,"))
        .singleElement()
        .asString()
        .contains("coefficient of x moved");
    assertThat(work.lines("alerts.csv", "d,"))
        .hasSize(N - 1)
        .allMatch(
            line ->
                line.startsWith("1979,,7,")
                    && line.contains("critical")
                    && line.contains("up from"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "lag(x, 1) | x | write lag(x, 1) there",
        "{model: onset} | {model: level} | gives no probabilities",
        "horizon: 2 | horizon: 37 | from 1 to 36",
        "horizon: 2 | thresholds: [1, 2.5] | give a whole number from 1",
        "horizon: 2 | thresholds: [5, 5] | 5 is listed twice",
        "horizon: 2 | covariates: [clash] | is about pairs, but the counts are about units",
        "window: 12 | covariates: [x] | use origin(x) or destination(x)",
        "{model: onset} | {model: onset}~alerts: {a: {kind: risk, forecast: counts, above: 0.1}} |"
            + " add 'threshold'",
        "{model: onset} | {model: onset}~alerts: {a: {kind: risk, forecast: risk, threshold: 5}} |"
            + " remove this key",
        "{model: onset} | {model: onset}~alerts: {a: {kind: surge, forecast: counts, probability:"
            + " 0.1, false_discovery_rate: 0.1}} | remove one of the two",
        "{model: onset} | {model: onset}~alerts: {a: {kind: surge, forecast: risk}} | use kind:"
            + " risk",
        "{model: onset} | {model: onset}~alerts: {a: {kind: risk, forecast: risk}} | give 'above'",
        "{model: onset} | {model: onset}~alerts: {a: {kind: drift, model: onset, periods: 2}} |"
            + " from 3",
      })
  void shouldRefuseMistakesInTheseKeys(String text, String replacement, String remedy) {
    Workspace.Outcome outcome =
        work.study(SERIES.replace(text, replacement.replace('~', '\n'))).run("validate");

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("study.yaml:1", remedy);
  }

  @Test
  void shouldTellCompleteFromRunningPeriodsThroughLevelsAndLags() {
    int now = Year.now(ZoneOffset.UTC).getValue();
    work.csv("pop.csv", "unit,t,pop A,1990,1 B,1990,1")
        .csv("ab.csv", "source,target,w A,B,1")
        .csv(
            "events.csv",
            "unit,t "
                + IntStream.rangeClosed(now - 4, now)
                    .mapToObj(year -> "A," + year + " B," + year)
                    .collect(joining(" ")))
        .study(
            """
            study: s
            period: year
            from: %d
            series:
              y: {shape: unit, kind: sum, file: events.csv, time: t}
              pop: {shape: unit, kind: level, file: pop.csv, time: t}
              w: {shape: undirected, kind: value, file: ab.csv}
            lags:
              near: {of: y, form: monadic, weights: w}
            forecasts:
              lagged: {of: near, window: 3}
              rate: {of: y / pop, window: 3}
            """
                .formatted(now - 1))
        .fitted();

    for (String forecast : List.of("lagged,", "rate,")) {
      assertThat(work.lines("scores.csv", forecast))
          .isNotEmpty()
          .allMatch(line -> line.startsWith((now - 1) + ","));
      assertThat(work.lines("forecasts.csv", forecast + now)).hasSize(2);
      assertThat(work.lines("forecasts.csv", forecast + (now + 1))).isEmpty();
    }
  }

  @Test
  void shouldRaiseAnErrorAndNoOtherAlertsAroundAFitThatFailed() {
    fitYears(YEARS)
        .study(
            SERIES.replace(", window: 3", "")
                + "alerts: {d: {kind: risk, forecast: risk, above: 0.001}}");
    work.write("clashes.csv", work.read("clashes.csv").replaceAll("1976,.*\n", ""));

    assertThat(work.fit().err()).contains("the fit of 'onset' at the origin is failed");
    assertThat(work.lines("alerts.csv", "d,"))
        .singleElement()
        .asString()
        .startsWith("1977,,,,error,");
  }

  @Test
  void shouldRefuseACoarserSumThatWouldGiveAwayTheFuture() {
    work.study(
        """
        study: s
        period: month
        series: {y: {shape: unit, kind: sum, period: year}}
        forecasts: {f: {of: y}}\
        """);

    assertThat(work.run("validate").err()).contains("would give away later months");
  }
}
