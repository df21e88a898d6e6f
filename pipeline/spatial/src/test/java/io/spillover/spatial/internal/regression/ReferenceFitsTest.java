package io.spillover.spatial.internal.regression;

import static io.spillover.spatial.fixtures.Samples.column;
import static io.spillover.spatial.fixtures.Samples.parts;
import static io.spillover.spatial.fixtures.Samples.sample;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Status;
import io.spillover.spatial.fixtures.RegressionModel;
import io.spillover.spatial.fixtures.Samples;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Against R, on the files that reference.R makes. */
class ReferenceFitsTest {
  private static final Map<String, String> TERMS =
      Map.of(
          "1 + a + d + a:d", "1 a d a:d",
          "a + d - 1", "a d",
          "1 + a + year + I(year^2)", "1 a year year:year");

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldGiveTheNumbersOfR(RegressionModel model) throws IOException {
    List<String[]> data = Samples.readCsv("reference-data.csv");
    Map<String, double[]> columns = new HashMap<>();
    for (int k = 0; k < data.get(0).length; k++) {
      int field = k;
      columns.put(
          data.get(0)[k], column(data.size() - 1, i -> Double.parseDouble(data.get(i + 1)[field])));
    }
    List<String[]> lines =
        Samples.readCsv("reference-fits.csv").stream()
            .filter(line -> line[0].equalsIgnoreCase(model.name()))
            .toList();
    assertThat(lines).hasSizeGreaterThan(40);
    Map<String, Fit> fits = new HashMap<>();
    double[] y = columns.get(lines.get(0)[0]);
    TERMS.forEach((formula, terms) -> fits.put(formula, model.fit(sample(terms, y, columns))));
    for (String[] line : lines) {
      Fit fit = fits.get(line[1]);
      assertThat(fit.status()).as(fit.message()).isEqualTo(Status.OK);
      assertThat(fit.message()).isEmpty();
      double[] actual = figures(fit, line[2]);
      for (int k = 3; k < line.length; k++) {
        double expected = Double.parseDouble(line[k]);
        assertThat(actual[k - 3])
            .as("%s: %s", line[1], line[2])
            .isCloseTo(expected, within(1e-6 * Math.abs(expected)));
      }
    }
  }

  private static double[] figures(Fit fit, String name) {
    Estimate last = fit.coefficients().get(fit.coefficients().size() - 1).estimate();
    return switch (name) {
      case "estimate" -> parts(fit, Estimate::value);
      case "std_error" -> parts(fit, Estimate::stdError);
      case "p_value" -> parts(fit, Estimate::pValue);
      case "lower" -> parts(fit, Estimate::lower);
      case "upper" -> parts(fit, Estimate::upper);
      case "covariance" -> fit.covariance();
      case "dispersion" -> new double[] {last.value(), last.stdError(), last.lower(), last.upper()};
      case "xb", "reduced" ->
          fit.predictions().stream()
              .filter(prediction -> prediction.predictor().equals(name))
              .findFirst()
              .orElseThrow()
              .values();
      default -> new double[] {statistic(fit, name)};
    };
  }
}
