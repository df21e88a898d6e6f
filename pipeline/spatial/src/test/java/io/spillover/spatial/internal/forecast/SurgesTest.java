package io.spillover.spatial.internal.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.CountForecaster;
import io.spillover.spatial.Predictive;
import io.spillover.spatial.Surges;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SurgesTest {
  private final CountPanels panels = new CountPanels(11);

  private static List<Predictive> trueLaws(double[] means, double size) {
    return Arrays.stream(means)
        .mapToObj(mean -> new NegativeBinomialDistribution(mean, size))
        .<Predictive>map(distribution -> new CountMixture(distribution, distribution, 0.5))
        .toList();
  }

  private double shareWithAlert(
      List<Predictive> forecasts, double[] means, double size, int periods) {
    int alerts = 0;
    for (int t = 0; t < periods; t++) {
      boolean[] flagged =
          Surges.detect(forecasts, panels.period(means, size), 0.05, panels.seeds(means.length))
              .flagged();
      alerts += IntStream.range(0, means.length).anyMatch(row -> flagged[row]) ? 1 : 0;
    }
    return (double) alerts / periods;
  }

  @Test
  void shouldAlarmAtTheNominalRateOnSmallCounts() {
    double[] means = CountPanels.means(20, 0.01, 3);
    // Three standard errors of a share of 0.05 in 20,000 periods.
    assertThat(shareWithAlert(trueLaws(means, 4), means, 4, 20_000))
        .isCloseTo(0.05, within(0.0046));
  }

  @Test
  void shouldAlarmNearTheNominalRateWithFittedForecasts() {
    double[] means = CountPanels.means(50, 0.1, 20);
    double share = 0;
    for (int fit = 0; fit < 8; fit++) {
      double[][] history = panels.window(60, means, CountPanels.POISSON);
      List<Predictive> forecasts = CountForecaster.forecast(history, null, 1).rows();
      share += shareWithAlert(forecasts, means, CountPanels.POISSON, 500) / 8;
    }
    assertThat(share).isBetween(0.03, 0.065);
  }

  @Test
  void shouldKeepEveryFlagAsCountsRise() {
    double[] means = CountPanels.means(30, 0.01, 30);
    List<Predictive> forecasts = trueLaws(means, 3);
    long[] seeds = panels.seeds(30);
    double[] counts = Vectors.filled(30, Double.NaN);
    boolean[] before = new boolean[30];
    for (int step = 0; step < 3000; step++) {
      int row = Math.floorMod(panels.seeds(1)[0], 30);
      counts[row] = Double.isNaN(counts[row]) ? 0 : counts[row] + 0.1 + means[row] / 10;
      boolean[] now = Surges.detect(forecasts, counts, 0.1, seeds).flagged();
      for (int i = 0; i < 30; i++) {
        assertThat(now[i] || !before[i]).isTrue();
      }
      before = now;
    }
    assertThat(before).containsOnly(true);
  }

  @Test
  void shouldNeverFlagAZeroOrAnOrdinaryCount() {
    List<Predictive> forecasts = trueLaws(new double[] {1e-6, 1e-6, 2, 0.9}, 50);
    for (int trial = 0; trial < 200; trial++) {
      Surges surges = Surges.detect(forecasts, new double[] {0, 0.4, 2, 1}, 0.99, panels.seeds(4));
      assertThat(surges.flagged()).containsOnly(false);
    }
  }

  @Test
  void shouldStepUpFromTheLargestPassingPValue() {
    // Between two of its values this forecast has no mass, so the seed plays no part.
    Predictive evens =
        Predictive.empirical(IntStream.range(0, 1000).mapToDouble(i -> 2 * i).toArray());
    List<Predictive> forecasts = Arrays.asList(evens, evens, null, evens, evens);
    Surges surges =
        Surges.detect(
            forecasts, new double[] {1959, 1951, 9999, 1919, Double.NaN}, 0.05, new long[5]);
    assertThat(surges.pValues()).containsExactly(0.02, 0.024, Double.NaN, 0.04, Double.NaN);
    assertThat(surges.flagged()).containsExactly(true, true, false, false, false);
  }

  @Test
  void shouldRefuseUnusableArguments() {
    List<Predictive> one = Collections.singletonList(Predictive.empirical(1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Surges.detect(one, new double[2], 0.05, new long[1]));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Surges.detect(one, new double[1], 0, new long[1]));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Surges.detect(one, new double[] {-1}, 0.05, new long[1]));
  }
}
