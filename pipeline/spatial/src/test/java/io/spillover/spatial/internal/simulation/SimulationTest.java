package io.spillover.spatial.internal.simulation;

import static io.spillover.spatial.fixtures.Samples.column;
import static io.spillover.spatial.fixtures.Samples.slice;
import static io.spillover.spatial.fixtures.Samples.terms;
import static io.spillover.spatial.fixtures.Samples.units;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Normalization;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Simulation;
import io.spillover.spatial.Simulation.Family;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.RegressionModel;
import io.spillover.spatial.fixtures.SpatialCountData;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationTest {
  private static final int DRAWS = 20_000;
  private static final Weights W = Normalization.ROW.apply(ExampleWeights.lattice(2, 1));
  private static final Weights M = Normalization.ROW.apply(ExampleWeights.nearest(5, 2, 1));
  private static final double[] X = {-1, 0.5, 0, 1, 2};

  private static Slice.Builder design() {
    return slice("1990", units(5), new double[5], Map.of("x", X)).weights(W).errorWeights(M);
  }

  /** Holds the means to five of their standard errors, and the covariance to 5% of its norm. */
  private static void assertMoments(Simulation model, double[] mean, RealMatrix covariance) {
    Random random = new Random(6);
    double[][] gaps = new double[DRAWS][];
    Arrays.setAll(gaps, d -> Vectors.plus(model.draw(random), -1, mean));
    RealMatrix all = MatrixUtils.createRealMatrix(gaps);
    double[] bias = all.preMultiply(Vectors.filled(DRAWS, 1.0 / DRAWS));
    for (int i = 0; i < mean.length; i++) {
      assertThat(bias[i]).isCloseTo(0, within(5 * Math.sqrt(covariance.getEntry(i, i) / DRAWS)));
    }
    SpatialCountData.assertSame(
        all.transposeMultiply(all).scalarMultiply(1.0 / DRAWS), covariance, 0.05);
  }

  @Test
  void shouldDrawALinearModelWithBothProcesses() {
    Map<String, Double> truth =
        Map.of("x", 2.0, "spatial_lag", 0.5, "spatial_error", -0.6, "sigma2", 3.0);
    RealMatrix spread =
        SpatialCountData.inverse(
            ExampleWeights.filter(M, -0.6).multiply(ExampleWeights.filter(W, 0.5)));
    assertMoments(
        Simulation.of(Family.LINEAR, terms("x"), design().build(), truth),
        SpatialCountData.solve(W, 0.5, Vectors.scaled(2, X)),
        spread.multiplyTransposed(spread).scalarMultiply(3));
  }

  @Test
  void shouldDrawAProbitOnDyads() {
    Rows dyads =
        Rows.ofDyads(units(3).units(), new int[] {0, 0, 1, 1, 2}, new int[] {1, 2, 0, 2, 0});
    Slice slice = slice("1990", dyads, new double[5], Map.of("x", X)).build();
    double[] probability = column(5, i -> RegressionModel.PROBIT.mean(0.7 * X[i]));
    assertMoments(
        Simulation.of(Family.PROBIT, terms("x"), slice, Map.of("x", 0.7)),
        probability,
        MatrixUtils.createRealDiagonalMatrix(
            column(5, i -> probability[i] * (1 - probability[i]))));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 1.2})
  void shouldDrawCountsWithFeedbackAndExposure(double alpha) {
    Slice slice = design().logExposure(new double[] {3, 2, 3, 2, 2}).build();
    double[] mean = SpatialCountData.mean(terms("x"), slice, new double[] {0.5, 0.4});
    assertMoments(
        Simulation.of(
            Family.NEGATIVE_BINOMIAL,
            terms("x"),
            slice,
            Map.of("x", 0.5, "spatial_lag", 0.4, "dispersion", alpha)),
        mean,
        MatrixUtils.createRealDiagonalMatrix(column(5, i -> mean[i] * (1 + alpha * mean[i]))));
  }

  /** Kolmogorov's bound at the 0.1% level. */
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 15, 17, 40, 300, 1e5})
  void shouldFollowThePoissonDistribution(double mean) {
    Random random = new Random(7);
    double[] draws = column(DRAWS, d -> RandomVariates.poisson(mean, random));
    Arrays.sort(draws);
    PoissonDistribution distribution = new PoissonDistribution(mean);
    for (int d = 1; d < DRAWS; d++) {
      if (draws[d] > draws[d - 1]) {
        assertThat(distribution.cumulativeProbability((int) draws[d - 1]))
            .isCloseTo(d / (double) DRAWS, within(1.95 / Math.sqrt(DRAWS)));
      }
    }
    assertThat(draws[DRAWS - 1]).isGreaterThan(draws[0]);
  }

  @Test
  void shouldNameWhatIsWrongWithTheTruth() {
    Map.of(
            "give a true value for x", Map.of("dispersion", 1.0),
            "sigma2 is not in the model", Map.of("x", 1.0, "dispersion", 1.0, "sigma2", 1.0),
            "dispersion is -1.0", Map.of("x", 1.0, "dispersion", -1.0),
            "no stable model", Map.of("x", 1.0, "dispersion", 1.0, "spatial_lag", 1.0),
            "overflows for U4", Map.of("x", 20.0, "dispersion", 1.0))
        .forEach(
            (words, truth) ->
                assertThatThrownBy(
                        () ->
                            Simulation.of(
                                Family.NEGATIVE_BINOMIAL, terms("x"), design().build(), truth))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(words));
  }
}
