package io.spillover.spatial;

import static io.spillover.spatial.Samples.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SamplerPartsTest {
  @ParameterizedTest
  @ValueSource(doubles = {-3, 0, 0.29, 0.31, 2, 9, 40, 1e8})
  void shouldDrawTheTruncatedNormalHoweverFarOut(double bound) {
    RandomGenerator random = new SplittableRandom(1);
    int count = 20_000;
    // The chance of exceeding each draw is uniform; the bound is Kolmogorov's at 0.1%.
    double[] chances =
        Arrays.stream(Samples.column(count, k -> TruncatedNormal.excess(bound, random)))
            .map(
                e ->
                    bound < 0
                        ? Normal.cdf(-bound - e) / Normal.cdf(-bound)
                        : Math.exp(-e * (bound + e / 2))
                            * Normal.mills(bound + e)
                            / Normal.mills(bound))
            .sorted()
            .toArray();
    double[] gaps = Samples.column(count, k -> chances[k] - (k + 0.5) / count);
    assertThat(Vectors.maxAbs(gaps)).isLessThan(1.95 / Math.sqrt(count));
  }

  private static double[][] autoregressions(double correlation, int length) {
    RandomGenerator random = new SplittableRandom(2);
    double[][] chains = new double[4][length];
    for (double[] chain : chains) {
      for (int t = 1; t < length; t++) {
        chain[t] = correlation * chain[t - 1] + random.nextGaussian();
      }
    }
    return chains;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.95})
  void shouldFindTheEffectiveSizeOfAnAutoregression(double correlation) {
    Mixing mixing = Mixing.of(autoregressions(correlation, 20_000));
    assertClose(mixing.ess(), 80_000 * (1 - correlation) / (1 + correlation), 0.15);
    assertThat(mixing.rhat()).isCloseTo(1, within(0.01));
  }

  @Test
  void shouldCatchChainsThatDisagreeDriftOrStick() {
    double[][] shifted = autoregressions(0, 1000);
    Arrays.setAll(shifted[0], t -> shifted[0][t] + 1);
    double[][] wide = autoregressions(0, 1000);
    wide[0] = Vectors.scaled(3, wide[0]);
    double[][] drifting = autoregressions(0, 1000);
    Stream.of(drifting).forEach(chain -> Arrays.setAll(chain, t -> chain[t] + t / 500.0));
    for (double[][] chains : List.of(shifted, wide, drifting, new double[4][100])) {
      assertThat(Mixing.of(chains).rhat()).isGreaterThan(Mixing.MAX_RHAT);
    }
  }

  @Test
  void shouldReproduceAPolynomialFromFewNodes() {
    Random random = new Random(3);
    List<double[]> cloud = Stream.generate(() -> Samples.normals(3, random)).limit(200).toList();
    ToDoubleFunction<double[]> cubic =
        x -> 1 + x[0] * x[1] * x[2] - 2 * x[1] * x[1] + Math.pow(x[2], 3);
    Interpolation interpolation = new Interpolation(cloud, 25);
    double[] values = interpolation.nodes().stream().mapToDouble(cubic).toArray();
    assertThat(values).hasSize(20);
    for (double[] point : cloud) {
      double expected = cubic.applyAsDouble(point);
      assertThat(interpolation.through(values).applyAsDouble(point))
          .isCloseTo(expected, within(1e-9));
      assertThat(Vectors.dot(interpolation.shares(point), values))
          .isCloseTo(expected, within(1e-9));
    }
    assertThat(new Interpolation(List.of(cloud.get(0), cloud.get(0)), 25).nodes()).hasSize(1);
  }

  @Test
  void shouldStopBusyWorkersWhenTheCallerIsInterrupted() {
    Thread caller = Thread.currentThread();
    AtomicInteger running = new AtomicInteger();
    IntFunction<Integer> endless =
        task -> {
          running.incrementAndGet();
          try {
            caller.interrupt();
            while (true) {
              Interrupts.check();
            }
          } finally {
            running.decrementAndGet();
          }
        };
    try {
      assertThatThrownBy(() -> Workers.ALL.map(5, endless))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(running).hasValue(0);
  }

  @Test
  void shouldFactoriseAndInvertToTheSameBitsWhenFrontsAreSharedOut() {
    Random random = new Random(1);
    int n = Kernels.SHARED_FROM + 3 * Kernels.PANEL;
    SparseMatrix matrix =
        SparseMatrix.identity(n)
            .plus(0.5 / n, Maps.of(n, (i, j) -> random.nextDouble()).matrix().plusTranspose());
    Fronts fronts = Fronts.of(Adjacency.of(matrix)).orElseThrow();
    Function<Workers, double[]> diagonal =
        workers ->
            SelectedInverse.of(
                    SparseFactor.ofSymmetric(fronts, matrix, workers).orElseThrow(),
                    SparseMatrix.identity(n),
                    workers)
                .value();

    assertThat(diagonal.apply(Workers.ALL)).isEqualTo(diagonal.apply(Workers.ONE));
  }
}
