package io.spillover.app;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Spoils a clean study as a hurried analyst would, and expects to be told. */
class WarningsTest {
  private static final List<String> UNITS =
      List.of("Abra", "Benue", "Cova", "Delta", "Edo", "Funa", "Gombe", "Hida", "Imo", "Nasarawa");

  private static final String STUDY =
      """
      study: s
      period: month
      series:
        events: {shape: unit, kind: sum, file: events.csv, time: date}
        pop: {shape: unit, kind: value, file: pop.csv}
        border: {shape: undirected, kind: value, absent: zero, file: border.csv}
      models:
        m: {estimator: poisson, formula: events ~ log(pop) + W(pop), weights: border, window: 3}
      """;

  private Workspace work;

  @BeforeEach
  void writeACleanStudy(@TempDir Path directory) {
    Random random = new Random(3);
    StringBuilder events = new StringBuilder("unit,date");
    for (int event = 0; event < 1200; event++) {
      events.append(
          " %s,2020-%02d-%02d"
              .formatted(UNITS.get(random.nextInt(10)), 1 + event / 100, 1 + random.nextInt(28)));
    }
    work =
        new Workspace(directory)
            .study(STUDY)
            .csv("events.csv", events.toString())
            .csv(
                "pop.csv",
                "unit,pop" + each(unit -> UNITS.get(unit) + "," + (1000 + 37 * unit * unit)))
            .csv(
                "border.csv",
                "source,target,border"
                    + each(
                        unit ->
                            unit == 9 ? "" : UNITS.get(unit) + "," + UNITS.get(unit + 1) + ",1"));
  }

  @Test
  void shouldPassACleanStudyStrictly() {
    assertThat(work.run("validate", "--strict").status()).isZero();
    Workspace.Outcome outcome = work.run("fit", "--strict", "--out", work.path("fit").toString());

    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out() + outcome.err()).doesNotContainIgnoringCase("warning:");
    assertThat(work.lines("warnings.csv", "")).isEmpty();
    assertThat(work.number("statistics.csv", "m,2020-12,islands")).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
              events.csv | Nasarawa              | Nassarawa      | unmatched_units  | 'Nassarawa' (is it 'Nasarawa'?)
              events.csv | Edo(,2020-12)         | EDO$1          | unmatched_units  | 'EDO' (is it 'Edo'?)
              events.csv | Imo(,2020-12)         | NA$1           | placeholder_unit | 'NA'
              events.csv | .*2020-11.*\\n        | ``             | empty_period     | no record in 2020-11
              events.csv | .*2020-12-(?!0[12]).*\\n | ``           | thin_period      | in 2020-12
              pop.csv    | Cova,\\d+             | Cova,-999      | missing_code     | missing: [-999]
              pop.csv    | Cova,                 | Kovi,          | unmatched_units  | 'Cova'
              pop.csv    | Abra,                 | Nigeria,20545;Abra, | total_as_unit | 'Nigeria'
              pop.csv    | Benue,\\d+            | Benue,         | islands          | 'Abra'
              pop.csv    | Gombe,\\d+            | Gombe,0        | undefined_values | log(pop) for 'Gombe'
              pop.csv    | (Edo\\b.*?,)\\d+\\s(Funa,)\\d+\\s(Gombe,)\\d+ | $1;$2;$3 | missing_values | 9 of 30 rows (30%)
          study.yaml | log.pop.              | I(events/pop)  | response_in_term | I(events/pop)
          study.yaml | window: 3             | window: 3, exposure: log(pop) | logged_exposure | its logarithm again
          study.yaml | undirected            | directed       | islands          | 'shape: undirected'
              study.yaml | weights: border       | weights: border, dummies: unit | unit_dummies | fixed_effects
          """)
  void shouldSayWhatWasSpoiltWhereverTheNumbersAreRead(
      String file, String pattern, String replacement, String code, String words) {
    work.write(file, work.read(file).replaceAll(pattern, replacement).replace(';', '\n'));

    Workspace.Outcome outcome = work.fit();

    assertThat(
            outcome
                .err()
                .lines()
                .filter(line -> line.startsWith("warning:") && line.endsWith("[" + code + "]")))
        .hasSizeBetween(1, 2);
    assertThat(work.lines("warnings.csv", code + ",")).anyMatch(line -> line.contains(words));
    assertThat(work.lines("fits.csv", "m,2020-12,")).singleElement().asString().contains(words);
    assertThat(outcome.out().replaceAll("\\s+", " ")).contains(words);
    assertThat(work.run("validate").err()).contains("[" + code + "]");
    assertThat(work.run("validate", "--strict").status()).isOne();
    assertThat(work.run("fit", "--strict", "--out", work.path("fit").toString()).status()).isOne();
  }

  @Test
  void shouldSumARepeatedWarningUpOverPeriods() {
    String events = work.read("events.csv");
    long misspelt = events.lines().filter(line -> line.startsWith("Imo")).count();
    work.write("events.csv", events.replace("Imo", "Owerri"));

    assertThat(work.fit().err().lines().filter(line -> line.contains("unmatched_units")))
        .singleElement()
        .asString()
        .contains("In 12 periods from 2020-01 to 2020-12, " + misspelt + " of 1,200 in all");
  }

  @ParameterizedTest
  @CsvSource({"0.4, 0", "40, 1", "-7, 1"})
  void shouldWarnOfOneValueThatSetsACoefficient(double rate, int warnings) {
    Random random = new Random(2);
    work.csv(
            "rates.csv",
            "unit,y,rate last,1,"
                + rate
                + IntStream.range(0, 30)
                    .mapToObj(
                        unit -> " " + unit + "," + random.nextInt(9) + "," + random.nextDouble())
                    .collect(joining()))
        .study(
            """
            study: s
            series: {y: {shape: unit, kind: value, file: rates.csv}, rate: {shape: unit, kind: value, file: rates.csv}}
            models: {m: {estimator: ols, formula: y ~ rate}}
            """);

    assertThat(work.fitted().lines("warnings.csv", "extreme_value,"))
        .hasSize(warnings)
        .allMatch(line -> line.contains("'last'"));
  }

  @Test
  void shouldNotWarnOfASeriesThatCoversFewerUnitsAndIsNotJoined() {
    work.csv("rain.csv", "unit,rain Abra,3 Benue,5")
        .study(
            STUDY.replace(
                "models:", "  rain: {shape: unit, kind: value, file: rain.csv}\nmodels:"));
    assertThat(work.fitted().lines("warnings.csv", "unmatched_units,events,2020-12")).isEmpty();
  }

  @Test
  void shouldSayWhenTheRangeLeavesNoPeriod() {
    assertThat(work.study(STUDY + "from: 2030-01").fit().err())
        .contains("leave no period with a result");
  }

  @Test
  void shouldAccountForEveryRow() {
    work.study(
            """
            study: s
            period: year
            units: [A, B]
            series:
              events: {shape: unit, kind: sum, file: events.csv, time: year, id: id, where: {type: x}, gaps: [2002]}
            """)
        .csv(
            "events.csv",
            "id,unit,year,type 1,A,2001,x 1,A,2001,x 2,B,2001,x 3,C,2001,x 4,A,2001,y 5,A,soon,x"
                + " 6,A,2002,x 7,B,2003,x");

    assertThat(work.fit().out())
        .containsPattern(
            "rows +used +filtered +replaced +outside the units +rejected\\s+events +8 +3 +2 +1 +1"
                + " +1\\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[2020-11]", "[2020-10..2020-11]", "[2019, 2020-11]"})
  void shouldTakeAGapAsMissingAndNotWarnOfIt(String gaps) {
    work.write("events.csv", work.read("events.csv").replaceAll(".*2020-11.*\\n", ""))
        .study(
            STUDY.replace("time: date", "time: date, gaps: " + gaps)
                + "lags: {near: {of: events, form: monadic, weights: border}}");

    assertThat(work.fitted().lines("warnings.csv", "")).isEmpty();
    assertThat(work.number("statistics.csv", "m,2020-12,n,"))
        .isEqualTo(gaps.contains("..") ? 10 : 20);
    assertThat(work.lines("lags.csv", "near,2020-11,"))
        .hasSize(10)
        .allMatch(line -> line.endsWith(",,,"));
  }

  /** The same fit as on files from which those units were taken out. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "poisson, formula: events ~ W(pop), weights: border",
        "sarar-ml, formula: events ~ pop, weights: border",
        "ols, formula: events ~ near"
      })
  void shouldDropIslands(String model) {
    String study =
        STUDY.replaceAll("poisson.*window: 3", model + ", window: 3, islands: drop")
            + "lags: {near: {of: pop, form: monadic, weights: border}}";
    work.study(study)
        .write("border.csv", work.read("border.csv").replace("Abra,Benue,1", "Abra,Benue,0"))
        .fitted();
    List<String> coefficients = work.lines("coefficients.csv", "m,2020-12,");
    assertThat(work.number("statistics.csv", "m,2020-12,dropped")).isEqualTo(3);
    assertThat(work.lines("warnings.csv", "")).isEmpty();

    work.study(study.replace(", islands: drop", "") + "\nunits: " + UNITS.subList(1, 10)).fitted();

    assertThat(work.lines("coefficients.csv", "m,2020-12,")).isNotEmpty().isEqualTo(coefficients);
  }

  @ParameterizedTest
  @CsvSource({
    "ols, directed, 90",
    "poisson, undirected, 45",
    "negbin, directed, 90",
    "threshold-tobit, directed, 90"
  })
  void shouldCountSelfDyadsOrKeepThem(String estimator, String shape, int pairs) {
    Random random = new Random(5);
    StringBuilder flows = new StringBuilder("source,target,flow,x");
    for (int source = 0; source < 10; source++) {
      for (int target = shape.equals("directed") ? 0 : source; target < 10; target++) {
        flows.append(
            " %d,%d,%d,%d"
                .formatted(source, target, Math.max(0, random.nextInt(30) - 5), random.nextInt(9)));
      }
    }
    work.csv("flows.csv", flows.toString())
        .study(
            """
            study: s
            series:
              flow: {shape: %1$s, kind: value, file: flows.csv}
              x: {shape: %1$s, kind: value, file: flows.csv}
            models:
              silent: {estimator: %2$s, formula: flow ~ x}
              meant: {estimator: %2$s, formula: flow ~ x, self_dyads: drop}
              kept: {estimator: %2$s, formula: flow ~ x, self_dyads: keep}
            """
                .formatted(shape, estimator))
        .fitted();

    assertThat(work.lines("warnings.csv", ""))
        .singleElement()
        .asString()
        .startsWith("self_dyads,silent,all,10,");
    assertThat(work.number("statistics.csv", "meant,all,n,")).isEqualTo(pairs);
    assertThat(work.number("statistics.csv", "meant,all,dropped")).isEqualTo(10);
    assertThat(work.number("statistics.csv", "kept,all,n,")).isEqualTo(pairs + 10);
  }

  @Test
  void shouldNotTakeNumberedDistrictsForEachOther() {
    work.csv("pop.csv", "unit,pop NGA.1.11,5 NGA.11.1,6 -1,7 1,8 District_11,9 District_12,3")
        .study("study: s\nseries: {pop: {shape: unit, kind: value, file: pop.csv}}");

    assertThat(work.fitted().lines("warnings.csv", "")).isEmpty();
  }

  private static String each(IntFunction<String> row) {
    return IntStream.range(0, UNITS.size())
        .mapToObj(unit -> " " + row.apply(unit))
        .collect(joining());
  }
}
