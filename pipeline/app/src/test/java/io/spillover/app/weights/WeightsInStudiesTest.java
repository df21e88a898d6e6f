package io.spillover.app.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.app.Workspace;
import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.study.weights.Connectivity;
import io.spillover.study.weights.WeightsSummary;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeightsInStudiesTest {
  @TempDir Path directory;
  private Workspace work;

  @BeforeEach
  void start() {
    work =
        new Workspace(directory)
            .write("w.gal", "4\na 2\nb c\nb 1\na\nc 1\na\nd 0\n")
            .csv(
                "u.csv",
                "unit,year,y,x a,2000,1,1 b,2000,2,2 c,2000,3,6 d,2000,5,1 b,2001,1,2 c,2001,2,3"
                    + " d,2001,4,5")
            .csv("gaps.csv", "unit,z a,1 b,2 d,4")
            .study(
                """
                study: s
                period: year
                units: y
                series:
                  y: {shape: unit, kind: value, file: u.csv, time: year}
                  x: {shape: unit, kind: value, file: u.csv, time: year}
                  z: {shape: unit, kind: value, file: gaps.csv}
                  border: {shape: undirected, kind: value, absent: zero, file: w.gal}
                variables: {pull: border * destination(x)}
                lags: {near: {of: y, form: monadic, weights: border}}
                moran: {clusters: {of: y, weights: pull}}
                models: {m: {estimator: ols, formula: y ~ z, weights: border}}
                """);
  }

  private Workspace.Outcome weights(String file, String options) {
    return work.run("weights", (options + " --out " + work.path(file)).split(" ", -1));
  }

  @Test
  void shouldReportEachDistinctWeightsOnceWithItsRangeOverPeriods() {
    StringWriter text = new StringWriter();
    Terminal terminal = new Terminal(new PrintWriter(text), new PrintWriter(new StringWriter()));
    try (BatchTables tables = BatchTables.load(work.study(), row -> {}, terminal)) {
      WeightsReport.print(tables.resolver(), terminal);
    }

    assertThat(text.toString())
        .contains(
            """
            Weights border, used by model m, lag near:
              periods     2, 2000 to 2001
              units       3 (2001) to 4 (2000)
              links       0 (2001) to 4 (2000); a unit has 0 to 2
              islands     1 (2000) to 3 (2001): d, b (1 period), c (1 period)
              components  2 (2000) to 3 (2001); units in the largest: 1 (2001) to 3 (2000)
              symmetry    symmetric

            Weights pull, used by moran clusters:
            """,
            "asymmetric; links with another weight back: 0 (2001) to 4 (2000)");
  }

  @Test
  void shouldCountLinksWithNoneBackInLinksThatNothingUsesYet() {
    work.csv("p.csv", "unit,lat,lon a,0,0 b,0,1 c,0,3 d,0,50 e,0,51")
        .study(
            "study: s\n"
                + "series: {w: {shape: directed, kind: value, file: p.csv, links: nearest, k: 1}}");
    Terminal terminal =
        new Terminal(new PrintWriter(new StringWriter()), new PrintWriter(new StringWriter()));
    try (BatchTables tables = BatchTables.load(work.study(), row -> {}, terminal)) {
      assertThat(
              WeightsSummary.all(tables.resolver(), (weights, period) -> {})
                  .get(0)
                  .periods()
                  .values())
          .containsExactly(new Connectivity(5, 5, 1, 1, List.of(), 2, 3, 1, 0));
    }
  }

  @Test
  void shouldWriteAnExpressionOrWhatAModelsFitUses() {
    assertThat(weights("o.gwt", "--of pull --period 2000 --normalize row").err())
        .contains("no line for them: d");
    assertThat(work.read("o.gwt")).isEqualTo("0 4 s unit\na b 0.25\na c 0.75\nb a 1\nc a 1\n");
    assertThat(weights("o.gal", "--of pull --period 2000").err()).contains("GWT keeps them");
    assertThat(work.read("o.gal")).isEqualTo("0 4 s unit\na 2\nb c\nb 1\na\nc 1\na\nd 0\n\n");
    assertThat(weights("o.gal", "--model m --period 2000").status()).isZero();
    assertThat(work.read("o.gal")).isEqualTo("0 3 s unit\na 1\nb\nb 1\na\nd 0\n\n");
  }

  @Test
  void shouldNumberIdsThatOtherProgramsWouldSplitAndReadThemBack() {
    work.write("w.gal", "2\n\"New York\" 1\nOhio\nOhio 0\n")
        .study("study: s\nseries: {w: {shape: directed, kind: value, file: w.gal}}");

    assertThat(weights("o.gwt", "--of w").err()).contains("'New York' has a space", "--ids");
    assertThat(weights("o.gwt", "--of w/3 --ids " + work.path("ids.csv")).status()).isZero();
    assertThat(Links.of(work, "o.gwt", "ids_from: ids.csv"))
        .isEqualTo(Map.of("New York>Ohio", 1.0 / 3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          o.csv | --of border | end its name in .gal or .gwt
          o.gal | --of bordr | did you mean 'border'
          o.gal | --of x | weights link pairs
          o.gal | --of border --model m | give either
          o.gal | --model m --errors | has no error_weights
          o.gal | --of border --period 1990 | no records of y in 1990
          o.gal | --of 0-border --period 2000 | cannot be negative
          w.gal | --of border | one of the study's own files
          """)
  void shouldRefuseWhatItCannotWrite(String file, String options, String message) {
    Workspace.Outcome outcome = weights(file, options);

    assertThat(outcome.err()).contains(message);
    assertThat(outcome.status()).isEqualTo(2);
  }

  @Test
  void shouldUseDistanceAsARegressor() {
    // Along the equator, a degree is 111.195 km.
    work.csv("p.csv", "unit,lat,lon a,0,0 b,0,1 c,0,3")
        .csv("f.csv", "source,target,flow a,b,2 b,a,0 a,c,4 c,a,2 b,c,3 c,b,1")
        .study(
            """
            study: s
            series:
              flow: {shape: directed, kind: value, file: f.csv}
              km: {shape: undirected, kind: value, file: p.csv, links: distance}
            models: {m: {estimator: ols, formula: flow ~ km}}
            """)
        .fitted();

    assertThat(work.number("coefficients.csv", "m,all,km,"))
        .isCloseTo(180 / Math.PI / 6371.0088, within(1e-12));
  }

  @Test
  void shouldSimulateOnAGalFileWithItsIslands() {
    Workspace.spillover(
        "simulate",
        "ols",
        "--weights",
        work.path("w.gal").toString(),
        "--out",
        work.path("made").toString());

    assertThat(work.read("made/units.csv").lines()).hasSize(5);
    assertThat(work.read("made/links.csv")).contains("a,c,1");
  }

  @Test
  void shouldReadDecimalCommasOnce() {
    work.csv("m.csv", ";1;2 1;0;1,234 2;1.234;0")
        .study(
            "study: s\n"
                + "series: {w: {shape: directed, kind: value, file: m.csv, links: matrix, decimal:"
                + " comma}}")
        .fitted();

    assertThat(work.lines("tables.csv", "w,all,,")).contains("1,2,1.234", "2,1,1234");
  }
}
