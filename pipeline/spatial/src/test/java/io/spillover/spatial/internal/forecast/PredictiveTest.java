package io.spillover.spatial.internal.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.spillover.spatial.Predictive;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PredictiveTest {
  private static final int SUPPORT = 400_000;

  static Stream<CountMixture> mixtures() {
    return Stream.of(
        new CountMixture(
            new NegativeBinomialDistribution(1e-5, 1e-3),
            new NegativeBinomialDistribution(1e-3, 1e-4),
            0.2),
        new CountMixture(
            new NegativeBinomialDistribution(0.7, 40),
            new NegativeBinomialDistribution(3, 0.05),
            0.1),
        new CountMixture(
            new NegativeBinomialDistribution(12, 1e4),
            new NegativeBinomialDistribution(20, 1),
            1e-6),
        new CountMixture(
            new NegativeBinomialDistribution(300, 5),
            new NegativeBinomialDistribution(500, 0.3),
            0.05),
        new CountMixture(
            new NegativeBinomialDistribution(5000, 3e5),
            new NegativeBinomialDistribution(9000, 8),
            0.3),
        new CountMixture(
            new NegativeBinomialDistribution(1e5, 6e6),
            new NegativeBinomialDistribution(2e4, 4),
            0.5));
  }

  /** From the ratios of neighbouring terms, outward from the mean, then scaled to sum to 1. */
  private static double[] probabilities(NegativeBinomialDistribution distribution) {
    double[] terms = new double[SUPPORT];
    double q = distribution.mean() / (distribution.mean() + distribution.size());
    int start = (int) distribution.mean();
    terms[start] = 1;
    for (int k = start + 1; k < SUPPORT && terms[k - 1] > 1e-300; k++) {
      terms[k] = terms[k - 1] * q * (k - 1 + distribution.size()) / k;
    }
    for (int k = start; k > 0 && terms[k] > 1e-300; k--) {
      terms[k - 1] = terms[k] * k / (q * (k - 1 + distribution.size()));
    }
    return Vectors.scaled(1 / Arrays.stream(terms).sum(), terms);
  }

  private static double[] probabilities(CountMixture distribution) {
    return Vectors.plus(
        Vectors.scaled(1 - distribution.shockShare(), probabilities(distribution.usual())),
        distribution.shockShare(),
        probabilities(distribution.shock()));
  }

  private static double[] tails(double[] probabilities) {
    double[] tails = new double[SUPPORT + 1];
    for (int k = SUPPORT - 1; k >= 0; k--) {
      tails[k] = tails[k + 1] + probabilities[k];
    }
    return tails;
  }

  @ParameterizedTest
  @MethodSource("mixtures")
  void shouldMatchSummedProbabilitiesFarIntoTheTail(CountMixture distribution) {
    double[] probabilities = probabilities(distribution);
    double[] tails = tails(probabilities);
    for (int k = 0; k < SUPPORT / 2 && tails[k] > 1e-200; k += 1 + k / 50) {
      assertThat(distribution.atLeast(k)).isCloseTo(tails[k], withinPercentage(1e-7));
      assertThat(distribution.atLeast(k - 0.5)).isEqualTo(distribution.atLeast(k));
      assertThat(distribution.logScore(k)).isCloseTo(-Math.log(probabilities[k]), within(1e-9));
    }
    assertThat(distribution.mean())
        .isCloseTo(Arrays.stream(tails).skip(1).sum(), withinPercentage(1e-7));
  }

  @ParameterizedTest
  @MethodSource("mixtures")
  void shouldGiveTheLeastCountThatReachesAProbability(CountMixture distribution) {
    double[] tails = tails(probabilities(distribution));
    for (double p : new double[] {1e-4, 0.05, 0.45, 0.95, 0.9999, 1 - 1e-10}) {
      int least = 0;
      while (tails[least + 1] > 1 - p) {
        least++;
      }
      assertThat(distribution.quantile(p)).isEqualTo(least);
    }
    assertThat(distribution.quantile(0)).isZero();
    assertThat(distribution.quantile(1)).isInfinite();
  }

  @ParameterizedTest
  @MethodSource("mixtures")
  void shouldMatchTheIntegralThatDefinesTheCrps(CountMixture distribution) {
    double[] tails = tails(probabilities(distribution));
    for (double y :
        new double[] {0, 0.25, 7, Math.rint(distribution.mean()), 2047.5, 2048, 250_000.75}) {
      double integral = 0;
      for (int quarter = 4 * SUPPORT - 1; quarter >= 0; quarter--) {
        double gap = tails[quarter / 4 + 1] - (quarter / 4.0 < y ? 1 : 0);
        integral += gap * gap / 4;
      }
      assertThat(distribution.crps(y)).isCloseTo(integral, withinPercentage(1e-7));
    }
  }

  /**
   * The power law's sums are taken term by term, and their rest by the midpoint rule's integral.
   */
  @ParameterizedTest
  @CsvSource({"1, 0.01, 1.2", "1, 7, 3.2", "3, 900, 1.3", "4, 20000, 2"})
  void shouldMatchSumsOverAPowerLawTail(int index, double scale, double exponent) {
    CountMixture body = mixtures().toList().get(index);
    Predictive distribution =
        new CountMixture(
            body.usual(),
            body.shock(),
            body.shockShare(),
            new LomaxDistribution(scale, exponent),
            0.1);
    double[] tails = tails(probabilities(body));
    Arrays.setAll(tails, k -> 0.9 * tails[k] + 0.1 * Math.pow(1 + k / scale, -exponent));
    DoubleUnaryOperator rest = a -> scale / (a - 1) * Math.pow(1 + (SUPPORT + 0.5) / scale, 1 - a);

    assertThat(distribution.mean())
        .isCloseTo(
            Arrays.stream(tails).skip(1).sum() + 0.1 * rest.applyAsDouble(exponent),
            withinPercentage(1e-7));
    for (int y : new int[] {0, 7, 2048, 250_000}) {
      double crps = 0.01 * rest.applyAsDouble(2 * exponent);
      for (int k = SUPPORT - 1; k >= 0; k--) {
        crps += Math.pow(tails[k + 1] - (k < y ? 1 : 0), 2);
      }
      assertThat(distribution.crps(y)).isCloseTo(crps, withinPercentage(1e-7));
      assertThat(distribution.atLeast(y)).isCloseTo(tails[y], withinPercentage(1e-7));
      assertThat(distribution.logScore(y))
          .isCloseTo(-Math.log(tails[y] - tails[y + 1]), within(1e-7));
    }
  }

  @Test
  void shouldMatchTheGeometricDistributionAtHugeCounts() {
    double mean = 3e11;
    NegativeBinomialDistribution geometric = new NegativeBinomialDistribution(mean, 1);
    Predictive distribution = new CountMixture(geometric, geometric, 0.5);
    for (double y : new double[] {0, 1e9, 3e11, 5e13}) {
      double tail = Math.exp(-y * Math.log1p(1 / mean));
      assertThat(distribution.atLeast(y)).isCloseTo(tail, withinPercentage(1e-8));
      // E|Y − y| − ½·E|Y − Y′|.
      double crps = y - mean + 2 * mean * tail - mean * (mean + 1) / (2 * mean + 1);
      assertThat(distribution.crps(y)).isCloseTo(crps, withinPercentage(1e-8));
    }
  }

  @Test
  void shouldMatchThePoissonDistribution() {
    for (double mean : new double[] {0.3, 25, 3000}) {
      Predictive distribution = Predictive.poisson(mean);
      double observed = Math.ceil(1.02 * mean);
      double logProbability = -mean;
      double cdf = 0;
      double crps = 0;
      for (int k = 0; k < 2 * mean + 50; k++) {
        assertThat(distribution.logScore(k)).isCloseTo(-logProbability, within(1e-8));
        assertThat(distribution.atLeast(k)).isCloseTo(1 - cdf, within(1e-9));
        cdf += Math.exp(logProbability);
        crps += Math.pow(cdf - (k >= observed ? 1 : 0), 2);
        logProbability += Math.log(mean / (k + 1));
      }
      assertThat(distribution.crps(observed)).isCloseTo(crps, withinPercentage(1e-7));
    }
    assertThat(Predictive.poisson(0).crps(4)).isEqualTo(4);
    assertThatIllegalArgumentException().isThrownBy(() -> Predictive.poisson(-1));
  }

  @Test
  void shouldScoreAnEmpiricalForecastByItsPairwiseDistances() {
    double[] values = {4, 0, 2.5, 4, 19};
    Predictive distribution = Predictive.empirical(values);
    for (double y : new double[] {0, 3, 4, 50}) {
      double expected = 0;
      for (double a : values) {
        expected += Math.abs(a - y) / 5;
        for (double b : values) {
          expected -= Math.abs(a - b) / 50;
        }
      }
      assertThat(distribution.crps(y)).isCloseTo(expected, within(1e-12));
    }
    assertThat(distribution.mean()).isCloseTo(5.9, within(1e-12));
    assertThat(Stream.of(0.2, 0.21, 0.8, 1.0).map(distribution::quantile))
        .containsExactly(0.0, 3.0, 4.0, 19.0);
    assertThat(distribution.atLeast(4)).isEqualTo(0.6);
    assertThat(distribution.logScore(4)).isCloseTo(-Math.log(0.4), within(1e-12));
    assertThat(distribution.logScore(5)).isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(Predictive.empirical(3).crps(10)).isEqualTo(7);
  }

  @Test
  void shouldPassNaNOnAndRefuseImpossibleArguments() {
    for (Predictive distribution :
        new Predictive[] {Predictive.empirical(1, 2), mixtures().findFirst().orElseThrow()}) {
      assertThat(distribution.crps(Double.NaN)).isNaN();
      assertThat(distribution.logScore(Double.NaN)).isNaN();
      assertThat(distribution.atLeast(Double.NaN)).isNaN();
      assertThat(distribution.quantile(Double.NaN)).isNaN();
      assertThat(distribution.crps(-2)).isCloseTo(distribution.crps(0) + 2, within(1e-12));
      assertThatIllegalArgumentException().isThrownBy(() -> distribution.quantile(1.5));
    }
    assertThatIllegalArgumentException().isThrownBy(Predictive::empirical);
    assertThatIllegalArgumentException().isThrownBy(() -> Predictive.empirical(1, -1));
    assertThatIllegalArgumentException().isThrownBy(() -> Predictive.empirical(Double.NaN));
  }
}
