package io.spillover.spatial.internal.sampler;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConvergenceDiagnosticsTest {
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
    ConvergenceDiagnostics diagnostics =
        ConvergenceDiagnostics.of(autoregressions(correlation, 20_000));
    assertClose(diagnostics.ess(), 80_000 * (1 - correlation) / (1 + correlation), 0.15);
    assertThat(diagnostics.rhat()).isCloseTo(1, within(0.01));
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
      assertThat(ConvergenceDiagnostics.of(chains).rhat())
          .isGreaterThan(ConvergenceDiagnostics.MAX_RHAT);
    }
  }
}
