package io.spillover.app;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SARAR models, scenarios and Moran's I as a study states them, against dense algebra. */
class SpatialModelsTest {
  private static final int N = 30;
  private static final String SERIES =
      """
      study: s
      series:
        y: {shape: unit, kind: value, file: units.csv}
        x: {shape: unit, kind: value, file: units.csv}
        z: {shape: unit, kind: value, file: units.csv}
        w: {shape: directed, kind: value, absent: zero, file: links.csv}
        flow: {shape: directed, kind: value, file: flows.csv}
        cost: {shape: directed, kind: value, file: flows.csv}
      """;

  private final Random random = new Random(3);
  private final double[][] links = new double[N][N];
  private final double[][] flow = new double[N][N];
  private final double[][] cost = new double[N][N];
  private final double[] x = random.doubles(N, 1, 5).toArray();
  private final double[] z = random.doubles(N).toArray();
  private double[] y;
  private Workspace work;

  @BeforeEach
  void simulate(@TempDir Path directory) {
    StringBuilder linkRows = new StringBuilder("source,target,w");
    StringBuilder flowRows = new StringBuilder("source,target,flow,cost");
    for (int i = 0; i < N; i++) {
      for (int j = 0; j < N; j++) {
        if (i != j) {
          links[i][j] = (j - i + N) % N <= 2 || random.nextInt(20) == 0 ? 1 + random.nextInt(3) : 0;
          cost[i][j] = random.nextGaussian();
          flow[i][j] = (i * j) % 17 == 3 ? Double.NaN : x[i] - cost[i][j] + random.nextGaussian();
          linkRows.append(" " + i + "," + j + "," + links[i][j]);
          flowRows.append(
              " "
                  + i
                  + ","
                  + j
                  + ","
                  + (Double.isNaN(flow[i][j]) ? "" : flow[i][j])
                  + ","
                  + cost[i][j]);
        }
      }
    }
    y =
        multiplier(links, 0.5)
            .mult(column(i -> 1 + 2 * Math.log(x[i]) + z[i] + 0.2 * random.nextGaussian()))
            .getDDRM()
            .data;
    work =
        new Workspace(directory)
            .csv("links.csv", linkRows.toString())
            .csv("flows.csv", flowRows.toString())
            .csv(
                "units.csv",
                "unit,y,x,z "
                    + IntStream.range(0, N)
                        .mapToObj(i -> i + "," + y[i] + "," + x[i] + "," + z[i])
                        .collect(joining(" ")));
  }

  private static SimpleMatrix column(IntToDoubleFunction value) {
    return new SimpleMatrix(IntStream.range(0, N).mapToDouble(value).toArray());
  }

  private static SimpleMatrix normalized(double[][] raw) {
    return new SimpleMatrix(
        Stream.of(raw)
            .map(row -> DoubleStream.of(row).map(w -> w / DoubleStream.of(row).sum()).toArray())
            .toArray(double[][]::new));
  }

  private static SimpleMatrix multiplier(double[][] raw, double lag) {
    return SimpleMatrix.identity(N).minus(normalized(raw).scale(lag)).invert();
  }

  private double coefficient(String model, String term) {
    return work.number("coefficients.csv", model + ",all," + term + ",");
  }

  @Test
  void shouldChangeAVariableBeforeItsTransformationOrALinkBeforeNormalising() {
    work.study(
            SERIES
                + """
                models:
                  m: {estimator: sarar-ml, formula: y ~ log(x) + z, weights: w}
                scenarios:
                  by: {model: m, change: x, units: [3], by: 1}
                  between: {model: m, change: x, units: [3, 4], from: 1, to: 2, draws: 0}
                  link: {model: m, change: w, dyads: [[0, 15]], to: 9}
                """)
        .fitted();
    double slope = coefficient("m", "log(x)");
    SimpleMatrix before = multiplier(links, coefficient("m", "spatial_lag"));
    links[0][15] = 9;
    double constant = coefficient("m", "(Intercept)");
    double ofZ = coefficient("m", "z");
    SimpleMatrix relinked =
        multiplier(links, coefficient("m", "spatial_lag"))
            .minus(before)
            .mult(column(i -> constant + slope * Math.log(x[i]) + ofZ * z[i]));

    for (int i = 0; i < N; i++) {
      assertThat(work.number("scenarios.csv", "by,all," + i + ","))
          .isCloseTo(before.get(i, 3) * slope * Math.log(1 + 1 / x[3]), within(1e-10));
      assertThat(work.number("scenarios.csv", "between,all," + i + ","))
          .isCloseTo((before.get(i, 3) + before.get(i, 4)) * slope * Math.log(2), within(1e-10));
      assertThat(work.number("scenarios.csv", "link,all," + i + ","))
          .isCloseTo(relinked.get(i), within(1e-10));
    }
  }

  @Test
  void shouldSayWhyAScenarioHasNoAnswerOrChangesNoRow() {
    Workspace.Outcome outcome =
        work.study(
                SERIES
                    + """
                    models:
                      m: {estimator: ols, formula: y ~ log(x)}
                    scenarios:
                      undefined: {model: m, change: x, units: [3], to: 0}
                      mistyped: {model: m, change: x, units: [03], by: 1}
                    """)
            .fit();

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("leaves log(x) without a value for 3", "no row for 03");
  }

  @Test
  void shouldImposeConstraintsAndTestRestrictions() {
    work.study(
            SERIES
                + """
                models:
                  held: {estimator: sarar-ml, formula: y ~ log(x) + z, weights: w, constraints: [spatial_lag = 0, log(x) = 2 * z], grid: 0.05}
                  plain: {estimator: ols, formula: y ~ I(2 * log(x) + z)}
                  free: {estimator: sarar-ml, formula: y ~ log(x) + z, weights: w, start: {spatial_lag: 0.2}, tests: {one: z = 1}}
                """)
        .fitted();
    double error =
        Double.parseDouble(work.lines("coefficients.csv", "free,all,z,").get(0).split(",", -1)[1]);

    assertThat(coefficient("held", "z"))
        .isCloseTo(coefficient("plain", "I(2*log(x)+z)"), within(1e-9));
    assertThat(work.number("statistics.csv", "free,all,wald_chi2:one,"))
        .isCloseTo(Math.pow((coefficient("free", "z") - 1) / error, 2), within(1e-9));
  }

  @Test
  void shouldInstrumentALagOfTheResponseHoweverItIsWritten() {
    work.study(
            SERIES
                + """
                lags:
                  near: {of: y, form: monadic, weights: w}
                models:
                  named: {estimator: s2sls, formula: y ~ log(x) + z + near}
                  inline: {estimator: s2sls, formula: y ~ log(x) + z + W(y), weights: w}
                  wrapped: {estimator: s2sls, formula: y ~ log(x) + z + W(I(y)), weights: w}
                  general: {estimator: sarar-gs2sls, formula: y ~ log(x) + z, weights: w}
                  durbin: {estimator: s2sls, formula: y ~ z + W(z) + near, weights: w}
                  spelt: {estimator: sarar-gs2sls, formula: y ~ z + W(z), weights: w}
                  own: {estimator: s2sls, formula: y ~ z, endogenous: z, instruments: [x]}
                """)
        .fitted();

    double lag = coefficient("general", "spatial_lag");
    assertThat(
            List.of(
                coefficient("named", "near"),
                coefficient("inline", "W(y)"),
                coefficient("wrapped", "W(I(y))")))
        .allSatisfy(value -> assertThat(value).isCloseTo(lag, within(1e-9)));
    assertThat(coefficient("durbin", "near"))
        .isCloseTo(coefficient("spelt", "spatial_lag"), within(1e-8));
    SimpleMatrix centred = column(i -> x[i] - DoubleStream.of(x).sum() / N);
    assertThat(coefficient("own", "z"))
        .isCloseTo(centred.dot(column(i -> y[i])) / centred.dot(column(i -> z[i])), within(1e-8));
    assertThat(work.read("fit/fits.csv")).doesNotContain("treated as exogenous");
  }

  @Test
  void shouldInstrumentADyadicLagByItsOwnOperatorOverTheObservedCells() {
    work.study(
            SERIES
                + """
                lags:
                  rivals: {of: flow, form: specific-source, weights: w}
                models:
                  m: {estimator: s2sls, formula: flow ~ origin(x) + cost + rivals}
                """)
        .fitted();
    List<int[]> dyads =
        IntStream.range(0, N * N)
            .mapToObj(k -> new int[] {k / N, k % N})
            .filter(d -> d[0] != d[1] && !Double.isNaN(flow[d[0]][d[1]]))
            .toList();
    SimpleMatrix operator =
        normalized(
                dyads.stream()
                    .map(
                        d ->
                            dyads.stream()
                                .mapToDouble(e -> e[1] == d[1] ? links[d[0]][e[0]] : 0)
                                .toArray())
                    .toArray(double[][]::new))
            .elementOp((int row, int col, double w) -> Double.isNaN(w) ? 0 : w);
    SimpleMatrix terms =
        new SimpleMatrix(
            dyads.stream()
                .map(d -> new double[] {x[d[0]], cost[d[0]][d[1]]})
                .toArray(double[][]::new));
    SimpleMatrix response =
        new SimpleMatrix(dyads.stream().mapToDouble(d -> flow[d[0]][d[1]]).toArray());
    SimpleMatrix exogenous = SimpleMatrix.ones(dyads.size(), 1).concatColumns(terms);
    SimpleMatrix h =
        exogenous.concatColumns(operator.mult(terms), operator.mult(operator.mult(terms)));

    SimpleMatrix expected =
        h.mult(h.solve(exogenous.concatColumns(operator.mult(response)))).solve(response);

    assertThat(coefficient("m", "rivals")).isCloseTo(expected.get(3), within(1e-9));
    assertThat(coefficient("m", "cost")).isCloseTo(expected.get(2), within(1e-9));
  }

  @Test
  void shouldGiveMoranOfAnExpressionAndANoteWhereThereIsNone() {
    Workspace.Outcome outcome =
        work.study(
                SERIES + "moran:\n  m: {of: 2 * y, weights: w}\n  flat: {of: y > -99, weights: w}")
            .fit();
    SimpleMatrix deviation = column(i -> y[i] - DoubleStream.of(y).sum() / N);
    SimpleMatrix local =
        deviation
            .elementMult(normalized(links).mult(deviation))
            .scale(N / deviation.dot(deviation));

    assertThat(work.number("moran.csv", "m,all,,"))
        .isCloseTo(local.elementSum() / N, within(1e-12));
    assertThat(work.number("moran.csv", "m,all,7,")).isCloseTo(local.get(7), within(1e-12));
    assertThat(outcome.status()).isZero();
    assertThat(outcome.err()).contains("warning: moran 'flat'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "m: {estimator: sarar-ml, formula: y ~ x} | needs weights",
        "m: {estimator: sarar-ml, formula: flow ~ cost, weights: w} | is for units",
        "m: {estimator: ols, formula: y ~ x, powers: 3} | use sarar-gs2sls",
        "m: {estimator: s2sls, formula: y ~ x} | nothing to instrument",
        "m: {estimator: s2sls, formula: y ~ x, endogenous: [z]} | no coefficient 'z'",
        "m: {estimator: ols, formula: y ~ x}~scenarios: {s: {model: m, change: z, by: 1}} | read no"
            + " series or variable 'z'",
        "m: {estimator: ols, formula: y ~ x}~scenarios: {s: {model: m, change: x, by: 1, to: 2}} |"
            + " either 'by'",
        "m: {estimator: ols, formula: y ~ x}~moran: {s: {of: flow, weights: w}} | not a value of"
            + " units",
      })
  void shouldRefuseMistakesInTheseKeys(String model, String remedy) {
    Workspace.Outcome outcome =
        work.study(SERIES + "models:\n  " + model.replace("}~", "}\n")).run("validate");

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).containsPattern("study.yaml:1[01]: ").contains(remedy);
  }
}
