package io.spillover.spatial.internal.count;

import static io.spillover.spatial.fixtures.Samples.assertFails;
import static io.spillover.spatial.fixtures.Samples.column;
import static io.spillover.spatial.fixtures.Samples.normals;
import static io.spillover.spatial.fixtures.Samples.parts;
import static io.spillover.spatial.fixtures.Samples.pooled;
import static io.spillover.spatial.fixtures.Samples.sample;
import static io.spillover.spatial.fixtures.Samples.slice;
import static io.spillover.spatial.fixtures.Samples.units;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Status;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Probit;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.SpatialCount;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SpatialCountBadInputTest {
  private static final int N = 36;
  private static final Weights WEIGHTS = Normalization.ROW.apply(ExampleWeights.lattice(6, 0));
  private static final double[] X = normals(N, new Random(4));
  private static final double[] Y = column(N, i -> Math.floor(Math.exp(1.5 + 0.5 * X[i]) + i % 3));
  private static final double[] MARK = column(N, i -> i % 3 == 0 ? 1 : 0);

  private static Slice.Builder counts(double[] y) {
    return slice("1990", units(N), y, Map.of("x", X, "d", MARK)).weights(WEIGHTS);
  }

  @ParameterizedTest
  @EnumSource(SpatialCount.class)
  void shouldNameWhatIsWrongWithTheData(SpatialCount estimator) {
    assertFails(
        estimator.fit(pooled("1 x", counts(column(N, i -> i == 5 ? -9 : Y[i])).build())),
        "-9 for U5",
        "negative");
    assertFails(estimator.fit(pooled("1 x", counts(new double[N]).build())), "is 0 in all 36 rows");
    assertFails(
        estimator.fit(pooled("1 x d", counts(Vectors.product(Y, MARK)).build())),
        "Separation",
        "the term d");
    assertFails(estimator.fit(pooled("1", counts(Y).build())), "spatial_lag is not identified");
    assertFails(estimator.fit(sample("1 x", Y, Map.of("x", X))), "needs weights");
    assertFails(
        estimator.fit(pooled("1 x", counts(Y).errorWeights(WEIGHTS).build())), "error_weights");
    assertFails(
        estimator.fit(pooled("1 x", counts(Y).logExposure(X).build(), counts(Y).build())),
        "has no exposure");
    double[] exact = column(N, i -> Math.exp(1 + X[i]));
    assertFails(estimator.fit(pooled("1 x", counts(exact).build())), "exactly");
  }

  @ParameterizedTest
  @EnumSource(SpatialCount.class)
  void shouldReportMeansThatOverflow(SpatialCount estimator) {
    Slice huge = counts(column(N, i -> i % 2 * 1e308)).build();
    assertFails(estimator.fit(pooled("1 x", huge)), "overflow");
  }

  @Test
  void shouldCountTheMoments() {
    Sample sample = pooled("1 x d", counts(Y).build()).withEndogenous(Set.of("d"), List.of());
    assertFails(SpatialCount.GMM.fit(sample), "4 parameters but only 3 moments");
  }

  /** The log means alternate more than any stable feedback can make them. */
  @ParameterizedTest
  @EnumSource(SpatialCount.class)
  void shouldReportALagThatRunsToItsLimit(SpatialCount estimator) {
    Weights pairs = ExampleWeights.of(N, (i, j) -> i != j && i / 2 == j / 2 ? 1 : 0);
    double[] y = column(N, i -> Math.rint(Math.exp(3 + 0.2 * X[i] + 0.5 * X[i ^ 1])));
    Sample sample = pooled("1 x", counts(y).weights(pairs).build());
    Fit fit = estimator.fit(sample);
    assertThat(fit.status()).as(fit.message()).isEqualTo(Status.BOUNDARY);
    assertThat(fit.message()).contains("edge of its range");
    assertThat(parts(fit, Estimate::stdError)[2]).isNaN();
    assertThat(fit.impacts()).isEmpty();
    assertThatThrownBy(() -> estimator.impactsOf("U1", sample, fit)).hasMessageContaining("edge");
  }

  /** Large counts rise with their marked neighbours, which ρ·β can copy at any small ρ. */
  @Test
  void shouldReportSquaresThatHaveNoMinimumAtFiniteCoefficients() {
    double[] near = WEIGHTS.times(MARK);
    double[] y = column(N, i -> MARK[i] > 0 ? Math.rint(Math.exp(6 + X[i] + 2 * near[i])) : i % 2);
    Sample sample = pooled("1 x d", counts(y).build());
    assertFails(SpatialCount.NLLS.fit(sample), "Separation", "(Intercept) and d");
    assertThat(SpatialCount.FGNLLS.fit(sample).status()).isEqualTo(Status.OK);
  }

  /** The squares follow a few huge counts, and a steep slope sends the other means to 0. */
  @Test
  void shouldNotCallAFitOkWhenMostFittedMeansVanish() {
    double[] x = column(N, i -> i / 4.0);
    double[] y = column(N, i -> 1 + i % 2 + Math.rint(Math.exp(8 * x[i] - 58)));
    Slice slice = slice("1990", units(N), y, Map.of("x", x)).weights(WEIGHTS).build();
    Fit fit = SpatialCount.NLLS.fit(pooled("1 x", slice));
    assertThat(fit.status()).as(fit.message()).isEqualTo(Status.BOUNDARY);
    assertThat(fit.message()).contains("of the 36 positive counts");
  }

  /** The term d marks one event and one non-event, both of which x alone predicts. */
  @Test
  void shouldNameTheTermOnWhichAProbitIsFlat() {
    int flat = 0;
    for (int far = 20; far < 60; far++) {
      double[] x = {-1, -0.5, -0.2, 0.1, 0.4, 1, -0.8, 0.9, far, -far - 3};
      double[] d = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1};
      Fit fit =
          new Probit()
              .fit(
                  sample(
                      "1 d x",
                      new double[] {0, 0, 1, 0, 1, 1, 0, 1, 1, 0},
                      Map.of("x", x, "d", d)));
      assertThat(fit.status()).isNotEqualTo(Status.NOT_CONVERGED);
      flat += fit.message().contains("bear on d,") ? 1 : 0;
    }
    assertThat(flat).isPositive();
  }
}
