package io.spillover.spatial.internal.sarar;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.assertFails;
import static io.spillover.spatial.internal.sarar.DensePanel.PERIODS;
import static io.spillover.spatial.internal.sarar.DensePanel.UNITS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.hipparchus.linear.MatrixUtils.createRealIdentityMatrix;
import static org.hipparchus.linear.MatrixUtils.inverse;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Grouping;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Restriction;
import io.spillover.spatial.Sample;
import io.spillover.spatial.SararGs2sls;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.Scenario;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.DenseFormulas;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.fixtures.SararData;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Fixed effects, several lags and robust errors, against dense algebra. */
class SararPanelTest {
  static Stream<Arguments> models() {
    return Stream.of(
        Arguments.of("unit", 1, false),
        Arguments.of("unit", 0, true),
        Arguments.of("unit period", 1, true),
        Arguments.of("period", 1, false),
        Arguments.of("none", 1, true),
        Arguments.of("none", 3, false),
        Arguments.of("unit period", 2, true));
  }

  @ParameterizedTest
  @MethodSource("models")
  void shouldMaximiseTheTransformedLikelihood(String effects, int lags, boolean error) {
    DensePanel panel = new DensePanel(effects, lags, error, 0.3);
    Fit fit = ok(new SararMl().fit(panel.sample()));
    double[] theta = fit.values();

    assertClose(Samples.statistic(fit, "log_likelihood"), panel.logLikelihood(theta), 1e-10);
    assertThat(Vectors.maxAbs(DenseFormulas.gradient(panel::logLikelihood, theta, 1e-6)))
        .isLessThan(1e-5);
    RealMatrix bread =
        inverse(DenseFormulas.hessian(panel::logLikelihood, theta).scalarMultiply(-1));
    assertSameCovariance(fit, bread);
    assertSameCovariance(
        ok(new SararMl().fit(panel.sample().withErrors(Sample.Errors.ROBUST))),
        bread.multiply(panel.scoreVariance(theta)).multiply(bread));
  }

  @ParameterizedTest
  @MethodSource("models")
  void shouldGiveImpactsInTheShortAndTheLongRun(String effects, int lags, boolean error) {
    DensePanel panel = new DensePanel(effects, lags, error, 0.2);
    Fit fit = ok(new SararMl().fit(panel.sample().withEarlierResponses(Set.of("past"))));

    assertThat(fit.impacts().stream().map(Impact::variable).distinct())
        .containsExactly("x", "past", "long_run:x");
    for (Impact impact :
        fit.impacts().stream().filter(one -> one.variable().endsWith("x")).toList()) {
      assertImpact(panel, fit, impact);
    }
  }

  private static void assertImpact(DensePanel panel, Fit fit, Impact impact) {
    RealMatrix identity = createRealIdentityMatrix(UNITS);
    ToDoubleFunction<double[]> effect =
        theta -> {
          double persistence = impact.variable().startsWith("long_run") ? theta[2] : 0;
          RealMatrix matrix =
              inverse(panel.lagFilter(theta).subtract(identity.scalarMultiply(persistence)))
                  .multiply(
                      identity
                          .scalarMultiply(theta[0])
                          .add(panel.neighbours().scalarMultiply(theta[1])));
          double total =
              Vectors.dot(matrix.operate(Vectors.filled(UNITS, 1)), Vectors.filled(UNITS, 1));
          return switch (impact.effect()) {
                case DIRECT -> matrix.getTrace();
                case INDIRECT -> total - matrix.getTrace();
                default -> total;
              }
              / UNITS;
        };
    double[] gradient = DenseFormulas.gradient(effect, fit.values(), 1e-6);
    assertClose(impact.estimate().value(), effect.applyAsDouble(fit.values()), 1e-9);
    assertClose(
        impact.estimate().stdError(),
        Math.sqrt(Vectors.dot(gradient, DenseFormulas.covariance(fit).operate(gradient))),
        1e-4);
  }

  @ParameterizedTest
  @MethodSource("models")
  void shouldPredictAndChangeTheWeightsWithTheEffectsIncluded(
      String effects, int lags, boolean error) {
    DensePanel panel = new DensePanel(effects, lags, error, 0.3);
    Sample sample = panel.sample();
    Fit fit = ok(new SararMl().fit(sample));
    double[] theta = fit.values();
    double[] index = panel.lastIndex(theta);
    double[] mean = inverse(panel.lagFilter(theta)).operate(index);
    assertClose(SararData.prediction(fit, "reduced"), mean, 1e-8);

    List<Weights> moved = new ArrayList<>(panel.lags);
    if (lags > 0) {
      moved.set(lags - 1, Normalization.ROW.apply(ExampleWeights.nearest(UNITS, 2, 7)));
    }
    double[] rise = Vectors.moved(new double[UNITS], 3, 1);
    double[] x = panel.x.getColumn(PERIODS - 1);
    Slice changed =
        DensePanel.withLags(panel.slice(PERIODS - 1), moved)
            .values(Samples.regressor("x"), Vectors.plus(x, 1, rise))
            .build();
    Vectors.addScaled(index, theta[0], rise);
    if (lags == 1) {
      Vectors.addScaled(
          index, theta[1], Vectors.plus(moved.get(0).times(x), -1, panel.neighbours().operate(x)));
    }
    double[] expected =
        Vectors.plus(inverse(DensePanel.lagFilter(theta, moved)).operate(index), -1, mean);
    Scenario scenario = Scenario.of(new SararMl(), sample, fit, changed, 50, 1);
    assertThat(scenario.estimate()).containsExactly(expected, within(1e-7));
    assertThat(scenario.p25()[3]).isLessThan(scenario.p75()[3]);
  }

  @Test
  void shouldInstrumentSeveralLagsByAllTheirProducts() {
    DensePanel panel = new DensePanel("none", 2, false, 0.3);
    Fit fit = ok(new SararGs2sls().fit(panel.sample()));

    List<RealMatrix> w = panel.lags.stream().map(ExampleWeights::dense).toList();
    List<RealMatrix> once =
        w.stream().flatMap(lag -> panel.columns().stream().map(lag::multiply)).toList();
    RealMatrix h =
        stacked(
            Stream.of(
                    panel.columns().stream(),
                    once.stream(),
                    w.stream().flatMap(lag -> once.stream().map(lag::multiply)))
                .flatMap(part -> part));
    RealMatrix z =
        stacked(
            Stream.concat(panel.columns().stream(), w.stream().map(lag -> lag.multiply(panel.y))));
    RealMatrix projected = h.multiply(new SingularValueDecomposition(h).getSolver().solve(z));
    double[] delta =
        new QRDecomposition(projected).getSolver().solve(stacked(Stream.of(panel.y))).getColumn(0);
    assertThat(fit.terms()).endsWith("spatial_lag:w0", "spatial_lag:w1");
    assertClose(fit.values(), delta, 1e-8);
    fit.impacts().stream()
        .filter(impact -> impact.variable().equals("x"))
        .forEach(impact -> assertImpact(panel, fit, impact));
  }

  private static RealMatrix stacked(Stream<RealMatrix> columns) {
    return DenseFormulas.columns(
        columns
            .map(column -> Vectors.joined(column.transpose().getData()))
            .toArray(double[][]::new));
  }

  @Test
  void shouldGiveOneLagsFitWhenTheOtherIsConstrainedAway() {
    DensePanel panel = new DensePanel("unit", 2, false, 0.3);
    Fit two =
        ok(
            new SararMl()
                .withConstraints(List.of(new Restriction(Map.of("spatial_lag:w1", 1.0), 0)))
                .fit(panel.sample()));
    Slice[] slices =
        panel.sample().slices().stream()
            .map(slice -> slice.toBuilder().weights(panel.lags.get(0)).build())
            .toArray(Slice[]::new);
    Fit one =
        ok(
            new SararMl()
                .fit(
                    Samples.pooled("x x@NEIGHBOURS past", slices).withFixedEffects(panel.effects)));

    assertClose(
        two.coefficient("spatial_lag:w0").value(), one.coefficient("spatial_lag").value(), 1e-8);
    assertClose(
        two.coefficient("spatial_lag:w0").stdError(),
        one.coefficient("spatial_lag").stdError(),
        1e-5);
    for (String predictor : List.of("limited", "full", "naive")) {
      assertClose(SararData.prediction(two, predictor), SararData.prediction(one, predictor), 1e-6);
    }
  }

  @Test
  void shouldOmitWhatTheEffectsAbsorb() {
    DensePanel panel = new DensePanel("unit", 1, false, 0.3);
    Sample sample = panel.sample("1 fixed x past:fixed");
    Fit fit = ok(new SararMl().fit(sample));

    assertThat(fit.message()).contains("Omitted", "fixed.");
    assertThat(fit.terms()).containsExactly("x", "past:fixed", "spatial_lag", "sigma2");
    assertThat(fit.impacts().stream().map(Impact::variable).distinct())
        .containsExactly("x", "past");
    Slice changed =
        panel.slice(PERIODS - 1).values(Samples.regressor("fixed"), new double[UNITS]).build();
    assertThatThrownBy(() -> Scenario.of(new SararMl(), sample, fit, changed, 0, 1))
        .hasMessageContaining("omits");
  }

  @ParameterizedTest
  @CsvSource({
    "1.2, x past, never fades",
    "-1.6, x past, never fades",
    "0.3, x past x:past, not linear"
  })
  void shouldSayWhyThereIsNoLongRun(double persistence, String terms, String reason) {
    Fit fit =
        ok(
            new SararMl()
                .fit(
                    new DensePanel("unit", 1, false, persistence)
                        .sample(terms)
                        .withEarlierResponses(Set.of("past"))));
    assertThat(fit.message()).contains(reason);
    assertThat(fit.impacts())
        .isNotEmpty()
        .noneMatch(impact -> impact.variable().startsWith("long_run"));
  }

  @Test
  void shouldRefuseWhatTheTransformationDoesNotHoldFor() {
    DensePanel panel = new DensePanel("unit period", 1, false, 0.3);
    Sample sample = panel.sample();
    Estimator ml = new SararMl();
    Slice fewer =
        Samples.slice("late", Samples.units(3), new double[3], Map.of())
            .weights(ExampleWeights.nearest(3, 1, 1))
            .build();
    Slice rewired = panel.slice(PERIODS - 1).weights(panel.errors).build();
    Slice raw = panel.slice(PERIODS - 1).weights(ExampleWeights.nearest(UNITS, 3, 1)).build();

    assertFails(ml.fit(sample.withLastSlice(fewer)), "unbalanced", "late", "U3", "s2sls");
    assertFails(ml.fit(sample.withLastSlice(rewired)), "weights of period p4 differ", "s2sls");
    assertFails(
        ml.fit(sample.withLastSlice(raw).withFixedEffects(List.of(Grouping.PERIOD))),
        "sums to 3",
        "normalize: row");
    assertFails(
        ml.fit(Samples.pooled("x", rewired).withFixedEffects(panel.effects)), "at least 2 periods");
    assertFails(
        ml.fit(sample.withFixedEffects(List.of(Grouping.category("fixed")))),
        "only the effects unit and period");
    assertFails(ml.fit(panel.sample("1 fixed")), "absorb every term");
    assertFails(ml.fit(sample.withErrors(Sample.Errors.BY_UNIT)), "errors: robust");
    assertFails(new SararGs2sls().fit(sample), "cannot absorb");
    Slice twice = DensePanel.withLags(panel.slice(0), List.of(panel.errors, panel.errors)).build();
    assertFails(ml.fit(Samples.pooled("1 x", twice)), "spatial_lag:w1 is not identified");
  }

  /**
   * With more than 300 units the quadratic forms are probed; under equal normal errors they agree.
   */
  @Test
  void shouldGiveRobustErrorsNearTheUsualOnesWhereThoseHold() {
    Weights w = Normalization.ROW.apply(ExampleWeights.lattice(50, 0));
    Random random = new Random(1);
    double[] x = Samples.normals(w.size(), random);
    double[] y = SararData.spread(w, 0.5, Vectors.plus(Samples.normals(w.size(), random), 0.2, x));
    Sample sample =
        Samples.pooled(
                "1 x",
                Samples.slice("all", Samples.units(w.size()), y, Map.of("x", x)).weights(w).build())
            .withCoefficientsOnly(true);

    assertClose(
        Samples.parts(
            new SararMl().fit(sample.withErrors(Sample.Errors.ROBUST)), Estimate::stdError),
        Samples.parts(new SararMl().fit(sample), Estimate::stdError),
        0.07);
  }

  private static Fit ok(Fit fit) {
    assertThat(fit.status()).as(fit.message()).isEqualTo(Fit.Status.OK);
    return fit;
  }

  private static void assertSameCovariance(Fit fit, RealMatrix expected) {
    for (int j = 0; j < expected.getRowDimension(); j++) {
      for (int k = 0; k <= j; k++) {
        assertThat(fit.covariance(j, k))
            .isCloseTo(
                expected.getEntry(j, k),
                within(1e-4 * Math.sqrt(expected.getEntry(j, j) * expected.getEntry(k, k))));
      }
    }
  }
}
