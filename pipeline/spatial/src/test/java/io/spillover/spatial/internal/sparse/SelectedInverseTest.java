package io.spillover.spatial.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.support.Workers;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class SelectedInverseTest {
  @Test
  void shouldFactoriseAndInvertToTheSameBitsInParallel() {
    Random random = new Random(1);
    int n = Kernels.MIN_PARALLEL_SIZE + 3 * Kernels.PANEL;
    SparseMatrix matrix =
        SparseMatrix.identity(n)
            .plus(
                0.5 / n,
                WeightMatrices.matrix(ExampleWeights.of(n, (i, j) -> random.nextDouble()))
                    .plusTranspose());
    AssemblyTree fronts = AssemblyTree.of(AdjacencyGraph.of(matrix)).orElseThrow();
    Function<Workers, double[]> diagonal =
        workers ->
            SelectedInverse.of(
                    MultifrontalFactor.ofSymmetric(fronts, matrix, workers).orElseThrow(),
                    SparseMatrix.identity(n),
                    workers)
                .value();

    assertThat(diagonal.apply(Workers.ALL)).isEqualTo(diagonal.apply(Workers.ONE));
  }
}
