package io.spillover.spatial.internal.forecast;

import static io.spillover.spatial.internal.forecast.CountPanels.POISSON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.spillover.spatial.Contributions;
import io.spillover.spatial.CountForecast;
import io.spillover.spatial.CountForecaster;
import io.spillover.spatial.CountHistory;
import io.spillover.spatial.Predictive;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CountForecasterTest {
  private static final double NAN = Double.NaN;

  private final CountPanels panels = new CountPanels(5);

  @ParameterizedTest
  @CsvSource({"0.1, 50, Infinity, 1", "0.1, 50, 2, 1", "0.1, 50, 10, 6", "1e6, 1e7, Infinity, 1"})
  void shouldBeCalibratedOnStationaryCounts(double least, double most, double size, int horizon) {
    double[] means = CountPanels.means(120, least, most);
    CountForecast forecast =
        CountForecaster.forecast(panels.window(60, means, size), null, horizon);
    assertThat(forecast.message()).isEmpty();
    double[] tails = new double[120 * 200];
    Arrays.setAll(
        tails,
        i -> panels.upperTail(forecast.rows().get(i % 120), panels.draw(means[i % 120], size)));
    assertThat(shareBelow(tails, 0.005)).isBetween(0.0025, 0.008);
    assertThat(shareBelow(tails, 0.05)).isCloseTo(0.05, within(0.012));
    assertThat(shareBelow(tails, 0.5)).isCloseTo(0.5, within(0.03));
    assertThat(shareBelow(tails, 0.95)).isCloseTo(0.95, within(0.012));
  }

  private static double shareBelow(double[] values, double line) {
    return (double) Arrays.stream(values).filter(value -> value < line).count() / values.length;
  }

  @Test
  void shouldBeatTheBaselinesOnDriftingLevelsAndWidenWithTheHorizon() {
    double[] means = CountPanels.means(200, 5, 30);
    double[][] counts = new double[31][];
    for (int t = 0; t < counts.length; t++) {
      Arrays.setAll(means, row -> means[row] * Math.exp(0.15 * panels.gaussian()));
      counts[t] = panels.period(means, 20);
    }
    double[][] history = Arrays.copyOf(counts, 30);
    List<Predictive> next = CountForecaster.forecast(history, null, 1).rows();
    List<Predictive> later = CountForecaster.forecast(history, null, 8).rows();
    double fitted = 0;
    double last = 0;
    double twelve = 0;
    for (int row = 0; row < means.length; row++) {
      int column = row;
      double[] recent =
          Arrays.stream(history, 18, 30).mapToDouble(period -> period[column]).toArray();
      fitted += next.get(row).crps(counts[30][row]);
      last += Math.abs(history[29][row] - counts[30][row]);
      twelve += Predictive.empirical(recent).crps(counts[30][row]);
    }
    assertThat(fitted).isLessThan(last).isLessThan(twelve);
    assertThat(width(later)).isGreaterThan(1.2 * width(next));
  }

  private static double width(List<Predictive> rows) {
    return rows.stream().mapToDouble(row -> row.quantile(0.9) - row.quantile(0.1)).sum();
  }

  @Test
  void shouldFollowARowThatBreaksOutOfASteadyPanel() {
    double[][] history = panels.window(60, Vectors.filled(100, 6), POISSON);
    IntStream.range(57, 60).forEach(t -> history[t][0] = 100);

    assertThat(CountForecaster.forecast(history, null, 1).rows().get(0).quantile(0.5))
        .isBetween(4 * 6.0, 130.0);
  }

  @Test
  void shouldLearnThatNeighboursLead() {
    double[] means = CountPanels.means(60, 0.5, 40);
    double[][] neighbours = panels.window(40, means, 1);
    double[][] history = new double[40][60];
    for (int t = 1; t < 40; t++) {
      history[t] = panels.period(neighbours[t - 1], POISSON);
    }
    double[][] raised = neighbours.clone();
    raised[39] = neighbours[39].clone();
    raised[39][50] += 500;
    double calm = CountForecaster.forecast(history, neighbours, 1).rows().get(50).mean();
    assertThat(CountForecaster.forecast(history, raised, 1).rows().get(50).mean())
        .isGreaterThan(2 * calm);
  }

  @Test
  void shouldSplitEachMeanAndCreditNeighboursOnlyWhereTheyLead() {
    double[] means = CountPanels.means(60, 2, 40);
    double[][] neighbours = panels.window(40, means, 1);
    double[][] following = new double[40][60];
    for (int t = 1; t < 40; t++) {
      following[t] = panels.period(neighbours[t - 1], POISSON);
    }

    assertThat(neighboursShare(following, neighbours)).isGreaterThan(0.8);
    assertThat(neighboursShare(panels.window(40, means, 5), neighbours)).isLessThan(0.2);
    assertThat(neighboursShare(following, null)).isZero();
  }

  private static double neighboursShare(double[][] history, double[][] neighbours) {
    CountForecast forecast = CountForecaster.forecast(history, neighbours, 1);
    for (int row = 0; row < forecast.rows().size(); row++) {
      Contributions parts = forecast.contributions().get(row);
      assertThat(parts.own() + parts.neighbours() + parts.background())
          .isCloseTo(forecast.rows().get(row).mean(), withinPercentage(1e-9));
    }
    return forecast.contributions().stream().mapToDouble(Contributions::neighbours).sum()
        / total(forecast);
  }

  private static double total(CountForecast forecast) {
    return forecast.rows().stream().mapToDouble(Predictive::mean).sum();
  }

  @ParameterizedTest
  @CsvSource({"3", "9", "15"})
  void shouldFollowTheSeasons(int horizon) {
    IntFunction<double[]> means =
        t ->
            Vectors.scaled(
                Math.exp(0.7 * Math.sin(2 * Math.PI * t / 12)), CountPanels.means(40, 2, 20));
    double[][] history = new double[61][];
    Arrays.setAll(history, t -> panels.period(means.apply(t), 20));

    assertThat(
            total(
                CountForecaster.forecast(new CountHistory(history, null, List.of(), 12), horizon)))
        .isCloseTo(Arrays.stream(means.apply(60 + horizon)).sum(), withinPercentage(20));
  }

  @Test
  void shouldLearnACovariateWhateverItsUnit() {
    double[][] x = new double[40][50];
    double[][] rescaled = new double[40][50];
    double[][] history = new double[40][50];
    for (int t = 0; t < 40; t++) {
      for (int row = 0; row < 50; row++) {
        x[t][row] = t == 39 ? row % 2 : panels.gaussian();
        rescaled[t][row] = 1e6 - 300 * x[t][row];
        history[t][row] = panels.draw(10 * Math.exp(t == 0 ? 0 : 0.5 * x[t - 1][row]), POISSON);
      }
    }

    double[] means = means(history, x);

    double[] sums = new double[2];
    IntStream.range(0, 50).forEach(row -> sums[row % 2] += means[row]);
    assertThat(sums[1] / sums[0]).isCloseTo(Math.exp(0.5), withinPercentage(10));
    // The search stops within a fraction of a standard error, here under 1% of a mean.
    assertThat(means(history, rescaled)).containsExactly(means, within(0.1));
  }

  private static double[] means(double[][] history, double[][] covariate) {
    return CountForecaster.forecast(
            new CountHistory(history, null, List.<double[][]>of(covariate), 0), 1)
        .rows()
        .stream()
        .mapToDouble(Predictive::mean)
        .toArray();
  }

  /** One count in twenty is multiplied by a Pareto variable with exponent 1.5. */
  @Test
  void shouldLeaveNoOutcomeOfAPowerLawUnthinkable() {
    double[] means = CountPanels.means(100, 1, 50);
    Random random = new Random(3);
    DoubleUnaryOperator draw =
        mean ->
            panels.draw(
                mean * (random.nextInt(20) == 0 ? 5 * Math.pow(random.nextDouble(), -1 / 1.5) : 1),
                3);
    double[][] history = new double[60][];
    Arrays.setAll(history, t -> Arrays.stream(means).map(draw).toArray());
    List<Predictive> rows = CountForecaster.forecast(history, null, 1).rows();

    double[] tails = new double[100_000];
    Arrays.setAll(tails, i -> rows.get(i % 100).atLeast(draw.applyAsDouble(means[i % 100])));

    assertThat(shareBelow(tails, 1e-3)).isBetween(3e-4, 3e-3);
    assertThat(shareBelow(tails, 1e-6)).isLessThan(5e-5);
  }

  @Test
  void shouldKeepTheRateOfRareEventsWhenExamplesAreThinned() {
    double[][] history = panels.window(60, Vectors.filled(20_000, 0.002), POISSON);
    CountForecast forecast = CountForecaster.forecast(history, null, 1);
    assertThat(forecast.message()).isEmpty();
    assertThat(forecast.rows().stream().mapToDouble(Predictive::mean).average().orElseThrow())
        .isCloseTo(0.002, withinPercentage(20));
  }

  @Test
  void shouldDifferentiateTheLikelihoodCorrectly() {
    double[] means = CountPanels.means(6, 0.05, 200);
    double[][] history = panels.window(12, means, 1);
    history[7][2] = 2.5;
    CountHistory given =
        new CountHistory(
            history,
            panels.window(12, means, 1),
            List.<double[][]>of(panels.window(12, means, 5)),
            4);
    double[] at = Arrays.copyOf(ForecastPrior.means(2), ForecastPrior.precision(1).length);
    Arrays.setAll(at, j -> at[j] + 0.2 * panels.gaussian());
    double[] score = new double[at.length];
    double[] unused = new double[at.length];
    for (ForecastWindow.Example example : new ForecastWindow(given).examples(2)) {
      new ForecastModel(at).logProbability(example.row(), example.count(), score);
      for (int j = 0; j < at.length; j++) {
        double[] step = new double[at.length];
        step[j] = 1e-5;
        double up =
            new ForecastModel(Vectors.plus(at, 1, step))
                .logProbability(example.row(), example.count(), unused);
        double down =
            new ForecastModel(Vectors.plus(at, -1, step))
                .logProbability(example.row(), example.count(), unused);
        assertThat(score[j]).isCloseTo((up - down) / 2e-5, within(1e-6));
      }
    }
  }

  @Test
  void shouldForecastAnAllZeroWindow() {
    CountForecast forecast = CountForecaster.forecast(new double[60][50], null, 1);
    assertThat(forecast.message()).contains("no count above 0");
    Predictive row = forecast.rows().get(0);
    assertThat(row.quantile(0.99)).isZero();
    assertThat(row.mean()).isStrictlyBetween(0.0, 0.01);
    assertThat(row.logScore(1000)).isFinite();
  }

  @Test
  void shouldForecastEveryObservedRowOfAnOddWindow() {
    double[][] history = {{NAN, NAN, 0.3, 1e15, 0, 4e6}, {NAN, 7, NAN, 0, 1e-320, 4e6}};
    double[][] neighbours = {{NAN, 1, 1e9, 0, NAN, 0}, {NAN, NAN, 2, 0, 0, 0}};
    for (int horizon = 1; horizon <= 36; horizon++) {
      CountForecast forecast = CountForecaster.forecast(history, neighbours, horizon);
      assertThat(forecast.message().contains("default coefficients")).isEqualTo(horizon > 1);
      assertThat(forecast.rows().get(0)).isNull();
      for (Predictive row : forecast.rows().subList(1, 6)) {
        assertThat(row.mean()).isPositive().isFinite();
        assertThat(row.crps(3)).isPositive().isFinite();
        assertThat(row.logScore(3)).isPositive().isFinite();
        assertThat(row.quantile(0.95)).isFinite();
      }
    }
  }

  @Test
  void shouldRepeatItsBitsAndTakeMissingNeighboursAsZero() {
    double[][] history = panels.window(20, CountPanels.means(10, 0.1, 30), 2);
    double[][] missing = new double[20][];
    Arrays.fill(missing, Vectors.filled(10, NAN));
    assertThat(CountForecaster.forecast(history, missing, 2))
        .isEqualTo(CountForecaster.forecast(history, null, 2));
  }

  @Test
  void shouldRefuseUnusableArguments() {
    double[][] fine = {{1, 2}, {3, 4}};
    for (double[][] bad :
        new double[][][] {
          {}, {{1, 2}, {3}}, {{1, 2}, {3, -1}}, {{1, 2}, {3, Double.POSITIVE_INFINITY}}
        }) {
      assertThatIllegalArgumentException().isThrownBy(() -> CountForecaster.forecast(bad, null, 1));
      assertThatIllegalArgumentException().isThrownBy(() -> CountForecaster.forecast(fine, bad, 1));
    }
    assertThatIllegalArgumentException().isThrownBy(() -> CountForecaster.forecast(fine, null, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> CountForecaster.forecast(fine, null, 37));
  }

  @Test
  void shouldStopWhenInterrupted() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> CountForecaster.forecast(new double[5][5], null, 1))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
