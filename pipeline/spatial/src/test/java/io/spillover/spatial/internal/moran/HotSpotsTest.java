package io.spillover.spatial.internal.moran;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.FalseDiscoveries;
import io.spillover.spatial.HotSpots;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HotSpotsTest {
  private static final int N = 60;
  private static final Weights RING =
      Normalization.ROW.apply(
          Weights.of(
              N,
              IntStream.range(0, 4 * N).map(k -> k / 4).toArray(),
              IntStream.range(0, 4 * N)
                  .map(k -> (k / 4 + N + new int[] {-2, -1, 1, 2}[k % 4]) % N)
                  .toArray(),
              Vectors.filled(4 * N, 1)));

  @Test
  void shouldHoldItsRateOnSkewedValuesWithoutClusters() {
    Random random = new Random(1);
    int alarms = 0;
    int small = 0;
    int tested = 0;
    for (int trial = 0; trial < 600; trial++) {
      double[] p =
          HotSpots.pValues(
              IntStream.range(0, N).mapToDouble(i -> Math.exp(2 * random.nextGaussian())).toArray(),
              RING,
              trial);
      boolean[] flagged = FalseDiscoveries.flag(p, 0.05);
      alarms += IntStream.range(0, N).anyMatch(i -> flagged[i]) ? 1 : 0;
      tested += (int) IntStream.range(0, N).filter(i -> p[i] < 1).count();
      small += (int) IntStream.range(0, N).filter(i -> p[i] <= 0.1).count();
    }

    assertThat(alarms / 600.0).isLessThanOrEqualTo(0.05);
    assertThat((double) small / tested).isBetween(0.08, 0.12);
  }

  @Test
  void shouldFindAClusterOfHighValuesAndNotOneOfLow() {
    double[] values =
        IntStream.range(0, N).mapToDouble(i -> i < 7 ? 9 : i > 30 && i < 38 ? -9 : i % 3).toArray();

    boolean[] flagged = FalseDiscoveries.flag(HotSpots.pValues(values, RING, 1), 0.05);

    assertThat(IntStream.range(0, N).filter(i -> flagged[i]))
        .contains(2, 3, 4)
        .allMatch(i -> i < 7);
  }

  @Test
  void shouldStepUpFromTheLargestPValueUnderItsLine() {
    assertThat(FalseDiscoveries.flag(new double[] {0.03, 0.5, 0.02, 0.036}, 0.05))
        .containsExactly(true, false, true, true);
    assertThat(FalseDiscoveries.flag(new double[] {0.03, 0.5, 0.02, 0.04}, 0.05))
        .containsOnly(false);
  }
}
