package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys of panel models, each against another way to write the same model. */
class PanelModelsTest {
  private static final List<String> REGIONS = List.of("East", "Far_West|$", "North Cape");
  private static final String SERIES =
      """
      study: s
      period: year
      from: 2005
      series:
        y: {shape: unit, kind: value, file: panel.csv, time: year}
        full: {shape: unit, kind: value, file: panel.csv, time: year}
        x: {shape: unit, kind: value, file: panel.csv, time: year}
        size: {shape: unit, kind: value, file: panel.csv, time: year}
        region: {shape: unit, kind: category, file: panel.csv, time: year}
      models:
      """;

  private Workspace work;

  /** Twelve units over 2001-2005. In 2005, y is missing for u3 and for the new unit u12. */
  @BeforeEach
  void writePanel(@TempDir Path directory) {
    Random random = new Random(5);
    StringBuilder rows = new StringBuilder("unit,year,y,full,x,size,region\n");
    for (int year = 2001; year <= 2005; year++) {
      for (int unit = 0; unit < (year < 2005 ? 12 : 13); unit++) {
        double x = random.nextGaussian();
        long y = 1 + Math.round(Math.exp(2 + 0.1 * unit + 0.3 * x + 0.2 * random.nextGaussian()));
        boolean missing = year == 2005 && (unit == 3 || unit == 12);
        rows.append(
            "u%s,%s,%s,%s,%s,%s,%s\n"
                .formatted(
                    unit,
                    year,
                    missing ? "" : y,
                    y,
                    x,
                    List.of(100, 2, 10, 2).get(unit % 4),
                    REGIONS.get(unit % 3)));
      }
    }
    work = new Workspace(directory).write("panel.csv", rows.toString());
  }

  private void fit(String... models) {
    StringBuilder study = new StringBuilder(SERIES);
    for (int k = 0; k < models.length; k++) {
      study.append("  %s: {%s}\n".formatted((char) ('a' + k), models[k]));
    }
    work.study(study.toString()).fitted();
  }

  private List<String> terms(String model) {
    return work.lines("coefficients.csv", model + ",2005,").stream()
        .map(line -> line.substring(0, line.indexOf(',')))
        .toList();
  }

  private void assertSameSlope() {
    assertThat(work.number("coefficients.csv", "a,2005,x,"))
        .isCloseTo(work.number("coefficients.csv", "b,2005,x,"), within(1e-8));
    assertThat(work.number("covariances.csv", "a,2005,x,x,"))
        .isCloseTo(work.number("covariances.csv", "b,2005,x,x,"), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"ols", "poisson"})
  void shouldAbsorbACategoryAsItsFactorFitsIt(String estimator) {
    String common = "estimator: " + estimator + ", window: 5, errors: robust, ";
    fit(
        common + "formula: y ~ x, fixed_effects: [region]",
        common + "formula: y ~ x + factor(region)");
    assertSameSlope();
    assertThat(terms("a")).containsExactly("x");
    assertThat(terms("b"))
        .containsExactly(
            "(Intercept)", "x", "factor(region)Far_West|$", "factor(region)North Cape");
    assertThat(work.lines("categories.csv", "region,2005,u2,")).containsExactly(",,North Cape,3");
  }

  @Test
  void shouldCodeFactorsAsRDoes() {
    fit(
        "estimator: ols, window: 5, formula: y ~ factor(size) - 1",
        "estimator: ols, window: 5, formula: y ~ factor(size):x",
        "estimator: ols, window: 5, formula: y ~ x*factor(size), tests: {t: 'factor(size)10 ="
            + " factor(size)[100]'}");
    assertThat(terms("a")).containsExactly("factor(size)2", "factor(size)10", "factor(size)100");
    assertThat(terms("b"))
        .containsExactly("(Intercept)", "factor(size)2:x", "factor(size)10:x", "factor(size)100:x");
    assertThat(terms("c")).hasSize(6).contains("x:factor(size)10").doesNotContain("factor(size)2");
    assertThat(work.lines("statistics.csv", "c,2005,")).anyMatch(line -> line.contains(":t,"));
  }

  @Test
  void shouldPoolAllPeriodsAndKeepTheRowsThatWhereAsksFor() {
    fit(
        "estimator: ols, formula: y ~ x, window: all, where: {period: {min: 2003}, region: {not:"
            + " [East, Eats]}, size: [2, 10]}",
        "estimator: ols, formula: y ~ x, window: 3, where: [size < 50, {unit: {not: [u0, u3, u6,"
            + " u9, u12]}}]");
    assertSameSlope();
    assertThat(work.number("statistics.csv", "a,2005,n,")).isEqualTo(18);
    assertThat(work.number("statistics.csv", "a,2005,dropped,")).isEqualTo(5 * 13 - 18);
    assertThat(work.read("fit/fits.csv")).contains("Pooled 5 periods from 2001 on.");
    assertThat(work.lines("warnings.csv", "unmatched_values,"))
        .singleElement()
        .asString()
        .contains("'Eats' for region");
  }

  @ParameterizedTest
  @CsvSource({"ols", "poisson"})
  void shouldPredictAMissingResponseAsExplicitDummiesDo(String estimator) {
    String common = "estimator: " + estimator + ", window: 5, formula: y ~ x + size";
    fit(
        common + ", fixed_effects: [unit, period], predict_missing: true, export_residuals: true",
        common.replace(" + size", "") + ", dummies: [unit, period]");
    String row =
        work.read("panel.csv").lines().filter(r -> r.startsWith("u3,2005")).toList().get(0);
    double index =
        work.number("coefficients.csv", "b,2005,(Intercept),")
            + work.number("coefficients.csv", "b,2005,unit[u3],")
            + work.number("coefficients.csv", "b,2005,period[2005],")
            + work.number("coefficients.csv", "b,2005,x,")
                * Double.parseDouble(row.split(",", -1)[4]);
    assertThat(work.number("predictions.csv", "a,2005,out_of_sample,u3,"))
        .isCloseTo(estimator.equals("ols") ? index : Math.exp(index), within(1e-6));
    assertThat(work.lines("predictions.csv", "a,2005,out_of_sample,u12,")).isEmpty();
    assertThat(
            work.number("residuals.csv", "a,2005,reduced,u1,")
                + work.number("predictions.csv", "a,2005,reduced,u1,"))
        .isCloseTo(work.number("tables.csv", "y,2005,u1,"), within(1e-9));
  }

  @Test
  void shouldSetModelsSideBySideWithTheirTextsEscaped() {
    fit(
        "estimator: ols, window: 5, formula: full ~ I(x^2) + factor(region)",
        "estimator: poisson, window: 5, formula: full ~ x, fixed_effects: [region:period]");
    assertThat(work.read("fit/models.md"))
        .startsWith("|  | a | b |\n|---|---:|---:|\n")
        .contains("| factor(region)Far\\_West\\|\\$ |", "| fixed effects |  | region:period |")
        .contains("| n | 61 | 61 |");
    assertThat(work.read("fit/models.tex"))
        .contains("factor(region)Far\\_West\\textbar{}\\$ & $", "I(x\\textasciicircum{}2)")
        .containsPattern("\nx &  & \\$0\\.\\d{4}\\^\\{\\*\\*\\*}\\$ \\\\\\\\\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "formula: y ~ region | 'region' is a category, and no number",
        "formula: region ~ x | 'region' is a category, and no number",
        "formula: y ~ I(region + 1) | 'region' is a category, and no number",
        "formula: y ~ log(factor(size)) | factor(x) can only be a whole term",
        "formula: factor(size) ~ x | factor(x) can only be a whole term",
        "formula: y ~ x, fixed_effects: [source] | use unit, period, or the name of a category",
        "formula: y ~ x, fixed_effects: [unit, unit] | stands twice",
        "formula: y ~ x, fixed_effects: unit, dummies: period | list these there",
        "formula: y ~ x, errors: [unit, period, region] | in one way or two",
        "formula: y ~ x, errors: conley, within: 5km | 'coordinates: [latitude, longitude]'",
        "formula: y ~ x, within: 5km | belongs to 'errors: conley'",
        "formula: y ~ x, where: {size: big} | 'big' is not a number",
        "formula: y ~ x, where: {region: {min: 1}} | otherwise list the values"
      })
  void shouldRefuseAModelThatCannotBeMeant(String keys, String remedy) {
    Workspace.Outcome outcome =
        work.study(SERIES + "  m: {estimator: ols, " + keys + "}\n").run("validate");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("study.yaml:11", remedy);
  }

  @Test
  void shouldLocateUnitsByTheirPlaces() {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("lat,lon,y,x");
    for (int cell = 0; cell < 100; cell++) {
      rows.append(
          " %s.5,%s.5,%s,%s".formatted(cell / 10, cell % 10, random.nextInt(9), random.nextInt(9)));
    }
    String point = "{shape: unit, kind: value, file: g.csv, latitude: lat, longitude: lon}\n";
    String model = "{estimator: ols, formula: y ~ x, errors: conley, within: 170km";
    work.csv("g.csv", rows.toString())
        .study(
            "study: s\nplaces: {grid: 1, bounds: [0, 0, 10, 10]}\nseries:\n"
                + String.join(": " + point, "  y", "  x", "  lat", "  lon", "")
                + "models:\n  a: %s}\n  b: %1$s, coordinates: [lat, lon]}\n".formatted(model))
        .fitted();
    assertThat(work.number("covariances.csv", "a,all,x,x,"))
        .isCloseTo(work.number("covariances.csv", "b,all,x,x,"), within(1e-12));
  }
}
