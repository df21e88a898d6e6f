package io.spillover.spatial.internal.count;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.column;
import static io.spillover.spatial.fixtures.Samples.normals;
import static io.spillover.spatial.fixtures.Samples.pooled;
import static io.spillover.spatial.fixtures.Samples.regressor;
import static io.spillover.spatial.fixtures.Samples.sample;
import static io.spillover.spatial.fixtures.Samples.slice;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static io.spillover.spatial.fixtures.Samples.terms;
import static io.spillover.spatial.fixtures.Samples.units;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Status;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Sample.Errors;
import io.spillover.spatial.Simulation;
import io.spillover.spatial.Simulation.Family;
import io.spillover.spatial.Slice;
import io.spillover.spatial.SpatialCount;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.DenseFormulas;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.SpatialCountData;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.moran.MoranStatistics;
import io.spillover.spatial.internal.support.LruCache;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SpatialCountTest {
  private static final Sample SAMPLE = SpatialCountData.window("1 x z");
  private static final Design DESIGN = new Design(SAMPLE, 1, Design.Option.values());

  private static double[] residuals(double[] theta) {
    return Vectors.plus(DESIGN.response(), -1, SpatialCountData.mean(SAMPLE, theta));
  }

  private static RealMatrix instruments() {
    List<double[]> columns = new ArrayList<>(DESIGN.columns());
    terms("x@NEIGHBOURS z@NEIGHBOURS").forEach(term -> columns.add(DESIGN.column(term)));
    return DenseFormulas.columns(columns.toArray(double[][]::new));
  }

  /** The products of residuals, for the pairs of rows that may be correlated. */
  private static RealMatrix omega(double[] u, Errors errors) {
    int first = SAMPLE.slices().get(0).rows().size();
    RealMatrix omega = MatrixUtils.createRealMatrix(u.length, u.length);
    for (int i = 0; i < u.length; i++) {
      for (int j = 0; j < u.length; j++) {
        boolean together = errors == Errors.BY_UNIT ? i % first == j % first : i == j;
        omega.setEntry(i, j, together ? u[i] * u[j] : 0);
      }
    }
    return omega;
  }

  /** The K of the objective u′Ku, with any weighting taken at the given parameters. */
  private static RealMatrix metric(SpatialCount estimator, double[] theta, Errors errors) {
    RealMatrix z = instruments();
    double[] mean = SpatialCountData.mean(SAMPLE, theta);
    return switch (estimator) {
      case NLLS -> MatrixUtils.createRealIdentityMatrix(mean.length);
      case FGNLLS -> MatrixUtils.createRealDiagonalMatrix(column(mean.length, i -> 1 / mean[i]));
      case ONE_STEP_GMM ->
          z.multiply(SpatialCountData.inverse(z.transposeMultiply(z))).multiplyTransposed(z);
      case GMM ->
          z.multiply(
                  SpatialCountData.inverse(
                      z.transposeMultiply(omega(residuals(theta), errors)).multiply(z)))
              .multiplyTransposed(z);
    };
  }

  @ParameterizedTest
  @EnumSource(SpatialCount.class)
  void shouldSolveTheDenseEquationsAndGiveTheirSandwich(SpatialCount estimator) {
    Map<Errors, Double> factors =
        Map.of(Errors.DEFAULT, 1.0, Errors.ROBUST, 73.0 / 72, Errors.BY_UNIT, 38.0 / 37);
    factors.forEach(
        (errors, factor) -> {
          Fit fit = estimator.fit(SAMPLE.withErrors(errors));
          assertThat(fit.status()).as(fit.message()).isEqualTo(Status.OK);
          double[] theta = fit.values();
          double[] u = residuals(theta);
          RealMatrix slopes =
              SpatialCountData.jacobian(at -> SpatialCountData.mean(SAMPLE, at), theta, 1e-5);
          boolean twoStep = estimator == SpatialCount.GMM;
          RealMatrix searched =
              metric(
                  estimator,
                  twoStep ? SpatialCount.ONE_STEP_GMM.fit(SAMPLE).values() : theta,
                  errors);
          assertThat(Vectors.maxAbs(influence(slopes, searched).operate(u))).isLessThan(1e-8);
          RealMatrix influence = influence(slopes, metric(estimator, theta, errors));
          SpatialCountData.assertSame(
              DenseFormulas.covariance(fit),
              influence
                  .multiply(omega(u, errors))
                  .multiplyTransposed(influence)
                  .scalarMultiply(factor),
              1e-7);
          if (twoStep) {
            assertClose(statistic(fit, "hansen_j"), Vectors.dot(u, searched.operate(u)), 1e-7);
            assertThat(statistic(fit, "hansen_j_df")).isEqualTo(1);
          }
        });
  }

  /** Maps residuals to the Gauss-Newton step. */
  private static RealMatrix influence(RealMatrix slopes, RealMatrix metric) {
    RealMatrix weighted = slopes.transposeMultiply(metric);
    return SpatialCountData.inverse(weighted.multiply(slopes)).multiply(weighted);
  }

  @Test
  void shouldSolveEveryMomentWhenJustIdentified() {
    Sample sample = SpatialCountData.window("1 x");
    Fit fit = SpatialCount.GMM.fit(sample);
    double[] u = Vectors.plus(DESIGN.response(), -1, SpatialCountData.mean(sample, fit.values()));
    for (Term term : terms("1 x x@NEIGHBOURS")) {
      assertThat(Vectors.dot(u, DESIGN.column(term))).isCloseTo(0, within(1e-6));
    }
    assertThat(fit.statistics()).noneMatch(statistic -> statistic.name().startsWith("hansen"));
  }

  @Test
  void shouldPredictTheLastPeriodAndTestTheResiduals() {
    Fit fit = SpatialCount.FGNLLS.fit(SAMPLE);
    double[] mean = SpatialCountData.mean(SAMPLE, fit.values());
    double[] unlinked = fit.values();
    unlinked[3] = 0;
    double[] xb = Arrays.stream(SpatialCountData.mean(SAMPLE, unlinked)).map(Math::log).toArray();
    assertThat(fit.predictions())
        .extracting(Fit.Prediction::predictor)
        .containsExactly("xb", "reduced");
    assertClose(fit.predictions().get(0).values(), DESIGN.inLast(xb), 1e-9);
    assertClose(fit.predictions().get(1).values(), DESIGN.inLast(mean), 1e-9);
    double[] y = DESIGN.response();
    double[] deviance =
        column(
            y.length,
            i ->
                Math.signum(y[i] - mean[i])
                    * Math.sqrt(
                        2 * ((y[i] > 0 ? y[i] * Math.log(y[i] / mean[i]) : 0) - y[i] + mean[i])));
    Weights stacked =
        WeightMatrices.blockDiagonal(
            SAMPLE.slices().stream().map(TermColumns::rowWeights).toList());
    assertClose(
        statistic(fit, "residual_moran"),
        MoranStatistics.globalOf(deviance, stacked).statistic(),
        1e-7);
    assertClose(statistic(fit, "deviance"), Vectors.dot(deviance, deviance), 1e-9);
  }

  /** Against a dense scan of ρ and the slope, with the intercept's share in closed form. */
  @Test
  void shouldFindTheLowestOfSeveralMinima() {
    Weights weights = Normalization.ROW.apply(ExampleWeights.lattice(5, 0));
    int several = 0;
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(31L * seed);
      double[] x = normals(25, random);
      double[] y =
          column(25, i -> Math.floor(Math.exp(2 + 0.3 * x[i] + 0.8 * random.nextGaussian())));
      Fit fit =
          SpatialCount.NLLS.fit(
              pooled("1 x", slice("1990", units(25), y, Map.of("x", x)).weights(weights).build()));
      if (fit.status() != Status.FAILED) {
        several += statistic(fit, "minima") > 1 ? 1 : 0;
        assertThat(statistic(fit, "sum_of_squares"))
            .isLessThanOrEqualTo(leastOnGrid(weights, x, y));
      }
    }
    assertThat(several).isPositive();
  }

  private static double leastOnGrid(Weights weights, double[] x, double[] y) {
    double least = Double.POSITIVE_INFINITY;
    for (int r = -49; r <= 49; r++) {
      double[] spread = SpatialCountData.solve(weights, r / 50.0, x);
      double unit = 0.05 / Vectors.maxAbs(spread);
      for (int b = -200; b <= 200; b++) {
        double[] shape = Arrays.stream(Vectors.scaled(b * unit, spread)).map(Math::exp).toArray();
        least =
            Math.min(
                least,
                Vectors.dot(y, y) - Math.pow(Vectors.dot(y, shape), 2) / Vectors.dot(shape, shape));
      }
    }
    return least;
  }

  /** The bounds are three standard errors of a share over this many trials. */
  @ParameterizedTest
  @EnumSource(names = {"NLLS", "FGNLLS", "GMM"})
  void shouldRecoverTheTruthAndCoverIt(SpatialCount estimator) {
    Random random = new Random(8);
    Weights weights = Normalization.ROW.apply(ExampleWeights.lattice(11, 0));
    Map<String, double[]> x = Map.of("x", column(121, i -> 0.5 + 3 * random.nextDouble()));
    Slice design = slice("1990", units(121), new double[121], x).weights(weights).build();
    Simulation model =
        Simulation.of(Family.POISSON, terms("x"), design, Map.of("x", 0.6, "spatial_lag", 0.4));
    double[] truth = {0.6, 0.4};
    double[] average = new double[2];
    double[] coverage = new double[2];
    int trials = 200;
    for (int trial = 0; trial < trials; trial++) {
      Slice drawn = slice("1990", units(121), model.draw(random), x).weights(weights).build();
      Fit fit = estimator.fit(pooled("x", drawn).withCoefficientsOnly(true));
      Vectors.addScaled(average, 1.0 / trials, fit.values());
      for (int j = 0; j < 2; j++) {
        Estimate estimate = fit.coefficients().get(j).estimate();
        coverage[j] +=
            estimate.lower() < truth[j] && truth[j] < estimate.upper() ? 1.0 / trials : 0;
      }
    }
    assertThat(average).containsExactly(truth, within(0.01));
    assertThat(coverage).containsExactly(new double[] {0.9, 0.9}, within(0.064));
  }

  @Test
  void shouldFitFixedEffectsAsTermsAndListThemLast() {
    Fit fit = SpatialCount.FGNLLS.fit(SAMPLE.withDummies(Set.of(Sample.Dummy.PERIOD)));
    Slice[] marked = new Slice[2];
    for (int k = 0; k < 2; k++) {
      Slice slice = SAMPLE.slices().get(k);
      marked[k] =
          slice.toBuilder().values(regressor("d"), Vectors.filled(slice.rows().size(), k)).build();
    }
    double[] plain = SpatialCount.FGNLLS.fit(pooled("1 x z d", marked)).values();
    assertThat(fit.terms()).endsWith("spatial_lag", "period[1991]");
    assertThat(fit.values()).containsExactly(plain[0], plain[1], plain[2], plain[4], plain[3]);
  }

  @ParameterizedTest
  @EnumSource(SpatialCount.class)
  void shouldGiveTheSameBitsWhateverCameBefore(SpatialCount estimator) {
    LruCache.SHARED.clear();
    Fit cold = estimator.fit(SAMPLE);
    estimator.fit(SpatialCountData.window("1 z"));
    assertThat(estimator.fit(SAMPLE)).usingRecursiveComparison().isEqualTo(cold);
    Fit brief = estimator.fit(SAMPLE.withCoefficientsOnly(true));
    assertThat(brief.coefficients()).isEqualTo(cold.coefficients());
    assertThat(brief.impacts()).isEmpty();
    assertThat(brief.predictions()).isEmpty();
  }

  @Test
  void shouldStopWhenInterrupted() {
    SpatialCountModel model = new SpatialCountModel(SAMPLE);
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(
              () -> new SpatialCountSearch(model).minima(new QuasiPoissonObjective(model), 0))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
