package io.spillover.spatial.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.weights.WeightMatrices;
import org.junit.jupiter.api.Test;

class OrderingTest {
  @Test
  void shouldOrderAShuffledLatticeWithLittleFillIn() {
    AdjacencyGraph graph = AdjacencyGraph.of(WeightMatrices.matrix(ExampleWeights.lattice(100, 0)));
    EliminationTree byDegree =
        EliminationTree.under(graph, MinimumDegree.order(graph, new int[graph.size()]));
    EliminationTree dissected =
        EliminationTree.under(graph, MinimumDegree.order(graph, NestedDissection.stages(graph)));
    // Row by row, the factor would be a band of 100 entries for each unit.
    assertThat(byDegree.entries()).isLessThan(25L * graph.size());
    assertThat(dissected.work()).isLessThan(byDegree.work());
  }
}
