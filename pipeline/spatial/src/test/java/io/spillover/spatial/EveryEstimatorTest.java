package io.spillover.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.spatial.fixtures.OdData;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.LruCache;
import io.spillover.spatial.internal.weights.SpatialFilter;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.interfaces.decomposition.DecompositionInterface;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What all estimators promise, whatever they estimate. */
class EveryEstimatorTest {
  private static final OdData FLOWS = OdData.distinct(OdData.archipelago(7), 1);
  private static final Sampling SHORT = Sampling.DEFAULT.withDraws(40).withBurnIn(0);

  private record Case(String name, Estimator estimator, Sample sample) {
    @Override
    public String toString() {
      return name;
    }
  }

  /** Interrupts itself when it is asked for the n-th time, so that no test depends on a clock. */
  private static final class Fuse extends Thread {
    private final long length;
    private long asked;

    Fuse(long length, Runnable work) {
      super(work);
      this.length = length;
    }

    @Override
    public boolean isInterrupted() {
      if (++asked == length) {
        interrupt();
      }
      return super.isInterrupted();
    }
  }

  static Stream<Case> cases() {
    Sample linear = units(v -> v, true);
    Sample counts = units(v -> Math.floor(Math.exp(v / 2)), false);
    Slice lagged = units(v -> v, false).slices().get(0);
    Sample flows = FLOWS.sample(FLOWS.response(v -> Math.max(0, Math.exp(v) - 1), 2));
    return Stream.concat(
        Stream.of(SpatialCount.values()).map(count -> new Case(count.name(), count, counts)),
        Stream.of(
            new Case("ols", new Ols(), linear),
            new Case("probit", new Probit(), units(v -> v > 1 ? 1 : 0, false)),
            new Case("poisson", new Poisson(), counts),
            new Case("negbin", new NegativeBinomial(), counts),
            new Case(
                "s2sls",
                new SpatialTwoStage(),
                Samples.pooled(
                    "1 x y@NEIGHBOURS",
                    lagged.toBuilder()
                        .values(Samples.regressor("y@NEIGHBOURS"), lagged.response())
                        .build())),
            new Case("sarar-ml", new SararMl(), linear),
            new Case("sarar-gs2sls", new SararGs2sls(), linear),
            new Case("tobit", new Tobit(Censoring.at(0)), flows),
            new Case("threshold-tobit", new Tobit(Censoring.threshold()), flows),
            new Case(
                "od-ml", new OdMl(FlowOptions.DEFAULT), FLOWS.sample(FLOWS.response(v -> v, 2))),
            new Case(
                "od-probit",
                OdSampler.probit(FlowOptions.DEFAULT, Priors.DEFAULT, SHORT),
                FLOWS.sample(FLOWS.response(v -> v > 0 ? 1 : 0, 2))),
            new Case(
                "od-tobit",
                OdSampler.tobit(
                    Censoring.threshold(),
                    FlowOptions.DEFAULT,
                    Priors.DEFAULT,
                    SHORT.withThreads(1)),
                flows)));
  }

  private static Sample units(DoubleUnaryOperator ofLatent, boolean errorWeights) {
    Random random = new Random(3);
    Weights weights = Normalization.ROW.apply(OdData.archipelago(77));
    double[] x = Samples.normals(weights.size(), random);
    double[] latent =
        SpatialFilter.of(weights)
            .multiplier(0.3)
            .times(Samples.column(x.length, i -> 1 + x[i] + 0.5 * random.nextGaussian()));
    Slice.Builder slice =
        Samples.slice(
                "1990",
                Samples.units(x.length),
                Arrays.stream(latent).map(ofLatent).toArray(),
                Map.of("x", x))
            .weights(weights);
    return Samples.pooled("1 x", (errorWeights ? slice.errorWeights(weights) : slice).build());
  }

  /** Returns how often the work asked whether it was interrupted. */
  private static long run(long fuseLength, Runnable work)
      throws InterruptedException, ExecutionException {
    LruCache.SHARED.clear();
    FutureTask<Boolean> task = new FutureTask<>(work, true);
    Fuse fuse = new Fuse(fuseLength, task);
    fuse.start();
    fuse.join();
    task.get();
    return fuse.asked;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shouldCancelAtAnyStageAndLeaveNoWorker(Case one) throws Exception {
    Runnable fit = () -> one.estimator.fit(one.sample);
    long checks = run(-1, () -> assertThat(one.estimator.fit(one.sample).impacts()).isNotEmpty());

    assertThat(checks).isGreaterThan(20);
    for (long at : new long[] {2, checks / 10, checks / 2, checks}) {
      run(
          at,
          () -> {
            assertThatThrownBy(fit::run).isInstanceOf(CancellationException.class);
            assertThat(Thread.interrupted()).isTrue();
          });
      assertThat(Thread.getAllStackTraces().keySet())
          .noneMatch(thread -> thread.getName().startsWith("spillover-worker"));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shouldGiveTheSameCoefficientsAndNothingElseIfOnlyTheyAreWanted(Case one) {
    Fit lean = one.estimator.fit(one.sample.withCoefficientsOnly(true));

    assertThat(lean.coefficients())
        .isNotEmpty()
        .isEqualTo(one.estimator.fit(one.sample).coefficients());
    assertThat(lean.impacts()).isEmpty();
    assertThat(lean.predictions()).isEmpty();
    assertThat(lean.statistics())
        .noneMatch(statistic -> statistic.name().matches("residual_.*|effect_draws"));
  }

  @Test
  void shouldNotWaitForALargeDecomposition() {
    Semaphore gate = new Semaphore(0);
    Thread caller = Thread.currentThread();
    DecompositionInterface<DMatrixRMaj> deaf =
        new DecompositionInterface<>() {
          @Override
          public boolean decompose(DMatrixRMaj matrix) {
            if (!Thread.currentThread().equals(caller)) {
              caller.interrupt();
              gate.acquireUninterruptibly();
            }
            return true;
          }

          @Override
          public boolean inputModified() {
            return false;
          }
        };

    try {
      assertThatThrownBy(() -> Interrupts.decompose(deaf, new DMatrixRMaj(400, 400)))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
      gate.release();
    }
  }
}
