package io.spillover.spatial.internal.design;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.column;
import static io.spillover.spatial.fixtures.Samples.normals;
import static io.spillover.spatial.fixtures.Samples.parts;
import static io.spillover.spatial.fixtures.Samples.response;
import static io.spillover.spatial.fixtures.Samples.sample;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Status;
import io.spillover.spatial.Sample;
import io.spillover.spatial.fixtures.RegressionModel;
import io.spillover.spatial.fixtures.Samples;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SeparationTest {
  private static final int N = 200;
  private final Random random = new Random(4);
  private final double[] a = normals(N, random);
  private final double[] b = normals(N, random);
  private final double[] c = normals(N, random);

  @Test
  void shouldNameTheTermsOfCompleteSeparation() {
    Map<String, double[]> columns = Map.of("a", a, "b", b, "c", c);
    assertSeparated(
        RegressionModel.PROBIT,
        sample("1 a b c", column(N, i -> b[i] > 0.3 ? 1 : 0), columns),
        "the term b");
    assertSeparated(
        RegressionModel.PROBIT,
        sample("1 a b c", column(N, i -> a[i] > c[i] ? 1 : 0), columns),
        "a combination of a and c");
  }

  @ParameterizedTest
  @EnumSource(names = {"PROBIT", "POISSON", "NEGBIN"})
  void shouldNameTheTermsThatMarkOnlyZeros(RegressionModel model) {
    double[] y = response(model, a, random);
    Arrays.fill(y, 0, 6, 0);
    Map<String, double[]> columns =
        Map.of(
            "a", a,
            "b", b,
            "year", column(N, i -> 2000 + i % 7),
            "one", column(N, i -> i == 0 ? 1 : 0),
            "rest", column(N, i -> i > 2 && i < 6 ? 0 : 1),
            "near", column(N, i -> b[i] + (i < 6 ? 0.5 : 0)));
    assertSeparated(model, sample("1 year year:year one a", y, columns), "the term one");
    assertSeparated(model, sample("1 one a rest", y, columns), "the term one and the term rest");
    assertSeparated(model, sample("1 b a near", y, columns), "a combination of b and near");
  }

  @ParameterizedTest
  @EnumSource(names = {"PROBIT", "POISSON"})
  void shouldAcceptRareEvents(RegressionModel model) {
    double[] x = normals(20_000, random);
    double[] y = new double[x.length];
    x[0] = 3;
    x[1] = 3.4;
    Arrays.fill(y, 0, 2, 1);
    assertThat(model.fit(sample("1 x", y, Map.of("x", x))).status()).isEqualTo(Status.OK);
  }

  @Test
  void shouldAcceptARowWhoseFittedValueIsCertain() {
    double[] y = response(RegressionModel.PROBIT, a, random);
    double[] rest = Arrays.copyOfRange(a, 1, N);
    Fit without =
        RegressionModel.PROBIT.fit(sample("1 a", Arrays.copyOfRange(y, 1, N), Map.of("a", rest)));
    a[0] = 1e6;
    y[0] = 1;
    Fit fit = RegressionModel.PROBIT.fit(sample("1 a", y, Map.of("a", a)));
    assertThat(fit.status()).isEqualTo(Status.OK);
    assertClose(parts(fit, Estimate::value), parts(without, Estimate::value), 1e-8);
    assertClose(parts(fit, Estimate::stdError), parts(without, Estimate::stdError), 1e-8);
  }

  /**
   * On a small grid, a separating line exists exactly if one with small whole coefficients does.
   */
  @ParameterizedTest
  @EnumSource(names = {"PROBIT", "POISSON"})
  void shouldAgreeWithAnExhaustiveSearch(RegressionModel model) {
    int[] verdicts = new int[2];
    for (int trial = 0; trial < 1000; trial++) {
      int n = random.nextInt(5, 12);
      double[] u = column(n, i -> random.nextInt(-2, 3));
      double[] v = column(n, i -> random.nextInt(-2, 3));
      double[] y = column(n, i -> u[i] + 2 * random.nextGaussian() > 1 ? 1 : 0);
      Fit fit = model.fit(sample("1 u v", y, Map.of("u", u, "v", v)));
      if (!fit.message().matches(".*(collinear|in every row|nothing to explain).*")) {
        boolean separated = hasSeparatingLine(model, u, v, y);
        assertThat(fit.message().startsWith("Separation"))
            .as("trial %s", trial)
            .isEqualTo(separated);
        assertThat(fit.status()).isEqualTo(separated ? Status.FAILED : Status.OK);
        verdicts[separated ? 1 : 0]++;
      }
    }
    assertThat(Math.min(verdicts[0], verdicts[1])).isGreaterThan(100);
  }

  private static boolean hasSeparatingLine(
      RegressionModel model, double[] u, double[] v, double[] y) {
    for (int line = 0; line < 9 * 9 * 17; line++) {
      int onU = line % 9 - 4;
      int onV = line / 9 % 9 - 4;
      int constant = line / 81 - 8;
      boolean holds = true;
      boolean strict = false;
      for (int i = 0; i < y.length && holds; i++) {
        double index = constant + onU * u[i] + onV * v[i];
        holds = y[i] == 0 ? index <= 0 : model == RegressionModel.PROBIT ? index >= 0 : index == 0;
        strict |= index != 0;
      }
      if (holds && strict) {
        return true;
      }
    }
    return false;
  }

  private static void assertSeparated(RegressionModel model, Sample sample, String found) {
    Samples.assertFails(model.fit(sample), "Separation: " + found + " can predict");
  }
}
