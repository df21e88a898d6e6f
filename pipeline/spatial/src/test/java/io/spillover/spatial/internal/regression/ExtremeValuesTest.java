package io.spillover.spatial.internal.regression;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.column;
import static io.spillover.spatial.fixtures.Samples.normals;
import static io.spillover.spatial.fixtures.Samples.parts;
import static io.spillover.spatial.fixtures.Samples.sample;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Status;
import io.spillover.spatial.Sample;
import io.spillover.spatial.fixtures.RegressionModel;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.Likelihood;
import io.spillover.spatial.internal.stats.CountResponse;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ExtremeValuesTest {
  private final Random random = new Random(6);

  /** The expected values are R 4.2.2's pnorm(z, log.p = TRUE). */
  @ParameterizedTest
  @CsvSource({
    "-1e+05, -5000000012.431864",
    "-40, -804.6084420137538",
    "-10.01, -53.33231561088073",
    "-9.97, -52.92878809501794",
    "-3.03, -6.70663757050607",
    "-0.04, -0.7255741720433718",
    "0, -0.6931471805599453",
    "0.031, -0.6687175680866171",
    "1.3, -0.101811802667655",
    "6.5, -4.016000583939759e-11",
    "30, -4.906713927148187e-198"
  })
  void shouldKeepProbitTailsExact(double z, double expected) {
    double value =
        new ProbitLikelihood(new double[] {1})
            .evaluate(new double[] {z}, new double[1], new double[1]);
    assertClose(value, expected, 1e-13);
  }

  @ParameterizedTest
  @EnumSource(names = {"POISSON", "NEGBIN"})
  void shouldFitGroupsWhoseCountsDifferByTwelveOrders(RegressionModel model) {
    double[] y = {1, 0, 5, 2, 1e12, 3e12, 2.5e12, 1.5e12};
    Fit fit = model.fit(sample("1 d", y, Map.of("d", column(8, i -> i < 4 ? 0 : 1))));
    assertThat(fit.status()).isEqualTo(Status.OK);
    double[] estimates = parts(fit, Estimate::value);
    assertClose(estimates[0], Math.log(2), 1e-9);
    assertClose(estimates[1], Math.log(1e12), 1e-9);
    double dispersion = model == RegressionModel.NEGBIN ? estimates[2] : 0;
    assertClose(parts(fit, Estimate::stdError)[0], Math.sqrt((0.5 + dispersion) / 4), 1e-8);
  }

  /** At large θ the likelihood exceeds Poisson's by Σ((y − μ)² − y)/2θ, here 15/θ. */
  @Test
  void shouldApproachThePoissonLikelihoodSmoothly() {
    CountResponse counts = new CountResponse(new double[] {0, 3, 9});
    double[] index = Vectors.filled(3, Math.log(4));
    double excess = (16 + 1 + 25 - 12) / 2.0;
    Likelihood poisson = new PoissonLikelihood(counts);
    double limit = poisson.evaluate(index, new double[3], new double[3]) + poisson.saturated();
    var near = new NegativeBinomialLikelihood(counts, 1e9);
    double value = near.evaluate(index, new double[3], new double[3]) + near.saturated();
    assertClose(value - limit, excess / 1e9, 1e-5);
    assertClose(near.inTheta(index).score(), -excess / 1e18, 1e-7);
    assertClose(near.inTheta(index).information(), -2 * excess / 1e27, 1e-7);
  }

  @Test
  void shouldGiveThePoissonEstimatesAtTheBoundary() {
    double[] x = normals(80, random);
    Sample sample = sample("1 x", column(80, i -> Math.rint(Math.exp(1 + x[i]))), Map.of("x", x));
    Fit fit = RegressionModel.NEGBIN.fit(sample);
    Fit poisson = RegressionModel.POISSON.fit(sample);
    assertThat(fit.status()).isEqualTo(Status.BOUNDARY);
    assertThat(fit.coefficients().subList(0, 2)).isEqualTo(poisson.coefficients());
    assertThat(fit.impacts()).isEqualTo(poisson.impacts());
    assertThat(parts(fit, Estimate::value)[2]).isZero();
    assertThat(parts(fit, Estimate::stdError)[2]).isNaN();
    assertThat(statistic(fit, "lr_dispersion_p_value")).isEqualTo(1);
  }

  /** Two large, nearly equal counts make the Poisson limit a local maximum. */
  @Test
  void shouldFindAHigherMaximumBeyondOneAtTheBoundary() {
    double[] y = {0, 0, 0, 0, 0, 0, 9, 0, 12, 0, 1, 0, 1000, 1001};
    Fit fit =
        RegressionModel.NEGBIN.fit(sample("1 d", y, Map.of("d", column(14, i -> i < 12 ? 0 : 1))));
    assertThat(fit.status()).isEqualTo(Status.OK);
    assertThat(statistic(fit, "lr_dispersion_chi2")).isGreaterThan(10);
    double error = parts(fit, Estimate::stdError)[2];
    assertThat(Arrays.copyOfRange(fit.covariance(), 3, 6)).containsExactly(0, 0, error * error);
  }
}
