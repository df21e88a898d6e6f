package io.spillover.spatial.internal.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import io.spillover.spatial.Censoring;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.OdSampler;
import io.spillover.spatial.Priors;
import io.spillover.spatial.Sampling;
import io.spillover.spatial.SararGs2sls;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.Slice;
import io.spillover.spatial.SpatialCount;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every family recovers a coefficient that lies between the range's inner bound and its end. */
class WideRangeFitsTest {
  private static final int SIZE = 305;

  /** Rows sum to 10, so that the true coefficient is also within a sampler's prior. */
  private static final Weights WEIGHTS = tenfold(ExampleWeights.gravity(SIZE, 3));

  private static final ParameterSpace RANGE = SpatialFilter.of(WEIGHTS).range();
  private static final double TRUTH = (RANGE.innerLower() + RANGE.lower()) / 2;
  private static final DecompositionSolver FILTER =
      new LUDecomposition(ExampleWeights.filter(WEIGHTS, TRUTH)).getSolver();
  private static final double[] X = Samples.normals(SIZE, new Random(1));
  private static final double[] NOISE = Samples.normals(SIZE, new Random(2));

  private static Weights tenfold(Weights raw) {
    var cells = ExampleWeights.dense(Normalization.ROW.apply(raw));
    return ExampleWeights.of(SIZE, (i, j) -> 10 * cells.getEntry(i, j));
  }

  private static double[] spread(double[] b) {
    return FILTER.solve(new ArrayRealVector(b)).toArray();
  }

  private static Slice.Builder slice(String period, double[] y) {
    return Samples.slice(period, Samples.units(SIZE), y, Map.of("x", X));
  }

  static Stream<Named<Estimator>> linear() {
    return Stream.of(named("sarar-ml", new SararMl()), named("sarar-gs2sls", new SararGs2sls()));
  }

  static Stream<Named<Estimator>> lagged() {
    Sampling sampling = Sampling.DEFAULT.withDraws(4000).withBurnIn(800);
    return Stream.concat(
        linear(),
        Stream.of(
            named(
                "od-tobit",
                OdSampler.tobit(
                    Censoring.at(-100), FlowOptions.DEFAULT, Priors.DEFAULT, sampling))));
  }

  @ParameterizedTest
  @MethodSource("lagged")
  void shouldRecoverASpatialLag(Estimator estimator) {
    double[] y = spread(Vectors.plus(X, 0.2, NOISE));

    Fit fit = assertRecovers(estimator, "spatial_lag", 1, slice("all", y).weights(WEIGHTS).build());

    assertThat(fit.impacts()).isNotEmpty();
  }

  @ParameterizedTest
  @MethodSource("linear")
  void shouldRecoverASpatialError(Estimator estimator) {
    // Moments say little about errors under dense weights, so periods are pooled.
    Random random = new Random(0);
    Weights byRow = Normalization.ROW.apply(WEIGHTS);
    Slice[] periods = new Slice[12];
    Arrays.setAll(
        periods,
        t ->
            slice("t" + t, Vectors.plus(X, 1, spread(Samples.normals(SIZE, random))))
                .errorWeights(byRow)
                .build());

    assertRecovers(estimator, "spatial_error", 10, periods);
  }

  @Test
  void shouldRecoverTheSpatialLagOfCounts() {
    double[] mean = Arrays.stream(spread(X)).map(index -> Math.exp(5 + index / 2)).toArray();
    double[] y = Samples.column(SIZE, i -> Math.rint(mean[i] + Math.sqrt(mean[i]) * NOISE[i]));

    assertRecovers(SpatialCount.FGNLLS, "spatial_lag", 1, slice("all", y).weights(WEIGHTS).build());
  }

  /** The coefficient is {@code scale} times as large under weights that are so much smaller. */
  private static Fit assertRecovers(
      Estimator estimator, String term, double scale, Slice... slices) {
    Fit fit = estimator.fit(Samples.pooled("1 x", slices).withLimitedPredictor(false));

    assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.OK);
    Estimate estimate = fit.coefficients().get(fit.terms().indexOf(term)).estimate();
    assertThat(estimate.value())
        .isLessThan(scale * RANGE.innerLower())
        .isCloseTo(scale * TRUTH, within(3 * estimate.stdError()));
    return fit;
  }
}
