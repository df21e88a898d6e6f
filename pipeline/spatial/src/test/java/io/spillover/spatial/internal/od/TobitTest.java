package io.spillover.spatial.internal.od;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Censoring;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Scenario;
import io.spillover.spatial.Tobit;
import io.spillover.spatial.fixtures.DenseFormulas;
import io.spillover.spatial.fixtures.OdData;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TobitTest {
  private static final OdData FLOWS = OdData.distinct(OdData.archipelago(12), 1);
  private static final NormalDistribution NORMAL = new NormalDistribution();

  /** A censoring with its formulas; the last argument of each is the point or threshold. */
  private record Case(
      Censoring censoring,
      double point,
      DoubleBinaryOperator response,
      DoubleBinaryOperator latent) {
    double point(double[] theta) {
      return theta.length > 6 ? theta[6] : point;
    }

    double floor() {
      return response.applyAsDouble(-100, point);
    }

    double cut(double[] theta) {
      return latent.applyAsDouble(floor(), point(theta));
    }

    double[] data() {
      double[] latent = FLOWS.latent(OdData.BETA, new double[3], 0.8, new Random(2));
      return Arrays.stream(latent).map(v -> response.applyAsDouble(v, point)).toArray();
    }

    /** E y by the midpoint rule. */
    double[] expected(OdData flows, double[] theta) {
      return Arrays.stream(flows.index(theta))
          .map(
              mean ->
                  IntStream.range(-2000, 2000)
                      .mapToDouble(k -> (k + 0.5) / 250)
                      .map(
                          z ->
                              NORMAL.density(z)
                                  / 250
                                  * response.applyAsDouble(
                                      mean + z * Math.sqrt(theta[5]), point(theta)))
                      .sum())
          .toArray();
    }
  }

  static Stream<Case> cases() {
    return Stream.of(
        new Case(Censoring.at(-0.3), -0.3, Math::max, (y, c) -> y),
        new Case(
            Censoring.loggedAt(0.5),
            0.5,
            (v, c) -> Math.max(Math.exp(v), c),
            (y, c) -> Math.log(y)),
        new Case(
            Censoring.threshold(),
            0.5,
            (v, a) -> Math.max(Math.exp(v) - a, 0),
            (y, a) -> Math.log(y + a)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shouldMaximiseTheLikelihood(Case model) {
    double[] y = model.data();
    Fit fit = new Tobit(model.censoring).fit(FLOWS.sample(y));
    OdData.assertMaximum(
        fit,
        IntStream.range(0, fit.coefficients().size()).toArray(),
        theta -> {
          double[] index = FLOWS.index(theta);
          double sigma = Math.sqrt(theta[5]);
          double sum = 0;
          for (int i = 0; i < y.length; i++) {
            double v = model.latent.applyAsDouble(y[i], model.point(theta));
            double z = (v - index[i]) / sigma;
            double jacobian = model.point < 0 ? 1 : Math.exp(-v);
            sum +=
                Math.log(
                    y[i] > model.floor()
                        ? NORMAL.density(z) / sigma * jacobian
                        : NORMAL.cumulativeProbability(z));
          }
          return sum;
        });
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shouldGiveEffectsPredictionsAndScenarios(Case model) {
    double[] y = model.data();
    Estimator estimator = new Tobit(model.censoring);
    Fit fit = estimator.fit(FLOWS.sample(y));
    ToDoubleFunction<double[]> destination =
        theta ->
            theta[2]
                * Arrays.stream(FLOWS.index(theta))
                    .map(
                        mean ->
                            NORMAL.cumulativeProbability(
                                (mean - model.cut(theta)) / Math.sqrt(theta[5])))
                    .average()
                    .orElseThrow();
    Map<String, Estimate> impacts = OdData.impacts(fit, Impact.Scale.RESPONSE);
    double[] gradient = DenseFormulas.gradient(destination, fit.values(), 1e-6);
    assertClose(
        impacts.get("x DESTINATION").value(), destination.applyAsDouble(fit.values()), 1e-10);
    assertClose(
        impacts.get("x DESTINATION").stdError(),
        Math.sqrt(Vectors.dot(gradient, DenseFormulas.covariance(fit).operate(gradient))),
        1e-4);
    assertThat(impacts.get("x NETWORK").stdError()).isZero();
    assertClose(
        OdData.impacts(fit, Impact.Scale.LATENT).get("x DESTINATION").value(),
        fit.values()[2],
        1e-12);

    double[] baseline = model.expected(FLOWS, fit.values());
    assertThat(OdData.prediction(fit, "reduced")).containsExactly(baseline, within(1e-5));
    OdData changed = FLOWS.withX(3, 0.5);
    Scenario scenario =
        Scenario.of(estimator, FLOWS.sample(y), fit, changed.slice("1990", y), 20, 1);
    assertThat(scenario.estimate())
        .containsExactly(
            Vectors.plus(model.expected(changed, fit.values()), -1, baseline), within(1e-5));
  }

  @Test
  void shouldMeasureFitAgainstTheMedianAndAnIntercept() {
    double[] y = cases().findFirst().orElseThrow().data();
    Estimator estimator = new Tobit(Censoring.at(-0.3));
    Fit fit = estimator.fit(FLOWS.sample(y));
    Fit empty = estimator.fit(Samples.pooled("1", FLOWS.slice("1990", y)));
    assertClose(
        statistic(fit, "pseudo_r_squared"),
        1 - statistic(fit, "log_likelihood") / statistic(empty, "log_likelihood"),
        1e-9);
    double[] index = OdData.prediction(fit, "xb");
    double[] sorted = Arrays.stream(y).sorted().toArray();
    double median = (sorted[y.length / 2 - 1] + sorted[y.length / 2]) / 2;
    double[] misses = Samples.column(y.length, i -> y[i] - Math.max(-0.3, index[i]));
    double[] spread = Samples.column(y.length, i -> y[i] - median);
    assertClose(
        statistic(fit, "efron_r_squared"),
        1 - Vectors.dot(misses, misses) / Vectors.dot(spread, spread),
        1e-9);
  }

  @Test
  void shouldNotDependOnTheUnitsOfFlows() {
    double[] y = cases().toList().get(2).data();
    Estimator estimator = new Tobit(Censoring.threshold());
    double[] small = estimator.fit(FLOWS.sample(y)).values();
    double[] large = estimator.fit(FLOWS.sample(Vectors.scaled(1e9, y))).values();
    assertClose(large[6], 1e9 * small[6], 1e-6);
    assertClose(Arrays.copyOfRange(large, 1, 6), Arrays.copyOfRange(small, 1, 6), 1e-6);
  }

  @Test
  void shouldReportAThresholdThatGrowsWithoutBound() {
    // Skewed to the left, which no logarithm mends.
    double[] y = FLOWS.response(v -> Math.max(0, 2 - Math.exp(-v / 2)), 3);
    Fit fit = new Tobit(Censoring.threshold()).fit(FLOWS.sample(y));
    assertThat(fit.status()).isEqualTo(Fit.Status.BOUNDARY);
    assertThat(fit.message()).contains("Use tobit");
  }
}
