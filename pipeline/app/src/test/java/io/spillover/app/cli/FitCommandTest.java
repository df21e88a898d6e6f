package io.spillover.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.app.Workspace;
import io.spillover.app.console.Terminal;
import io.spillover.app.demo.SimulatedWorld;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitCommandTest {
  private static final String SERIES =
      """
      study: s
      period: year
      series:
        y: {shape: unit, kind: value, file: units.csv, time: year}
        x: {shape: unit, kind: value, file: units.csv, time: year}
        w: {shape: directed, kind: value, file: links.csv}
      """;

  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work =
        new Workspace(directory)
            .csv(
                "units.csv",
                "unit,year,y,x A,2000,1,1 B,2000,3,2 C,2000,2,4 D,2000,,100 E,2000,7,3 A,2001,2,2"
                    + " B,2001,1,5 C,2001,4,1 D,2001,3,3 E,2001,0,2")
            .csv("links.csv", "source,target,w A,B,1 A,D,5 B,A,1 B,C,3 C,B,2 E,D,1");
  }

  @Test
  void shouldCutTheWeightsToCompleteRowsBeforeNormalisingButNotThoseOfANamedLag() {
    work.study(
            SERIES
                + """
                lags:
                  near: {of: x, form: monadic, weights: w}
                models:
                  own: {estimator: ols, formula: y ~ W(x) - 1, weights: w}
                  named: {estimator: ols, formula: y ~ near - 1}
                  pooled: {estimator: ols, formula: y ~ W(x) - 1, weights: w, window: 2}
                """)
        .fitted();

    // Without D, W·x is (2, 3.25, 2, 0); with D, (502/6, 3.25, 2, 100); in 2001, (20/6, 1.25, 5, 0,
    // 3).
    assertThat(work.number("coefficients.csv", "own,2000,W(x),"))
        .isCloseTo(slope(new double[] {2, 3.25, 2, 0}, 1, 3, 2, 7), within(1e-12));
    assertThat(work.number("coefficients.csv", "named,2000,near,"))
        .isCloseTo(slope(new double[] {502 / 6.0, 3.25, 2, 100}, 1, 3, 2, 7), within(1e-12));
    assertThat(work.number("coefficients.csv", "pooled,2001,W(x),"))
        .isCloseTo(
            slope(new double[] {2, 3.25, 2, 0, 20 / 6.0, 1.25, 5, 0, 3}, 1, 3, 2, 7, 2, 1, 4, 3, 0),
            within(1e-12));
    assertThat(work.number("statistics.csv", "pooled,2001,dropped,")).isEqualTo(1);
    assertThat(work.lines("fits.csv", "pooled,2000,"))
        .singleElement()
        .asString()
        .startsWith("waiting,")
        .contains("x in 1999");
    assertThat(work.lines("predictions.csv", "pooled,2001,xb,")).hasSize(5);
    assertThat(work.lines("impacts.csv", "own,2000,x,response,")).hasSize(3);
  }

  private static double slope(double[] x, double... y) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum()
        / DoubleStream.of(x).map(v -> v * v).sum();
  }

  @Test
  void shouldSayWhyEachBadFitFailedAndStillWriteTheRest() {
    Workspace.Outcome outcome =
        work.study(
                SERIES
                    + """
                    lags:
                      negative: {of: x, form: monadic, weights: w - 2}
                    models:
                      good: {estimator: ols, formula: y ~ x}
                      collinear: {estimator: ols, formula: y ~ x + I(2 * x)}
                      separated: {estimator: probit, formula: x > 2 ~ x}
                      unsuited: {estimator: probit, formula: y ~ x}
                      short: {estimator: poisson, formula: y ~ log(x - 4.5)}
                      dependent: {estimator: ols, formula: y ~ negative}
                    """)
            .fit();

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).contains("good, 2001: ols, ok", "std. error");
    assertThat(work.lines("fits.csv", "collinear,2001,failed,").get(0)).contains("I(2*x)");
    assertThat(work.lines("fits.csv", "separated,2001,failed,").get(0))
        .containsIgnoringCase("separat");
    assertThat(work.lines("fits.csv", "unsuited,2001,failed,").get(0)).contains("0 or 1");
    assertThat(work.lines("fits.csv", "short,2001,failed,").get(0)).contains("log(x-4.5) in 4");
    assertThat(work.lines("fits.csv", "dependent,2001,failed,").get(0))
        .contains("-1.0 for A→B in 2001");
    assertThat(work.lines("coefficients.csv", ""))
        .hasSize(4)
        .allMatch(line -> line.startsWith("good,"));
  }

  @Test
  void shouldRejectBadRowsByLineAndKeepTheGoodOnes() {
    Workspace.Outcome outcome =
        work.write(
                "x.csv",
                """
                unit,t,x
                A,2000,1

                \"two
                lines\",2000,1
                B,2000,NaN
                C,soon,1
                D,2999,1
                ,2000,1
                E,2000
                F,,1
                G,2000,1d
                H,2000-Q1,2
                """)
            .study(
                """
                study: s
                period: year
                series:
                  x: {shape: unit, kind: value, file: x.csv, time: t}
                """)
            .fit();

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(work.lines("tables.csv", "")).containsExactly("x,2000,A,,,1", "x,2000,H,,,2");
    List<String> rejects = work.lines("rejects.csv", "x," + work.path("x.csv") + ":");
    List<String> expected =
        List.of(
            "4,.*control character.*",
            "6,.*'NaN' is not a finite.*",
            "7,.*'soon' is not a time.*",
            "8,.*future.*",
            "9,.*unit is empty.*",
            "10,.*2 cells.*",
            "11,.*no time.*",
            "12,.*'1d'.*");
    assertThat(rejects).zipSatisfy(expected, (line, pattern) -> assertThat(line).matches(pattern));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "file: units.csv | units.csv:7: series 'y' gets 2.0 for A here and 1.0 on line 2; name the"
            + " column that tells them apart as 'time'",
        "file: units.csv, time: yeer | has no column 'yeer'; did you mean 'year'?",
        "file: nowhere.csv | study.yaml:4: series.y.file: there is no file",
        "file: broken.csv | broken.csv:3: cannot be read as CSV",
      })
  void shouldStopOnAFileThatDoesNotSuitAndLeaveEarlierResultsAlone(String keys, String message) {
    String before = work.study(SERIES).fitted().read("fit/tables.csv");
    Workspace.Outcome outcome =
        work.csv("broken.csv", "unit,y A,1 \"B,2")
            .study("study: s\nperiod: year\nseries:\n  y: {shape: unit, kind: value, " + keys + "}")
            .fit();

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(message).doesNotContain("\tat ");
    assertThat(work.read("fit/tables.csv")).isEqualTo(before);
    assertThat(work.path("fit").toFile().list())
        .allMatch(name -> name.matches("\\w+\\.(csv|md|tex)"));
  }

  @Test
  void shouldWriteTextThatASpreadsheetWouldRunAsText() {
    work.csv("x.csv", "unit,x =1+1,-2 -5,1e-7 @a,0.1")
        .study("study: s\nseries:\n  x: {shape: unit, kind: value, file: x.csv}")
        .fitted();

    assertThat(work.lines("tables.csv", "x,all,"))
        .containsExactly("-5,,,1.0E-7", "'=1+1,,,-2", "'@a,,,0.1");
  }

  @Test
  void shouldReadGzipAndWhatSpreadsheetsSave() throws IOException {
    String expected = work.study(SERIES).fitted().read("fit/tables.csv");
    String saved =
        "\uFEFF"
            + work.read("units.csv")
                .replace(",", ";")
                .replace("unit;", " Unit ;")
                .replace("\n", "\r\n")
            + ";;;\r\n";
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(work.path("units.csv")))) {
      out.write(saved.getBytes(StandardCharsets.UTF_16LE));
    }

    assertThat(work.study("\uFEFF" + SERIES.replace("\n", "\r\n")).fitted().read("fit/tables.csv"))
        .isEqualTo(expected);
  }

  @Test
  void shouldNotOverwriteAnInputFile() {
    Workspace.Outcome outcome =
        work.csv("tables.csv", "unit,x A,1")
            .study("study: s\nseries:\n  x: {shape: unit, kind: value, file: tables.csv}")
            .run("fit", "--out", work.path("").toString());

    assertThat(outcome.err()).contains("would overwrite");
    assertThat(work.read("tables.csv")).isEqualTo("unit,x\nA,1\n");
  }

  @Test
  void shouldSayWhatWouldBeFitted() {
    Workspace.Outcome outcome =
        work.study(SERIES + "models:\n  m: {estimator: ols, formula: y ~ x, window: 2}")
            .run("validate");

    assertThat(outcome.status()).isZero();
    assertThat(outcome.out())
        .contains("2000 to 2001", "5 units")
        .containsPattern("model +m +ols +1 period +1, first for x in 1999");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fit --out out",
        "replay --out out",
        "export --out out",
        "run",
        "demo",
        "ingest",
        "validate",
        "tail refits"
      })
  void shouldRefuseAMistakenStudyBeforeAnythingStarts(String command) {
    String[] words = command.split(" ", -1);
    Workspace.Outcome outcome =
        work.study(SERIES + "variables:\n  v: z")
            .run(words[0], Arrays.copyOfRange(words, 1, words.length));

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err().lines())
        .singleElement()
        .asString()
        .contains("study.yaml:8: variables.v");
    assertThat(Workspace.spillover(words[0], "--help").out())
        .contains("Usage: spillover " + words[0]);
  }

  @Test
  void shouldRecoverTheParametersOfTheSimulatedWorld() {
    SimulatedWorld.write(
        work.path(""),
        new Terminal(new PrintWriter(new StringWriter()), new PrintWriter(new StringWriter())));
    String study = work.read("study.yaml");
    work.study(
            study
                .substring(0, study.indexOf("moran:"))
                .replace("2011-02", "2019-12")
                .replaceAll("window: \\d+", "window: 36"))
        .fitted();

    Map.of(
            "violence,2019-12,grievance,",
            0.5,
            "violence,2019-12,W(grievance),",
            0.3,
            "violence,2019-12,dispersion,",
            0.2,
            "conflict,2019-12,border,",
            0.8,
            "conflict,2019-12,\"origin(lag(grievance,1))\",",
            0.4,
            "gravity,2019-12,origin(wealth),",
            0.9)
        .forEach(
            (term, truth) -> {
              double error =
                  Double.parseDouble(work.lines("coefficients.csv", term).get(0).split(",", -1)[1]);
              assertThat(work.number("coefficients.csv", term))
                  .as(term)
                  .isCloseTo(truth, within(Math.min(3.5 * error, 0.1)));
            });
  }
}
