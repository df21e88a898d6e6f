package io.spillover.app;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rules by which rows become tables and values, with the expected values written out. */
class SeriesRulesTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work = new Workspace(directory);
  }

  /** With units A and B linked, B's lag shows the value that an expression has for A. */
  private List<String> valuesOfA(String series, String rows, String expression, String top) {
    work.csv("x.csv", rows)
        .csv("link.csv", "source,target,link A,B,1")
        .study(
            """
            study: s
            %s
            series:
              x: {shape: unit, file: x.csv, time: t, %s}
              link: {shape: undirected, kind: value, file: link.csv}
            lags:
              seen: {of: "%s", form: monadic, weights: link, isolates: missing}
            """
                .formatted(top, series, expression))
        .fitted();
    return work.lines("lags.csv", "seen,").stream()
        .filter(line -> line.contains(",B,"))
        .map(line -> line.replace(",B,,,", "="))
        .toList();
  }

  private List<String> valuesOfA(String series, String rows) {
    return valuesOfA(series, rows, "x", "period: year\nfrom: 2000\nto: 2005");
  }

  @Test
  void shouldFillZerosOnlyFromTheFirstPeriodToTheLastThatAnyRowNames() {
    assertThat(
            valuesOfA(
                "kind: sum, where: {type: 1}",
                "unit,t,type A,2001-05-05,1 A,2001-05-05,1.0 B,2002,1 A,2004,2"))
        .containsExactly("2001=2", "2002=0", "2003=0", "2004=0");
  }

  @Test
  void shouldCarryATableBeforeFillingZeros() {
    assertThat(valuesOfA("kind: value, absent: zero, carry: 1", "unit,t,x A,2000,5 A,2003,7"))
        .containsExactly("2000=5", "2001=5", "2002=0", "2003=7", "2004=7");
  }

  @Test
  void shouldHoldALevelUntilAValueOrAMissingCodeReplacesIt() {
    assertThat(
            valuesOfA(
                "kind: level, missing: [-9, n/a]",
                "unit,t,x A,2001,5 B,2002,1 A,2003,-9.0 A,2004,2 A,2005,n/a"))
        .containsExactly("2001=5", "2002=5", "2003=", "2004=2", "2005=");
  }

  @Test
  void shouldTakeTheLatestValueAndOnATieTheGreaterId() {
    assertThat(
            valuesOfA(
                "kind: value, id: id",
                "id,unit,t,x 1,A,2000-03-01,1 2,A,2000-02-01,2 10,A,2001-01-01,3 9,A,2001-01-01,4"))
        .containsExactly("2000=1", "2001=3");
  }

  @Test
  void shouldLetVersionsCorrectMoveAndWithdrawRecords() {
    assertThat(
            valuesOfA(
                "kind: sum, value: x, id: id, version: v, deleted: d",
                "id,v,d,unit,t,x a,2,,A,2001,0.1 a,1,,A,2000,1e16 b,1,,A,2001,1e16 b,2,true,,,"
                    + " c,1,true,A,2001,4 c,1,false,A,2001,4 e,1,,A,2001,0.25 e,1,,A,2001,0.125"))
        .containsExactly("2001=0.35");
  }

  @Test
  void shouldLetTheLaterRowWinWithoutVersions() {
    assertThat(valuesOfA("kind: sum, value: x, id: id", "id,unit,t,x a,A,2001,9 a,A,2000,2"))
        .containsExactly("2000=2", "2001=0");
  }

  @Test
  void shouldAddNothingForAMissingSummandAndInventNoZero() {
    assertThat(
            valuesOfA("kind: sum, value: x, absent: missing", "unit,t,x A,2000, A,2000,3 A,2001,"))
        .containsExactly("2000=3", "2001=");
  }

  @Test
  void shouldServeEachQuarterFromAYearlyTable() {
    assertThat(
            valuesOfA(
                "kind: value, period: year",
                "unit,t,x A,2000,1 A,2001,2",
                "lag(x, 1)",
                "period: quarter\nfrom: 2000-Q4\nto: 2001-Q2"))
        .containsExactly("2000-Q4=1", "2001-Q1=1", "2001-Q2=2");
    assertThat(work.lines("tables.csv", ""))
        .containsExactly("link,all,,A,B,1", "x,2000,A,,,1", "x,2001,A,,,2");
  }

  @Test
  void shouldPlaceATimestampByItsOffset() {
    assertThat(
            valuesOfA(
                "kind: sum",
                "unit,t A,2000-12-31T23:30:00-02:00 A,2001-01-01T00:30+01"
                    + " A,2001-01-01T00:00:00.000"))
        .containsExactly("2000=1", "2001=2");
  }

  @Test
  void shouldMissLagsAndSumsOverAPeriodInWhichTheUnitDidNotExist() {
    String rows = "unit,t,x B,2000,1 A,2000,0 B,2001,1 A,2001,2 B,2002,1 A,2002,3 B,2003,1";

    assertThat(valuesOfA("kind: value", rows, "sum(x, 2)", "period: year\nunits: x"))
        .containsExactly("2001=", "2002=5", "2003=");
    assertThat(work.lines("lags.csv", "seen,2003,")).hasSize(1);
  }

  @Test
  void shouldWarnOfStrayRecordsAndOfIdsThatLookAlike() {
    work.csv("x.csv", "unit A A a Z Z Z")
        .study(
            """
            study: s
            units: [A, B]
            series:
              x: {shape: unit, kind: sum, file: x.csv}\
            """);

    assertThat(work.fit().err())
        .contains(
            "2 of 3 ids (67%) that 'units' lacks, which hold 67% of its total: 'Z', 'a' (is it"
                + " 'A'?)");
  }

  @Test
  void shouldKeepSparseWeightsSparseAndRefuseDenseOnesOfThatSize() {
    int n = 30_000;
    work.csv(
            "x.csv",
            "unit,x "
                + IntStream.range(0, n).mapToObj(i -> i + "," + (i + 1)).collect(joining(" ")))
        .csv(
            "w.csv",
            "source,target,w "
                + IntStream.range(1, n)
                    .mapToObj(i -> i + "," + (i - 1) + ",2")
                    .collect(joining(" ")))
        .study(
            """
            study: s
            series:
              x: {shape: unit, kind: value, file: x.csv}
              w: {shape: undirected, kind: value, absent: zero, file: w.csv}
            lags:
              sparse: {of: x, form: monadic, weights: log1p(w) * destination(x) / origin(x)}
              dense: {of: x, form: monadic, weights: exp(w)}
            """);

    assertThat(work.fit().err()).contains("'dense' failed", "every pair of 30000 units");
    assertThat(work.number("lags.csv", "sparse,all,1,"))
        .isCloseTo((1.0 + 9) / (1 + 3), within(1e-12));
  }

  @Test
  void shouldWarnOfAMistypedYearAndOfAFilterThatTakesNothing() {
    work.csv("x.csv", "unit,t A,2020-01-05 A,1920-01-05")
        .study(
            """
            study: s
            period: day
            series:
              x: {shape: unit, kind: sum, file: x.csv, time: t}
              y: {shape: unit, kind: sum, file: x.csv, time: t, where: {unit: B}}
            """);

    assertThat(work.run("validate").err())
        .contains("Series 'x' has 1 record in 1920-01-05", "series 'y' takes no row");
  }
}
