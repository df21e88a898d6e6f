package io.spillover.spatial.internal.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.spillover.spatial.Normalization;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.WeightsBuilder;
import io.spillover.spatial.internal.linalg.Arnoldi;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NormalizationTest {
  private static final Weights TRIO =
      WeightsBuilder.of(new double[][] {{0, 2, 6}, {4, 0, 4}, {0, 0, 0}});

  @Test
  void shouldDivideRowsByTheirSums() {
    assertThat(cells(Normalization.ROW.apply(TRIO))).containsExactly(0.25, 0.75, 0.5, 0.5);
    Weights huge =
        new WeightsBuilder(3).link(0, 1, 1e308).link(0, 2, 1e308).link(1, 0, 1e-300).build();
    assertThat(cells(Normalization.ROW.apply(huge))).containsExactly(0.5, 0.5, 1);
  }

  @Test
  void shouldDivideByTheLesserOfTheLargestSums() {
    assertThat(cells(Normalization.MINMAX.apply(TRIO))).containsExactly(0.25, 0.75, 0.5, 0.5);
    assertThat(cells(Normalization.MINMAX.apply(WeightMatrices.transpose(TRIO))))
        .containsExactly(0.5, 0.25, 0.75, 0.5);
  }

  @ParameterizedTest
  @EnumSource(Normalization.class)
  void shouldLeaveWeightsWithoutLinksAlone(Normalization normalization) {
    assertThat(normalization.apply(new WeightsBuilder(4).build()).links()).isZero();
  }

  @Test
  void shouldRefuseNilpotentWeights() {
    Weights river = new WeightsBuilder(3).link(0, 1, 1).link(1, 2, 1).link(0, 2, 1).build();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Normalization.SPECTRAL.apply(river))
        .withMessageContaining("row or minmax");
  }

  @Test
  void shouldMatchDenseEigenvaluesOnRandomDirectedGraphs() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int n = random.nextInt(2, 25);
      double[][] w = new double[n][n];
      for (int link = random.nextInt(4 * n); link > 0; link--) {
        int i = random.nextInt(n);
        w[i][(i + random.nextInt(1, n)) % n] = random.nextDouble(0.1, 3);
      }
      w[0][1] = 1;
      w[1][0] = 0.7;
      var eigen = DecompositionFactory_DDRM.eig(n, false, false);
      assertThat(eigen.decompose(new DMatrixRMaj(w))).isTrue();
      assertRoot(
          WeightsBuilder.of(w),
          IntStream.range(0, n)
              .mapToDouble(i -> eigen.getEigenvalue(i).getMagnitude())
              .max()
              .orElseThrow());
    }
  }

  @Test
  void shouldFindTheRootOfALongPath() {
    assertRoot(path(100_000, 1), 2 * Math.cos(Math.PI / 100_001));
  }

  @Test
  void shouldFindTheRootWhenTheEigenvectorLeavesTheRangeOfADouble() {
    assertRoot(path(3000, 4), 4 * Math.cos(Math.PI / 3001));
  }

  @Test
  void shouldFindTheRootOfADirectedCycle() {
    double[] logs = new Random(2).doubles(2000, -1, 1).toArray();
    WeightsBuilder cycle = new WeightsBuilder(logs.length);
    for (int i = 0; i < logs.length; i++) {
      cycle.link(i, (i + 1) % logs.length, Math.exp(logs[i]));
    }
    assertRoot(cycle.build(), Math.exp(Arrays.stream(logs).average().orElseThrow()));
  }

  @Test
  void shouldFindTheRootOfALattice() {
    int side = 70;
    WeightsBuilder lattice = new WeightsBuilder(side * side);
    for (int a = 0; a < side; a++) {
      for (int b = 1; b < side; b++) {
        lattice.both(a * side + b - 1, a * side + b, 1).both((b - 1) * side + a, b * side + a, 1);
      }
    }
    assertRoot(lattice.build(), 4 * Math.cos(Math.PI / (side + 1)));
  }

  @Test
  void shouldTellWeaklyTiedClustersApart() {
    int half = 500;
    double excess = 1e-6;
    double tie = 1e-7;
    Random random = new Random(3);
    WeightsBuilder graph = new WeightsBuilder(2 * half);
    for (int i = 0; i < half; i++) {
      for (int band = 0; band < 4; band++) {
        int j = (i + 1 + 120 * band + random.nextInt(120)) % half;
        graph.link(i, j, 0.25).link(half + i, half + j, 0.25 * (1 + excess));
      }
      graph.both(i, half + i, tie);
    }
    Weights clusters = graph.build();
    double root = 1 + excess / 2 + Math.hypot(excess / 2, tie);
    assertRoot(clusters, root);
    assertThat(Arnoldi.rightmostEigenvalue(clusters, random.doubles(clusters.size()).toArray()))
        .isCloseTo(root, withinPercentage(1e-11));
  }

  private static Weights path(int n, double forward) {
    WeightsBuilder path = new WeightsBuilder(n);
    for (int i = 1; i < n; i++) {
      path.link(i - 1, i, forward).link(i, i - 1, 1);
    }
    return path.build();
  }

  private static void assertRoot(Weights raw, double root) {
    assertThat(raw.weight(0) / Normalization.SPECTRAL.apply(raw).weight(0))
        .isCloseTo(root, withinPercentage(1e-11));
  }

  private static double[] cells(Weights weights) {
    return IntStream.range(0, weights.links()).mapToDouble(weights::weight).toArray();
  }
}
