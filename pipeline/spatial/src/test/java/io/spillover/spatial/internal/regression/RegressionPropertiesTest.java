package io.spillover.spatial.internal.regression;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.column;
import static io.spillover.spatial.fixtures.Samples.normals;
import static io.spillover.spatial.fixtures.Samples.parts;
import static io.spillover.spatial.fixtures.Samples.pooled;
import static io.spillover.spatial.fixtures.Samples.response;
import static io.spillover.spatial.fixtures.Samples.sample;
import static io.spillover.spatial.fixtures.Samples.slice;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static io.spillover.spatial.fixtures.Samples.units;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Status;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.fixtures.RegressionModel;
import io.spillover.spatial.fixtures.WeightsBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RegressionPropertiesTest {
  private static final int N = 150;
  private final Random random = new Random(5);
  private final double[] x = normals(N, random);

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldRepeatItsBitsAndIgnoreRowOrder(RegressionModel model) {
    for (int trial = 0; trial < 10; trial++) {
      double[] y = response(model, x, random);
      Sample sample = sample("1 x x:x", y, Map.of("x", x));
      Fit fit = model.fit(sample);
      assertThat(model.fit(sample).coefficients()).isEqualTo(fit.coefficients());
      List<Integer> order = new ArrayList<>(IntStream.range(0, N).boxed().toList());
      Collections.shuffle(order, random);
      double[] shuffled = column(N, i -> x[order.get(i)]);
      Fit other =
          model.fit(sample("1 x x:x", column(N, i -> y[order.get(i)]), Map.of("x", shuffled)));
      assertThat(other.status()).isEqualTo(Status.OK);
      assertClose(parts(other, Estimate::value), parts(fit, Estimate::value), 1e-9);
      assertClose(other.covariance(), fit.covariance(), 1e-9);
    }
  }

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldNotDependOnARegressorsUnitsOrOrigin(RegressionModel model) {
    double[] y = response(model, x, random);
    Fit base = model.fit(sample("1 x x:x", y, Map.of("x", x)));
    for (double[] change : new double[][] {{1e9, 0}, {1e-9, 0}, {1, 2000}, {1e9, -3e12}}) {
      double[] moved = column(N, i -> change[0] * x[i] + change[1]);
      Fit fit = model.fit(sample("1 x x:x", y, Map.of("x", moved)));
      assertClose(statistic(fit, "log_likelihood"), statistic(base, "log_likelihood"), 1e-9);
      Estimate effect = fit.impacts().get(0).estimate();
      Estimate expected = base.impacts().get(0).estimate();
      assertClose(effect.value() * change[0], expected.value(), 1e-7);
      assertClose(effect.stdError() * change[0], expected.stdError(), 1e-7);
    }
  }

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldLagEachSliceWithItsOwnWeights(RegressionModel model) {
    double[] y = response(model, x, random);
    Slice[] slices = {shifted(y, 0, 100, 1), empty("1991"), shifted(y, 100, 50, 7)};
    double[] lag = column(N, i -> i < 100 ? x[(i + 1) % 100] : x[100 + (i + 7) % 50]);
    Fit byHand = model.fit(sample("1 x lag", y, Map.of("x", x, "lag", lag)));
    Fit fit = model.fit(pooled("1 x x@NEIGHBOURS", slices));
    assertThat(fit.status()).isEqualTo(Status.OK);
    assertThat(parts(fit, Estimate::value)).isEqualTo(parts(byHand, Estimate::value));
    assertThat(fit.predictions().get(1).values())
        .isEqualTo(Arrays.copyOfRange(byHand.predictions().get(1).values(), 100, N));
  }

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldGiveOnlyCoefficientsWhenTheLastSliceIsEmpty(RegressionModel model) {
    Fit fit = model.fit(pooled("1 x", shifted(response(model, x, random), 0, N, 1), empty("1991")));
    assertThat(fit.status()).isEqualTo(Status.OK);
    assertThat(fit.message()).contains("Period 1991 has no complete rows");
    assertThat(fit.coefficients()).isNotEmpty();
    assertThat(fit.impacts()).isEmpty();
    assertThat(fit.predictions()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldFitTheMeanAndTestNoSlopesWithAnInterceptAlone(RegressionModel model) {
    double[] y = response(model, x, random);
    Fit fit = model.fit(sample("1", y, Map.of()));
    assertClose(fit.predictions().get(1).values()[0], Arrays.stream(y).sum() / N, 1e-12);
    assertThat(fit.statistics()).extracting(Fit.Statistic::name).doesNotContain("f", "lr_chi2");
  }

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldStopWhenInterrupted(RegressionModel model) {
    Sample sample = sample("1 x", response(model, x, random), Map.of("x", x));
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> model.fit(sample)).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  private static Slice empty(String period) {
    return Slice.builder(period, units(0), new double[0]).build();
  }

  private Slice shifted(double[] y, int from, int size, int shift) {
    WeightsBuilder graph = new WeightsBuilder(size);
    IntStream.range(0, size).forEach(i -> graph.link(i, (i + shift) % size, 1));
    double[] part = Arrays.copyOfRange(x, from, from + size);
    Map<String, double[]> columns = Map.of("x", part, "x@NEIGHBOURS", part);
    return slice("from " + from, units(size), Arrays.copyOfRange(y, from, from + size), columns)
        .weights(graph.build())
        .build();
  }
}
