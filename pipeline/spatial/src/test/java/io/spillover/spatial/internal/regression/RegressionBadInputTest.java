package io.spillover.spatial.internal.regression;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.assertFails;
import static io.spillover.spatial.fixtures.Samples.column;
import static io.spillover.spatial.fixtures.Samples.normals;
import static io.spillover.spatial.fixtures.Samples.parts;
import static io.spillover.spatial.fixtures.Samples.response;
import static io.spillover.spatial.fixtures.Samples.sample;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Status;
import io.spillover.spatial.Sample;
import io.spillover.spatial.fixtures.RegressionModel;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RegressionBadInputTest {
  private static final int N = 60;
  private final Random random = new Random(3);
  private final double[] a = normals(N, random);
  private final double[] b = normals(N, random);

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldNameCollinearTerms(RegressionModel model) {
    double[] y = response(model, a, random);
    Map<String, double[]> columns =
        Map.of(
            "a", a,
            "b", b,
            "other", normals(N, random),
            "mix", column(N, i -> 1e9 * a[i] - 3e8 * b[i]),
            "year", column(N, i -> 2000 + i % 5),
            "since", column(N, i -> i % 5),
            "seven", column(N, i -> 7),
            "zero", new double[N]);
    assertFails(model.fit(sample("1 a other b mix", y, columns)), "mix is collinear with a and b,");
    assertFails(
        model.fit(sample("1 year year:year a since:since", y, columns)),
        "since:since is collinear with (Intercept), year and year:year,");
    assertFails(model.fit(sample("1 a seven", y, columns)), "seven is 7 in every row");
    assertFails(model.fit(sample("zero a", y, columns)), "zero is 0 in every row");
  }

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldRefuseTooFewRows(RegressionModel model) {
    double[] pair = {0, 1};
    assertFails(model.fit(sample("1 a", pair, Map.of("a", pair))), "Too few rows: 2 complete rows");
    assertFails(model.fit(sample("1", new double[0], Map.of())), "Too few rows: 0 complete rows");
  }

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldRefuseAConstantResponse(RegressionModel model) {
    assertFails(model.fit(sample("1 a", new double[N], Map.of("a", a))), "y is 0 in all 60 rows");
    assertFails(model.fit(sample("1 a", column(N, i -> 1), Map.of("a", a))), "y is 1 in all 60");
  }

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldRefuseWhatItCannotCompute(RegressionModel model) {
    double[] y = response(model, a, random);
    Map<String, double[]> columns = Map.of("a", Vectors.scaled(1e200, a), "b@NEIGHBOURS", b);
    assertFails(model.fit(sample("1 a:a", y, columns)), "a:a is too large");
    assertFails(model.fit(sample("1 a", y, columns)), "coefficient of a, or its variance");
    assertFails(model.fit(sample("1 b@NEIGHBOURS", y, columns)), "needs weights");
  }

  @ParameterizedTest
  @CsvSource({
    "PROBIT, 2, 0 or 1",
    "PROBIT, 0.5, 0 or 1",
    "POISSON, -9, negative",
    "NEGBIN, -9, negative"
  })
  void shouldNameTheRowOfAnUnsuitableResponse(RegressionModel model, String value, String reason) {
    double[] y = response(model, a, random);
    y[4] = Double.parseDouble(value);
    Fit fit = model.fit(sample("1 a", y, Map.of("a", a)));
    assertFails(fit, "y is " + value + " for U4 in period 1990");
    assertFails(fit, reason);
  }

  @ParameterizedTest
  @EnumSource(names = {"POISSON", "NEGBIN"})
  void shouldFitFractionalCountsAndSaySo(RegressionModel model) {
    double[] y = response(model, a, random);
    y[4] = 2.5;
    Fit fit = model.fit(sample("1 a", y, Map.of("a", a)));
    assertThat(fit.status()).isEqualTo(Status.OK);
    assertThat(fit.message()).contains("2.5 for U4", "not a whole number", "assume the variance");
    assertThat(
            model.fit(sample("1 a", y, Map.of("a", a)).withErrors(Sample.Errors.ROBUST)).message())
        .contains("not a whole number")
        .doesNotContain("assume");
    double[] mean = fit.predictions().get(1).values();
    double theta =
        model == RegressionModel.NEGBIN ? 1 / parts(fit, Estimate::value)[2] : Double.NaN;
    double expected = 0;
    for (int i = 0; i < N; i++) {
      expected += y[i] * Math.log(mean[i]) - Gamma.logGamma(y[i] + 1);
      expected +=
          model == RegressionModel.POISSON
              ? -mean[i]
              : Gamma.logGamma(y[i] + theta)
                  - Gamma.logGamma(theta)
                  + theta * Math.log(theta)
                  - (y[i] + theta) * Math.log(mean[i] + theta);
    }
    assertClose(statistic(fit, "log_likelihood"), expected, 1e-12);
  }

  @Test
  void shouldRefuseAnExactLinearFitButNotACloseOne() {
    Map<String, double[]> columns = Map.of("a", a, "b", b);
    double[] y = column(N, i -> 0.1 + 0.3 * a[i]);
    assertFails(
        RegressionModel.OLS.fit(sample("1 a b", y, columns)), "exactly from (Intercept) and a,");
    y[0] += 1e-9;
    assertThat(RegressionModel.OLS.fit(sample("1 a b", y, columns)).status()).isEqualTo(Status.OK);
  }

  @Test
  void shouldReportTheIterationLimit() {
    Sample events = sample("1 a", response(RegressionModel.PROBIT, a, random), Map.of("a", a));
    Sample counts = sample("1 a", response(RegressionModel.NEGBIN, a, random), Map.of("a", a));
    assertThat(
            List.of(
                Glm.probit(events, 1),
                PoissonEstimation.fit(counts, 1),
                NegativeBinomialEstimation.fit(counts, 1)))
        .allMatch(fit -> fit.status() == Status.NOT_CONVERGED && fit.message().contains("limit"));
  }
}
